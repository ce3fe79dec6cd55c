//! Finds, with a few vectorised searches, how far into a text the scanner has anything to do.
//!
//! It may say too far, but never too short. Debug builds scan the rest anyway, and check that the text is the same.

use memchr::{memchr_iter, memchr2_iter, memmem, memrchr, memrchr_iter, memrchr3_iter};

use super::line;
use crate::byte_table::table_of;
use crate::language::script::is_cjk;
use crate::markdown::syntax::{Notation, Syntax};
use crate::markdown::{directive, tag};

/// The bytes of what can stand before a line's content: indentation, quote marks and the markers of items.
const IS_IN_PREFIX: [bool; 256] = table_of(b" \t>-+*.):0123456789");
/// A longer prefix is not searched to its start.
const LONGEST_PREFIX: usize = 64;

/// What a line of a dialect starts with, which earns a hint.
const DIALECT_SIGNS: [&str; 10] =
    ["!!!", "???", "=== ", "===\"", "===+", "===!", "--8<--", "{{", "%%", "<<<"];

pub(super) fn may_have_cjk_emphasis(text: &str) -> bool {
    let bytes = text.as_bytes();
    let is_wide_at = |at: usize| bytes.get(at).is_some_and(|byte| !byte.is_ascii());
    memchr2_iter(b'*', b'~', bytes).any(|at| {
        (is_wide_at(at + 1) && text[at + 1..].starts_with(is_cjk))
            || (is_wide_at(at.wrapping_sub(1)) && text[..at].ends_with(is_cjk))
    })
}

/// The length of the text up to the last place where some syntax of ours may start.
pub(super) fn reach(text: &str, syntax: Syntax) -> usize {
    if syntax.notation != Notation::Markdown || !syntax.settings.constructs().is_empty() || syntax.expressions
    {
        return text.len();
    }
    let bytes = text.as_bytes();
    let mut line_starts = memrchr_iter(b'\n', bytes).map(|at| at + 1).chain([0]);
    let last_of_each = [
        if syntax.settings.math { memrchr(b'$', bytes) } else { None },
        memmem::find_iter(bytes, b"{/*").last(),
        memrchr3_iter(b'<', b':', b'[', bytes).find(|&at| may_start_something(text, at)),
        line_starts.find(|&at| may_be_dialect(&text[at..])),
    ];
    last_of_each.into_iter().flatten().max().map_or(0, |last| last + 1)
}

fn may_start_something(text: &str, at: usize) -> bool {
    let (before, after) = (text.as_bytes()[..at].last(), &text[at + 1..]);
    match (text.as_bytes()[at], after.as_bytes()) {
        (b'[', [b'[' | b'!', ..]) => true,
        (b'[', _) => false,
        (b'<', _) => {
            let may_be_component = tag::name_at(&text[at..])
                .is_some_and(|name| name.starts_with(char::is_uppercase) || name.contains('-'));
            may_be_component
                || after.starts_with("script ")
                || after.strip_prefix("!--").is_some_and(|rest| rest.trim_start().starts_with('@'))
        }
        (_, [b'/', b'/', ..]) if before.is_some_and(u8::is_ascii_alphabetic) => {
            // Only the start of an endless word is searched, and the rest is left to the scanner.
            let url = &after.as_bytes()[..after.bytes().take(512).take_while(|&byte| byte > b' ').count()];
            url.len() == 512 || memchr_iter(b'_', url).any(|at| url[at - 1] == b'/')
        }
        // A block directive, or a line that the parser would take for a definition.
        _ if may_be_prefix(&text.as_bytes()[..at]) => true,
        _ if before.is_some_and(|&byte| byte.is_ascii_alphanumeric() || byte == b':') => false,
        _ => directive::name_at(after).is_some_and(|name| after[name.len()..].starts_with(['[', '{'])),
    }
}

/// Whether the last line of `before` may have no content yet.
fn may_be_prefix(before: &[u8]) -> bool {
    let nearest = before.iter().rev().take(LONGEST_PREFIX);
    let length = nearest.take_while(|&&byte| IS_IN_PREFIX[usize::from(byte)]).count();
    match before.split_at(before.len() - length) {
        ([] | [.., b'\n'], _) => true,
        // A footnote's label.
        ([.., b']'], [b':', ..]) => true,
        _ => length == LONGEST_PREFIX,
    }
}

fn may_be_dialect(line: &str) -> bool {
    let mut content = line;
    loop {
        let is_indent_or_quote = |byte: &u8| matches!(byte, b' ' | b'\t' | b'>');
        content = &content[content.bytes().take_while(is_indent_or_quote).count()..];
        match content.as_bytes() {
            [first, ..] if first.is_ascii_alphabetic() => return false,
            [b'`' | b'~', ..] => return content.trim_start_matches(['`', '~', ' ']).starts_with("mdx-"),
            _ => match line::marker_length(content) {
                Some(length) => content = &content[length..],
                None => return DIALECT_SIGNS.iter().any(|sign| content.starts_with(sign)),
            },
        }
    }
}
