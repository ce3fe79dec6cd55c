//! Splits text into words. `js/words.js` splits a query by the same rules.

use std::ops::Range;

use compact_str::CompactString;
use unicode_normalization::UnicodeNormalization;
use xxhash_rust::xxh3::xxh3_64;

use crate::byte_table::table_of;
use crate::language::script::is_letter_mark_or_digit;

/// Longer words are hashes and data, which have no parts worth finding.
const LONGEST_WITH_PARTS: usize = 64;
/// Ends the word of a flag like `--force`, which so sorts beside the plain word.
pub(super) const FLAG: &str = "-";

/// Scripts that put no spaces between words. Their text is indexed in overlapping pairs.
pub(super) fn is_unspaced(c: char) -> bool {
    matches!(c,
        '\u{e00}'..='\u{eff}'
        | '\u{1000}'..='\u{1049}'
        | '\u{1100}'..='\u{11ff}'
        | '\u{1780}'..='\u{17d3}'
        | '\u{3005}'..='\u{3007}'
        | '\u{3041}'..='\u{309a}'
        | '\u{30a1}'..='\u{30fa}'
        | '\u{30fc}'..='\u{30fe}'
        | '\u{3400}'..='\u{9fff}'
        | '\u{ac00}'..='\u{d7af}'
        | '\u{f900}'..='\u{faff}'
        | '\u{ff66}'..='\u{ff9f}'
        | '\u{20000}'..='\u{323af}')
}

/// Soft hyphens and joiners, which stand inside a word and show nothing.
pub(super) fn is_invisible(c: char) -> bool {
    matches!(c, '\u{ad}' | '\u{200c}' | '\u{200d}' | '\u{2060}')
}

#[inline]
fn is_in_word(c: char) -> bool {
    match c {
        '\0'..='\x7f' => c.is_ascii_alphanumeric() || c == '_',
        '\u{400}'..='\u{481}' => true,
        // Unicode calls this apostrophe a letter, but people type any of three.
        'ʼ' => false,
        _ => !is_unspaced(c) && (is_letter_mark_or_digit(c) || is_invisible(c)),
    }
}

fn is_operator_sign(byte: &u8) -> bool {
    matches!(byte, b'!' | b'$'..=b'&' | b'*' | b'+' | b'-'..=b'/' | b':' | b'<'..=b'@' | b'^' | b'|' | b'~')
}

/// The bytes that are in no term.
const IS_GAP: [bool; 256] = table_of(b" \n\t\"'(),;[]`{}");

/// So many bytes of a word are looked at in one step, as a number.
const WINDOW: usize = 16;

/// A word that has been found, and the number of plain words that it is made of.
#[derive(Clone, Copy)]
pub(super) struct Term<'a> {
    /// In lower case, but perhaps for its first letter.
    typed: &'a str,
    /// Stands for the word.
    pub digest: u64,
    pub parts: usize,
}

impl<'a> Term<'a> {
    fn new(word: &'a str, parts: usize) -> Self {
        let mut padded = [0; WINDOW];
        let digest = match padded.get_mut(..word.len()) {
            Some(room) => {
                room.copy_from_slice(word.as_bytes());
                xxh3_64(&padded)
            }
            None => xxh3_64(word.as_bytes()),
        };
        Self { typed: word, digest, parts }
    }

    /// The word at the start of `text`, if it is short and of plain letters, has no parts and is no part.
    ///
    /// Most words are. No branch here depends on a word's length, which the processor could not foresee: with a
    /// plain loop, inverting takes a third longer.
    #[inline]
    fn plain(text: &'a str) -> Option<Self> {
        const ONES: u128 = u128::MAX / 255;
        let lowered = u128::from_le_bytes(*text.as_bytes().first_chunk::<WINDOW>()?) | 0x20;
        // The top bit of each byte that is at least `least`, as far as its other bits go.
        let from = |least: u8| (lowered & (ONES * 0x7f)) + ONES * u128::from(0x80 - least);
        let others = !(from(b'a') & !from(b'z' + 1) & !lowered) & (ONES * 0x80);
        let length = others.trailing_zeros() as usize / 8;
        if !(1..WINDOW).contains(&length) {
            return None;
        }
        let ends = match text.as_bytes()[length..] {
            [b'.' | b':', b' ' | b'\n', ..] => true,
            _ => IS_GAP[usize::from(text.as_bytes()[length])],
        };
        let padded = lowered & !(u128::MAX << (8 * length));
        ends.then(|| Self { typed: &text[..length], digest: xxh3_64(&padded.to_le_bytes()), parts: 1 })
    }

    pub fn word(self) -> CompactString {
        let mut word = CompactString::from(self.typed);
        word.make_ascii_lowercase();
        word
    }
}

