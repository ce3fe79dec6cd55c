//! Makes one form of the ways to write a word, and finds its stem. `js/words.js` folds a query by the same rules.

use std::sync::LazyLock;

use compact_str::{CompactString, ToCompactString};
use unicode_normalization::UnicodeNormalization;

use super::terms::{FLAG, is_invisible, is_unspaced};
use crate::language::Stemmer;

/// Nobody types more.
const LONGEST_FORM: usize = 32;
/// Letters that do not come apart into a plainer one and a mark, each before what stands for it.
const PLAIN_LETTERS: &str = "ßss æae œoe þth ðd đd ħh ıi łl øo ςσ ىي یي کك ةه ٱا ךכ םמ ןנ ףפ ץצ";

/// Accents, and the vowel marks of Hebrew and Arabic. Other scripts spell with their marks.
fn is_optional(c: char) -> bool {
    let is_mark = matches!(c,
        '\u{300}'..='\u{36f}'
        | '\u{591}'..='\u{5c7}'
        | '\u{610}'..='\u{61a}'
        | '\u{640}'
        | '\u{64b}'..='\u{65f}'
        | '\u{670}'
        | '\u{6d6}'..='\u{6ed}'
        | '\u{93c}'
        | '\u{fe00}'..='\u{fe0f}');
    is_mark || is_invisible(c)
}

/// From Latin to Arabic, a letter folds the same whatever stands beside it.
const TABLED: std::ops::Range<char> = '\0'..'\u{700}';

pub(super) fn fold(word: &str) -> CompactString {
    static TABLE: LazyLock<Vec<CompactString>> =
        LazyLock::new(|| TABLED.map(|c| fold_any(&c.to_compact_string())).collect());
    let is_kana_or_ideograph =
        |c| matches!(c, '\u{3041}'..='\u{3096}' | '\u{30a1}'..='\u{30fc}' | '\u{4e00}'..='\u{d7a3}');
    let mut form: CompactString = if word.is_ascii() {
        word.into()
    } else if word.chars().all(|c| TABLED.contains(&c)) {
        word.chars().map(|c| TABLE[c as usize].as_str()).collect()
    } else if word.chars().all(is_kana_or_ideograph) {
        word.chars().map(as_hiragana).collect()
    } else {
        fold_any(word)
    };
    if form.len() > LONGEST_FORM {
        form = form.chars().take(LONGEST_FORM).collect();
    }
    form
}

fn fold_any(word: &str) -> CompactString {
    let mut form = CompactString::default();
    for c in word.nfkd().flat_map(char::to_lowercase).filter(|&c| !is_optional(c) && c > ' ').nfc() {
        let may_be_listed = !c.is_ascii() && TABLED.contains(&c);
        if may_be_listed
            && let Some((before, after)) = PLAIN_LETTERS.split_once(c)
            && (before.is_empty() || before.ends_with(' '))
        {
            form.extend(after.chars().take_while(|&c| c != ' '));
        } else {
            form.push(as_hiragana(c));
        }
    }
    form
}

fn as_hiragana(c: char) -> char {
    if ('\u{30a1}'..='\u{30f6}').contains(&c) { char::from_u32(c as u32 - 0x60).unwrap_or(c) } else { c }
}

/// What a line of the index starts with: the stem, a space, and the form, in which `*` stands for the stem.
pub(super) fn key(word: &str, stemmer: &Stemmer) -> Option<CompactString> {
    let form = fold(word);
    let plain =
        word.strip_suffix(FLAG).filter(|plain| plain.ends_with(char::is_alphanumeric)).unwrap_or(word);
    let has_forms = plain.len() < 4 * LONGEST_FORM
        && !plain.contains(|c: char| is_unspaced(c) || (c.is_ascii() && !c.is_ascii_lowercase()));
    let mut key = if !has_forms {
        fold(plain)
    } else if plain.is_ascii() {
        fold(&stemmer.stem(plain))
    } else {
        // The stemmers' rules speak of accents, so they get the word before it is folded.
        fold(&stemmer.stem(&plain.nfkc().filter(|&c| !is_invisible(c)).collect::<String>()))
    };
    if key.is_empty() {
        key.clone_from(&form);
    }
    match form.strip_prefix(key.as_str()) {
        Some(ending) => key.extend([" *", ending]),
        None => key.extend([" ", &form]),
    }
    (!form.is_empty()).then_some(key)
}

/// The stem and the form at the start of a line.
pub(super) fn read_key(line: &str) -> (&str, CompactString) {
    // The fields are too short for a vectorised search to pay.
    let mut fields = line.split([' ']);
    let (stem, form) = (fields.next().unwrap_or_default(), fields.next().unwrap_or_default());
    match form.strip_prefix('*') {
        Some(ending) => (stem, [stem, ending].into_iter().collect()),
        None => (stem, form.into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn letters_and_marks_fold_in_every_script() {
        let pairs = [
            ("café", "cafe"),
            ("łódź", "lodz"),
            ("straße", "strasse"),
            ("ｆｉｎｅ", "fine"),
            ("in\u{ad}lay", "inlay"),
            ("λόγος", "λογοσ"),
            ("ёлка", "елка"),
            ("שָׁלוֹם", "שלומ"),
            ("كِتَاب", "كتاب"),
            ("हिन्दी", "हिन्दी"),
            ("ガイ", "がい"),
            ("한글", "한글"),
        ];
        for (word, form) in pairs {
            assert_eq!(fold(word), form);
        }
    }

    #[test]
    fn the_table_folds_as_the_rules_do() {
        assert!(PLAIN_LETTERS.chars().all(|c| TABLED.contains(&c)));
        let mut rng = fastrand::Rng::with_seed(1);
        for first in TABLED.skip(128) {
            let word: String = [first].into_iter().chain([(); 4].map(|()| rng.char(TABLED))).collect();
            assert_eq!(fold(&word), fold_any(&word), "{word}");
        }
    }

    #[test]
    fn the_browser_has_the_same_letters() {
        assert!(include_str!("js/words.js").contains(PLAIN_LETTERS));
    }

    #[test]
    #[cfg(feature = "languages")]
    fn the_forms_of_a_word_share_a_stem() {
        let key = |word, tag| key(word, &Stemmer::of(tag)).unwrap();
        assert_eq!(key("webhooks", "en-GB"), "webhook *s");
        assert_eq!(key("library", "en"), "librari library");
        assert_eq!(key("force-", "en"), "forc *e-");
        assert_eq!(key("bäume", "de"), "baum *e");
        assert_eq!(key("words", "xx"), "words *");
        assert_eq!(read_key("baum *e 12"), ("baum", "baume".into()));
    }
}
