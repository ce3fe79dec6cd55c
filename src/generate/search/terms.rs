//! Splits text into the terms of the index. `engine.js` splits a query by the same rules.

use unicode_normalization::UnicodeNormalization;

use crate::site::slug::is_letter_mark_or_digit;

/// Longer words are hashes and data, which nobody types whole.
const LONGEST_TERM: usize = 32;

/// Scripts that put no spaces between words. Their text is indexed in overlapping pairs.
fn is_unspaced(c: char) -> bool {
    matches!(c, '\u{e00}'..='\u{eff}' | '\u{3040}'..='\u{30ff}' | '\u{3400}'..='\u{9fff}' | '\u{ac00}'..='\u{d7af}' | '\u{f900}'..='\u{faff}')
}

/// Calls `found` with each term of `text`, in lower case and without accents.
pub(super) fn for_each(text: &str, found: &mut impl FnMut(&str)) {
    let bytes = text.as_bytes();
    let is_word_byte = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'_' || !byte.is_ascii();
    let (mut at, mut buffer) = (0, String::new());
    while let Some(gap) = bytes[at..].iter().position(is_word_byte) {
        let start = at + gap;
        at = start + bytes[start..].iter().take_while(|byte| byte.is_ascii_lowercase()).count();
        if !bytes.get(at).is_some_and(is_word_byte) {
            found(&text[start..at.min(start + LONGEST_TERM)]);
            continue;
        }
        at += bytes[at..].iter().take_while(|byte| is_word_byte(byte)).count();
        match &text[start..at] {
            run if run.is_ascii() => identifier(run, &mut buffer, found),
            run => beyond_ascii(run, &mut buffer, found),
        }
    }
}

fn beyond_ascii(run: &str, buffer: &mut String, found: &mut impl FnMut(&str)) {
    let folded: Vec<char> = run.nfkd().filter(|c| !('\u{300}'..='\u{36f}').contains(c)).nfc().collect();
    let class = |c: &char| (is_letter_mark_or_digit(*c) || *c == '_', is_unspaced(*c));
    for piece in folded.chunk_by(|a, b| class(a) == class(b)) {
        match class(&piece[0]) {
            (false, _) => {}
            (true, false) => identifier(&piece.iter().collect::<String>(), buffer, found),
            (true, true) => {
                (0..piece.len()).for_each(|start| found(&piece[start..].iter().take(2).collect::<String>()))
            }
        }
    }
}

/// The whole word, and also its parts if it is like `read_file` or `readFile`.
fn identifier(word: &str, buffer: &mut String, found: &mut impl FnMut(&str)) {
    let word = word.trim_matches('_');
    let mut emit = |term: &str| {
        buffer.clear();
        if term.is_ascii() {
            buffer.push_str(&term[..term.len().min(LONGEST_TERM)]);
            buffer.make_ascii_lowercase();
        } else {
            buffer.extend(term.to_lowercase().chars().take(LONGEST_TERM));
        }
        if !buffer.is_empty() {
            found(buffer);
        }
    };
    emit(word);
    let mut start = 0;
    for (at, pair) in word.as_bytes().windows(2).enumerate() {
        if pair[1] == b'_' || (pair[0].is_ascii_lowercase() && pair[1].is_ascii_uppercase()) {
            emit(word[start..=at].trim_matches('_'));
            start = at + 1;
        }
    }
    if start > 0 {
        emit(word[start..].trim_matches('_'));
    }
}

#[cfg(test)]
mod tests {
    fn terms(text: &str) -> String {
        let mut all = Vec::new();
        super::for_each(text, &mut |term| all.push(term.to_owned()));
        all.join(" ")
    }

    #[test]
    fn identifiers_give_their_parts_too() {
        assert_eq!(terms("a fs::read_file(_getURL) V8"), "a fs read_file read file geturl get url v8");
    }

    #[test]
    fn accents_go_and_unspaced_text_gives_pairs() {
        assert_eq!(terms("Café—naïve “Ünï” 静的サイトgen"), "cafe naive uni 静的 的サ サイ イト ト gen");
    }
}