/// Gives the words of texts.
#[derive(Default)]
pub(super) struct Splitter {
    /// The last compound without its signs.
    joined: String,
    /// Its parts and wholes, the outermost last.
    pieces: Vec<(Range<usize>, usize)>,
}

impl Splitter {
    pub fn for_each(&mut self, text: &str, found: &mut impl FnMut(Term)) {
        let (bytes, mut at) = (text.as_bytes(), 0);
        while at < bytes.len() {
            if IS_GAP[usize::from(bytes[at])] {
                at += 1;
                continue;
            }
            let rest = &text[at..];
            if let Some(term) = Term::plain(rest) {
                found(term);
                at += term.typed.len();
                continue;
            }
            let first = rest.chars().next().unwrap_or_default();
            at += if is_in_word(first) {
                self.compound(rest, false, found)
            } else if let Some(name) = rest.strip_prefix("--").filter(|name| name.starts_with(is_in_word)) {
                2 + self.compound(name, true, found)
            } else if is_unspaced(first) {
                pairs(rest, found)
            } else if is_operator_sign(&bytes[at]) {
                operator(rest, at == 0 || IS_GAP[usize::from(bytes[at - 1])], found)
            } else {
                first.len_utf8()
            };
        }
    }

    /// Reads the likes of `import.meta.glob`, `no-cache` and `C++`, and returns the length.
    fn compound(&mut self, text: &str, is_flag: bool, found: &mut impl FnMut(Term)) -> usize {
        self.joined.clear();
        self.pieces.clear();
        let (mut rest, mut words, mut parts) = (text, 0, 0);
        loop {
            let word;
            (word, rest) = rest.split_at(word_length(rest));
            parts += self.add_word(word);
            words += 1;
            match rest.strip_prefix(['.', '-']).or_else(|| rest.strip_prefix("::")) {
                Some(next) if next.starts_with(is_in_word) => rest = next,
                _ => break,
            }
        }
        if words > 1 && parts > 1 {
            self.pieces.push((0..self.joined.len(), parts));
        }
        let sign = if rest.starts_with("++") {
            "++"
        } else if rest.strip_prefix('#').is_some_and(|next| !next.starts_with(is_in_word)) {
            "#"
        } else {
            ""
        };
        self.joined.push_str(if is_flag && sign.is_empty() { FLAG } else { sign });
        if let Some((outermost, _)) = self.pieces.last_mut() {
            outermost.end = self.joined.len();
        }
        for (range, parts) in &self.pieces {
            found(Term::new(&self.joined[range.clone()], *parts));
        }
        text.len() - rest.len() + sign.len()
    }

    /// Adds a word, and its parts if it is like `read_file` or `readFile`. Returns how many it has.
    fn add_word(&mut self, word: &str) -> usize {
        let word =
            word.strip_prefix(['v', 'V']).filter(|number| is_version(number.as_bytes())).unwrap_or(word);
        let (first_piece, word_start, mut start) = (self.pieces.len(), self.joined.len(), 0);
        if word.len() <= LONGEST_WITH_PARTS {
            for (at, byte) in word.bytes().enumerate().skip(1) {
                if byte <= b'_' && starts_part(word.as_bytes(), at) {
                    self.add_part(&word[start..at]);
                    start = at;
                }
            }
        }
        self.add_part(&word[start..]);
        let parts = self.pieces.len() - first_piece;
        if parts > 1 {
            self.pieces.push((word_start..self.joined.len(), parts));
        }
        parts
    }

    fn add_part(&mut self, part: &str) {
        let (start, part) = (self.joined.len(), part.strip_prefix('_').unwrap_or(part));
        if part.is_ascii() || !part.contains(char::is_uppercase) {
            self.joined.push_str(part);
            self.joined[start..].make_ascii_lowercase();
        } else {
            self.joined.extend(part.chars().flat_map(char::to_lowercase));
        }
        if !part.is_empty() {
            self.pieces.push((start..self.joined.len(), 1));
        }
    }
}

/// A dot between digits is inside a word.
fn word_length(text: &str) -> usize {
    let bytes = text.as_bytes();
    let is_digit = |at: usize| bytes.get(at).is_some_and(u8::is_ascii_digit);
    for (at, c) in text.char_indices() {
        let is_in_number = c == '.' && is_digit(at.wrapping_sub(1)) && is_digit(at + 1);
        if !is_in_word(c) && !is_in_number {
            return at;
        }
    }
    text.len()
}

fn is_version(word: &[u8]) -> bool {
    let digits = word.iter().take_while(|byte| byte.is_ascii_digit()).count();
    digits > 0 && word.get(digits) == Some(&b'.')
}

