//! Emphasis beside CJK punctuation.
//!
//! CommonMark takes stars between punctuation and a letter for the wrong end of a word, because it expects a
//! space beside punctuation. These scripts have none. A marker on the letter's side is punctuation too, and
//! between two signs the stars can both open and close.

use std::ops::Range;

use super::line::run_length;
use super::scanner::Scanner;
use crate::language::script::{is_cjk, is_letter_mark_or_digit};
use crate::markdown::marker::Marker;

/// Where the stars or tildes at `run` need a marker, if they do.
fn gap_beside(text: &str, run: Range<usize>) -> Option<usize> {
    let (before, after) = (text[..run.start].chars().next_back()?, text[run.end..].chars().next()?);
    if before.is_whitespace() || after.is_whitespace() || !(is_cjk(before) || is_cjk(after)) {
        return None;
    }
    // One star beside a plain sign is more often a product or a pattern of files.
    if run.len() == 1 && (before.is_ascii_punctuation() || after.is_ascii_punctuation()) {
        return None;
    }
    match (is_letter_mark_or_digit(before), is_letter_mark_or_digit(after)) {
        (true, false) => Some(run.start),
        (false, true) => Some(run.end),
        _ => None,
    }
}

impl Scanner<'_> {
    /// Passes the stars or tildes at `at`.
    pub(super) fn cjk_emphasis(&mut self, at: usize) -> usize {
        let sign = self.text.as_bytes()[at];
        let end = at + run_length(&self.text[at..], sign);
        // One tilde is how these languages write a range.
        if (sign == b'*' || end - at == 2)
            && let Some(gap) = gap_beside(self.text, at..end)
        {
            self.out.inline_marker(gap..gap, Marker::Nothing);
        }
        end
    }
}
