//! The text of generated files: when it is made, and how it is summed up and escaped.

use std::borrow::Cow;

use crate::markdown;
use crate::render::SiteState;
use crate::site::PageId;
use crate::tree::{html, markup, plain};

/// Makes a file's content when it is wanted, so that a preview need not wait for it.
pub(crate) type Maker = Box<dyn Fn(&SiteState) -> String + Send + Sync>;

/// Text for XML, which has no way to hold most control characters.
pub(super) fn xml(text: &str) -> String {
    let is_forbidden =
        |c: char| (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{fffe}' | '\u{ffff}');
    let escaped = html::escaped(text);
    // A feed may hold megabytes, and a test of bytes that never stops early compiles to vector code.
    let may_be_forbidden = |byte: u8| (byte < b' ' && byte != b'\n') | (byte == 0xef);
    let needs_a_look = escaped.bytes().fold(false, |found, byte| found | may_be_forbidden(byte));
    if needs_a_look { escaped.replace(is_forbidden, " ") } else { escaped }
}

/// A page in a sentence or two, as plain text.
pub(super) fn description(state: &SiteState, id: PageId, length: usize) -> String {
    let summary = || state.body(id).map(|body| plain::of_html(body.summary_html())).unwrap_or_default();
    markup::shortened(
        &state.site().pages[id].text("description").map_or_else(summary, markdown::without_links),
        length,
    )
}

/// Keeps an author's words from being read as markdown.
pub(super) fn as_text(text: &str) -> Cow<'_, str> {
    let text = text.trim();
    // Many signs mean something only where a word starts or ends.
    let is_sign = |(at, c): (usize, char)| match c {
        '[' | ']' | '<' | '\\' | '`' | '*' | '~' => true,
        '&' => text[at + 1..]
            .trim_start_matches(|c: char| c.is_ascii_alphanumeric() || c == '#')
            .starts_with(';'),
        '_' => {
            !text[..at].ends_with(char::is_alphanumeric) || !text[at + 1..].starts_with(char::is_alphanumeric)
        }
        _ => false,
    };
    let (mut out, mut done) = (String::new(), 0);
    for (at, c) in text.char_indices().filter(|&(_, c)| !c.is_ascii_lowercase() && c != ' ') {
        if c.is_control() {
            out.extend([&text[done..at], " "]);
            done = at + c.len_utf8();
        } else if is_sign((at, c)) {
            out.extend([&text[done..at], "\\"]);
            done = at;
        }
    }
    if out.is_empty() { text.into() } else { (out + &text[done..]).into() }
}

#[cfg(test)]
mod tests {
    #[test]
    fn xml_loses_only_what_it_cannot_hold() {
        let texts = ["a\u{b}b", "a\u{fffe}b", "a\u{ffff}b", "a\tｂ\r\n"];
        assert_eq!(texts.map(super::xml), ["a b", "a b", "a b", texts[3]]);
    }
}
