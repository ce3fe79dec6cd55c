//! MDX's comments: braces that hold nothing but JavaScript's comments and white space.
//!
//! ```text
//! {/* one */}      {
//!                    /* two */ // three
//!                  }
//! ```

use super::brackets;
use std::ops::Range;

use crate::tree::without_quote_marks;

pub(super) enum Comment {
    /// With its length.
    Closed(usize),
    /// A `/*` without its `*/`.
    Unclosed,
    /// Other braces, with the number of bytes that it took to tell.
    None(usize),
}

/// Reads what `text` starts with. Each further line stands behind `quotes` quote marks.
pub(super) fn read(text: &str, quotes: usize) -> Comment {
    let Some(mut rest) = text.strip_prefix('{') else { return Comment::None(0) };
    let mut has_comment = false;
    loop {
        rest = rest.trim_start_matches([' ', '\t', '\r']);
        if let Some(line) = rest.strip_prefix('\n') {
            rest = without_quote_marks(line, quotes);
        } else if let Some(inside) = rest.strip_prefix("/*") {
            let Some((_, after)) = inside.split_once("*/") else { return Comment::Unclosed };
            (rest, has_comment) = (after, true);
        } else if rest.starts_with("//") {
            (rest, has_comment) = (&rest[rest.find('\n').unwrap_or(rest.len())..], true);
        } else if has_comment && rest.starts_with('}') {
            return Comment::Closed(text.len() - rest.len() + 1);
        } else {
            return Comment::None(text.len() - rest.len());
        }
    }
}

/// The words of a comment that is only `{/* words */}`.
pub(super) fn words(comment: &str) -> Option<&str> {
    comment.strip_prefix('{')?.strip_suffix('}')?.trim().strip_prefix("/*")?.strip_suffix("*/")
}

/// The id in `{/*id*/}` or `{/* #id */}`. A word between spaces, as in `{/* TODO */}`, is a note.
pub(super) fn heading_id(comment: &str) -> Option<&str> {
    let words = words(comment)?;
    let id = match words.trim().strip_prefix('#') {
        Some(id) if !id.contains(char::is_whitespace) => id,
        _ if words.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c)) => words,
        _ => "",
    };
    (!id.is_empty()).then_some(id)
}

/// The first comment in `text` that stands in no code span and in no other braces.
pub(super) fn find(text: &str) -> Option<Range<usize>> {
    let mut at = 0;
    loop {
        at += text[at..].find(['{', '`'])?;
        let rest = &text[at..];
        at += match read(rest, 0) {
            Comment::Closed(length) => return Some(at..at + length),
            Comment::Unclosed => return Some(at..text.len()),
            Comment::None(_) if rest.starts_with('`') => rest[1..].find('`').map_or(1, |length| length + 2),
            Comment::None(looked) => brackets::balanced(rest).unwrap_or_else(|looked| looked).max(looked),
        };
    }
}

pub(super) fn strip(mut text: &str) -> String {
    let mut kept = String::new();
    while let Some(comment) = find(text) {
        kept.push_str(&text[..comment.start]);
        text = &text[comment.end..];
    }
    kept + text
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_two_spellings_give_an_id() {
        assert_eq!(["{/*a-b*/}", "{/* #a-b */}", "{/*#a-b*/}"].map(heading_id), [Some("a-b"); 3]);
        assert_eq!(
            ["{/* a */}", "{/*a */}", "{/* #1 is late */}", "{/**/}", "{/* # */}"].map(heading_id),
            [None; 5]
        );
    }

    #[test]
    fn a_line_loses_its_comments_and_nothing_else() {
        assert_eq!(strip("a{/* b */ /* c */} `{/* d */}` {'{/*'} {} {/* f"), "a `{/* d */}` {'{/*'} {} ");
    }
}
