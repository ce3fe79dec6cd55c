//! What a language makes of line ends and straight quotes.

use std::ops::Range;

use crate::language::script::{is_cjk, is_hangul};

/// How many signs of emphasis may stand between a quote and its neighbour.
const LONGEST_EMPHASIS: usize = 8;

/// Whether a line ends between two characters that have no space between them.
pub(super) fn is_inside_unspaced_text(before: Option<char>, next_line: &str) -> bool {
    let after = next_line.trim_start_matches([' ', '\t', '>', '*', '_', '~', '[']).chars().next();
    let (Some(before), Some(after)) = (before, after) else { return false };
    // These are wide in Chinese, and narrow in other text.
    let may_be_wide = |c: char| is_chinese_or_japanese(c) || "“”‘’…—".contains(c);
    (is_chinese_or_japanese(before) && may_be_wide(after))
        || (may_be_wide(before) && is_chinese_or_japanese(after))
}

fn is_chinese_or_japanese(c: char) -> bool {
    is_cjk(c) && !is_hangul(c)
}

/// Writes a language's marks for the straight quotes of one paragraph. The parser's own choice goes by spaces alone.
pub(super) struct Quotes<'a> {
    /// The outer pair and the inner one.
    marks: &'a [String; 4],
    open_doubles: usize,
    is_single_open: bool,
}

impl<'a> Quotes<'a> {
    pub fn new(marks: &'a [String; 4]) -> Self {
        Self { marks, open_doubles: 0, is_single_open: false }
    }

    /// What a range of `text` becomes, if it is a straight quote that the parser has `made` something of.
    pub fn mark(&mut self, made: &str, text: &str, range: Range<usize>) -> Option<&'a str> {
        let typed = text.get(range.clone()).filter(|typed| *typed != made && matches!(*typed, "\"" | "'"))?;
        let is_seen = |c: &char| !matches!(c, '*' | '_' | '~');
        let before = text[..range.start].chars().rev().take(LONGEST_EMPHASIS).find(is_seen).unwrap_or(' ');
        let after = text[range.end..].chars().take(LONGEST_EMPHASIS).find(is_seen).unwrap_or(' ');
        Some(if typed == "'" { self.single(before, after) } else { self.double(before, after) })
    }

    fn double(&mut self, before: char, after: char) -> &'a str {
        let follows_gap = before.is_whitespace() || "([{".contains(before);
        let starts_word = follows_gap && !after.is_whitespace() && !".,;:!?)".contains(after);
        if self.open_doubles > 0 && !starts_word {
            self.open_doubles -= 1;
            return &self.marks[1];
        }
        // Nothing is open, so it is a sign for inches or seconds.
        if before.is_ascii_digit() && !is_cjk(after) {
            return "\"";
        }
        self.open_doubles += 1;
        &self.marks[0]
    }

    fn single(&mut self, before: char, after: char) -> &'a str {
        let is_in_spaced_word = |c: char| c.is_alphanumeric() && !is_cjk(c);
        if self.is_single_open && !is_in_spaced_word(after) {
            self.is_single_open = false;
            return &self.marks[3];
        }
        let may_open = before.is_whitespace() || "([{\"".contains(before) || is_cjk(before);
        if may_open && !after.is_whitespace() && !after.is_ascii_digit() {
            self.is_single_open = true;
            return &self.marks[2];
        }
        "’"
    }
}
