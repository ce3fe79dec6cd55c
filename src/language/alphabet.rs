//! The order of names in a language.

use std::cmp::Ordering;

use unicode_normalization::UnicodeNormalization;
use unicode_normalization::char::is_combining_mark;

use super::script::is_letter_mark_or_digit;

/// A total order: numbers by value, letters as the language has them, and other signs by their code.
#[derive(Debug, Default)]
pub(crate) struct Alphabet {
    /// Whether plain letters may be out of their usual order, as Czech has `ch` after `h`.
    may_reorder_ascii: bool,
    #[cfg(feature = "languages")]
    collator: Option<icu_collator::CollatorBorrowed<'static>>,
}

enum Piece<'a> {
    /// Without leading zeros.
    Number(&'a str),
    Letters(&'a str),
    Sign(char),
}

impl Alphabet {
    pub fn of(tag: &str) -> Self {
        Self {
            may_reorder_ascii: super::primary(tag) != "en",
            #[cfg(feature = "languages")]
            collator: collator(tag),
        }
    }

    pub fn order(&self, a: &str, b: &str) -> Ordering {
        let (mut left, mut right) = (a, b);
        loop {
            let order = match (take_piece(&mut left), take_piece(&mut right)) {
                (None, None) => return a.cmp(b),
                (Some(Piece::Number(a)), Some(Piece::Number(b))) => (a.len(), a).cmp(&(b.len(), b)),
                (Some(Piece::Letters(a)), Some(Piece::Letters(b))) => self.order_of_letters(a, b),
                (a, b) => a.map(|piece| piece.rank()).cmp(&b.map(|piece| piece.rank())),
            };
            if order.is_ne() {
                return order;
            }
        }
    }

    /// Without regard to case and accents.
    fn order_of_letters(&self, a: &str, b: &str) -> Ordering {
        if !self.may_reorder_ascii && a.is_ascii() && b.is_ascii() {
            let lower = |byte: u8| byte.to_ascii_lowercase();
            return a.bytes().map(lower).cmp(b.bytes().map(lower));
        }
        #[cfg(feature = "languages")]
        if let Some(collator) = &self.collator {
            return collator.compare(a, b);
        }
        plain_letters(a).cmp(plain_letters(b))
    }
}

fn plain_letters(text: &str) -> impl Iterator<Item = char> {
    text.nfd().filter(|&c| !is_combining_mark(c)).flat_map(char::to_lowercase)
}

#[cfg(feature = "languages")]
fn collator(tag: &str) -> Option<icu_collator::CollatorBorrowed<'static>> {
    use icu_collator::options::{CollatorOptions, Strength};
    let locale = icu_locale_core::Locale::try_from_str(tag).unwrap_or(icu_locale_core::Locale::UNKNOWN);
    let mut options = CollatorOptions::default();
    options.strength = Some(Strength::Primary);
    icu_collator::Collator::try_new(locale.into(), options).ok()
}

impl Piece<'_> {
    /// Its place among pieces of other kinds.
    fn rank(&self) -> char {
        match self {
            Self::Number(_) => '0',
            Self::Letters(_) => 'a',
            Self::Sign(sign) => *sign,
        }
    }
}

fn take_piece<'a>(text: &mut &'a str) -> Option<Piece<'a>> {
    let is_letter = |c: char| is_letter_mark_or_digit(c) && !c.is_ascii_digit();
    let (whole, first) = (*text, text.chars().next()?);
    if first.is_ascii_digit() {
        *text = whole.trim_start_matches(|c: char| c.is_ascii_digit());
        Some(Piece::Number(whole[..whole.len() - text.len()].trim_start_matches('0')))
    } else if is_letter(first) {
        *text = whole.trim_start_matches(is_letter);
        Some(Piece::Letters(&whole[..whole.len() - text.len()]))
    } else {
        *text = &whole[first.len_utf8()..];
        Some(Piece::Sign(first))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn assert_sorted(tag: &str, names: &[&str]) {
        let (alphabet, mut sorted) = (Alphabet::of(tag), names.to_vec());
        sorted.reverse();
        sorted.sort_by(|a, b| alphabet.order(a, b));
        assert_eq!(sorted, names, "{tag}");
    }

    #[test]
    fn numbers_sort_by_value() {
        assert_sorted("en", &["a", "a02", "A3", "a10", "b"]);
    }

    #[test]
    fn signs_keep_the_order_of_their_codes() {
        assert_sorted("en", &["a b", "a-b", "a.b", "a1", "a_b", "ab", "~"]);
    }

    #[test]
    fn accents_count_only_between_equal_letters() {
        assert_sorted("en", &["eau", "ecole", "école", "Écran", "zoo"]);
    }

    #[test]
    #[cfg(feature = "languages")]
    fn each_language_has_its_own_letters() {
        assert_sorted("de", &["Äpfel", "Birne", "Zebra"]);
        assert_sorted("sv", &["bil", "zebra", "äpple"]);
        assert_sorted("cs", &["cena", "hora", "chata"]);
        assert_sorted("pl", &["lody", "łąka", "mapa"]);
        assert_sorted("zh", &["北京", "广州", "上海"]);
        assert_sorted("no tag at all", &["a", "é", "f"]);
    }
}