fn starts_part(word: &[u8], at: usize) -> bool {
    match (word[at - 1], &word[at..]) {
        (_, [b'_', ..]) | (b'a'..=b'z' | b'0'..=b'9', [b'A'..=b'Z', ..]) => true,
        // `HTMLParser`, but not `URLs`.
        (b'A'..=b'Z', [b'A'..=b'Z', b'a'..=b'z', b'a'..=b'z', ..]) => true,
        (b'a'..=b'z' | b'A'..=b'Z', rest) => is_version(rest),
        _ => false,
    }
}

/// Each character with the next, and the last alone. Returns the length of the run.
fn pairs(text: &str, found: &mut impl FnMut(Term)) -> usize {
    let is_selector = |c| matches!(c, '\u{fe00}'..='\u{fe0f}' | '\u{e0100}'..='\u{e01ef}');
    let run = &text[..text.find(|c| !is_unspaced(c) && !is_selector(c)).unwrap_or(text.len())];
    // Half-width kana, and syllables that are written in pieces.
    let is_loose =
        |c| matches!(c, '\u{1100}'..='\u{11ff}' | '\u{3099}' | '\u{309a}' | '\u{ff66}'..='\u{ff9f}');
    let composed: Option<String> = run
        .contains(|c| is_loose(c) || is_selector(c))
        .then(|| run.nfkc().filter(|&c| !is_selector(c)).collect());
    let letters = composed.as_deref().unwrap_or(run);
    let mut start = 0;
    for (at, c) in letters.char_indices().skip(1) {
        found(Term::new(&letters[start..at + c.len_utf8()], 1));
        start = at;
    }
    found(Term::new(&letters[start..], usize::from(start == 0)));
    run.len()
}

/// Two or three signs on their own, like `=>`. Returns the length of the run of signs.
fn operator(text: &str, follows_gap: bool, found: &mut impl FnMut(Term)) -> usize {
    let run = &text[..text.bytes().take_while(is_operator_sign).count()];
    let ends_there = text.as_bytes().get(run.len()).is_none_or(|&byte| IS_GAP[usize::from(byte)]);
    let without_full_stop = run.strip_suffix('.').filter(|signs| signs.len() > 1 && !signs.ends_with('.'));
    let signs = without_full_stop.unwrap_or(run);
    if follows_gap && ends_there && (2..=3).contains(&signs.len()) {
        found(Term::new(signs, 1));
    }
    run.len()
}

#[cfg(test)]
mod tests {
    fn terms(text: &str) -> String {
        let mut all = Vec::new();
        super::Splitter::default().for_each(text, &mut |term| all.push(term.word()));
        all.join(" ")
    }

    #[test]
    fn identifiers_give_their_parts_too() {
        assert_eq!(
            terms("a fs::read_file(_getURL) V8"),
            "a fs read file readfile fsreadfile get url geturl v8"
        );
        assert_eq!(terms("HTMLParser, URLs. __"), "html parser htmlparser urls");
    }

    #[test]
    fn signs_that_belong_to_a_name_stay() {
        assert_eq!(terms("C++, C# and a#b"), "c++ c# and a b");
        assert_eq!(terms("--no-cache --force x => y = z"), "no cache nocache- force- x => y z");
        assert_eq!(terms("C++17 has ??. (===), a==b, x ?. y ..."), "c++ 17 has ?? === a b x ?. y ...");
        assert_eq!(terms("v1.2.3. python3.11"), "1.2.3 python 3.11 python3.11");
    }

    #[test]
    fn the_quick_way_finds_the_same_term() {
        use super::{Splitter, Term};
        let (mut rng, mut quick) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..2000 {
            let letters: String = (0..rng.usize(0..18)).map(|_| rng.char('a'..='z')).collect();
            let [start, end] =
                [(); 2].map(|()| rng.choice([rng.clone().char('\0'..='\u{ff}'), 'A', ' ', '.']).unwrap());
            let text = format!("{start}{letters}{end} {}", "x".repeat(20));
            let Some(term) = Term::plain(&text) else { continue };
            let mut all = Vec::new();
            Splitter::default()
                .compound(&text, false, &mut |slow| all.push((slow.word(), slow.digest, slow.parts)));
            assert_eq!(all, [(term.word(), term.digest, term.parts)], "{text}");
            quick += 1;
        }
        assert!(quick > 200);
    }

    #[test]
    fn unspaced_text_gives_pairs() {
        assert_eq!(terms("Café—naïve “Ünï” 静的サイトgen"), "café naïve ünï 静的 的サ サイ イト ト gen");
        assert_eq!(terms("ｶﾞｲﾄﾞ・本"), "ガイ イド ド 本");
    }
}
