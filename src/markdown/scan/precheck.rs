//! Rules out, with a few vectorised searches, that a text holds anything for the scanner.
//!
//! It may say yes in vain, but never no by mistake. Debug builds scan anyway and check that.

use memchr::{memchr, memchr_iter, memchr2_iter, memchr3_iter};

use crate::language::script::is_cjk;
use crate::markdown::syntax::{Notation, Syntax};
use crate::markdown::tag;

/// What a line of a dialect starts with, which earns a hint.
const DIALECT_SIGNS: [&str; 9] = ["!!!", "???", "=== ", "===+", "===!", "--8<--", "{{", "%%", "<<<"];

pub(super) fn may_have_cjk_emphasis(text: &str) -> bool {
    let bytes = text.as_bytes();
    let is_wide_at = |at: usize| bytes.get(at).is_some_and(|byte| !byte.is_ascii());
    memchr2_iter(b'*', b'~', bytes).any(|at| {
        (is_wide_at(at + 1) && text[at + 1..].starts_with(is_cjk))
            || (is_wide_at(at.wrapping_sub(1)) && text[..at].ends_with(is_cjk))
    })
}

pub(super) fn may_need_scan(text: &str, syntax: Syntax) -> bool {
    if syntax.notation != Notation::Markdown || !syntax.settings.constructs().is_empty() || syntax.expressions
    {
        return true;
    }
    let bytes = text.as_bytes();
    (syntax.settings.math && memchr(b'$', bytes).is_some())
        || memchr::memmem::find(bytes, b"{/*").is_some()
        || memchr3_iter(b'<', b':', b'[', bytes).any(|at| may_start_something(text, at))
        || std::iter::once(0)
            .chain(memchr_iter(b'\n', bytes).map(|at| at + 1))
            .any(|at| may_be_dialect(&text[at..]))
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
        // A directive, or a line that the parser would take for a definition. In `a::b` neither colon is one.
        (_, [b' ' | b'\t', ..]) => before.is_some_and(|byte| matches!(byte, b'\n' | b' ' | b'\t' | b'>')),
        (_, rest) => match before {
            Some(b':') => text[..at].ends_with("]:"),
            Some(b'*' | b'`' | b')' | b']' | b'"') => rest.first().is_some_and(u8::is_ascii_alphabetic),
            other => !other.is_some_and(u8::is_ascii_alphanumeric),
        },
    }
}

fn may_be_dialect(line: &str) -> bool {
    let is_prefix = |byte: &u8| matches!(byte, b' ' | b'\t' | b'>');
    let content = &line[line.bytes().take_while(is_prefix).count()..];
    DIALECT_SIGNS
        .iter()
        .any(|sign| content.as_bytes().first() == sign.as_bytes().first() && content.starts_with(sign))
        || content.starts_with("```mdx-")
}
