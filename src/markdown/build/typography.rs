//! What a language makes of line ends and straight quotes.

use std::ops::Range;

use crate::language::script::{is_cjk, is_hangul};

/// Whether a line ends between two characters that have no space between them. `before` is the text so far.
pub(super) fn is_inside_unspaced_text(before: Option<char>, next_line: &str) -> bool {
    let is_unspaced = |c: char| is_cjk(c) && !is_hangul(c);
    before.is_some_and(is_unspaced)
        && next_line.trim_start_matches([' ', '\t', '>', '*', '_', '~', '[']).starts_with(is_unspaced)
}

/// Swaps the English quotes that the parser makes for those of a language.
pub(super) struct Quotes<'a> {
    /// The outer pair and the inner one.
    marks: &'a [String; 4],
    is_inner_open: bool,
}

impl<'a> Quotes<'a> {
    pub fn new(marks: &'a [String; 4]) -> Self {
        Self { marks, is_inner_open: false }
    }

    /// The mark for what the parser has `made` of a range of `text`, if that is a straight quote.
    pub fn mark(&mut self, made: &str, text: &str, range: Range<usize>) -> Option<&'a str> {
        if !matches!(text.get(range.clone())?, "\"" | "'") {
            return None;
        }
        let is_in_word = text[..range.start].ends_with(char::is_alphanumeric)
            && text[range.end..].starts_with(char::is_alphanumeric);
        let place = match made {
            "“" => 0,
            "”" => 1,
            "‘" => 2,
            // Any other is an apostrophe.
            "’" if self.is_inner_open && !is_in_word => 3,
            _ => return None,
        };
        if place >= 2 {
            self.is_inner_open = place == 2;
        }
        Some(&self.marks[place])
    }
}
