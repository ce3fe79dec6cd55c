//! Makes links of bare URLs and addresses, by GFM's rules.

use std::ops::Range;

use super::{Context, Findings};
use crate::tree::{Element, Kind, Tree};
use crate::url;

pub(super) fn run(tree: &mut Tree, _: &Context, _: &mut Findings) {
    for id in tree.select(|kind| matches!(kind, Kind::Text(text) if may_hold_link(text))) {
        // Raw HTML is not markdown, and a link cannot hold another.
        let in_raw_block = tree.parent(id).is_some_and(|parent| {
            tree.is_block(parent) && tree.element(parent).is_some_and(|element| element.is_raw)
        });
        let after_raw_link = tree
            .previous_sibling(id)
            .is_some_and(|before| matches!(tree.kind(before), Kind::Raw(html) if html.starts_with("<a ")));
        if in_raw_block
            || after_raw_link
            || tree.is_in_literal(id)
            || tree.ancestors(id).any(|around| tree.is(around, "a"))
        {
            continue;
        }
        let text = tree.as_text(id).unwrap_or_default().to_owned();
        let found = find_all(&text);
        let links = found.iter().map(|(range, scheme)| {
            (
                range.clone(),
                Element::new("a")
                    .with("href", format!("{scheme}{}", url::encode(&text[range.clone()])))
                    .into(),
            )
        });
        for (link, (range, _)) in tree.splice_text(id, links.collect()).into_iter().zip(&found) {
            tree.append_text(link, &text[range.clone()]);
        }
    }
}

fn may_hold_link(text: &str) -> bool {
    let bytes = text.as_bytes();
    let is_sign = |at: usize| match bytes[at] {
        b':' => bytes[at..].starts_with(b"://"),
        b'.' => bytes[..at].ends_with(b"www"),
        _ => true,
    };
    bytes.len() >= "a@b.c".len() && memchr::memchr3_iter(b'@', b':', b'.', bytes).any(is_sign)
}

/// Each link's range, and the scheme that its text lacks.
fn find_all(text: &str) -> Vec<(Range<usize>, &'static str)> {
    let (mut links, mut done) = (Vec::new(), 0);
    for at in memchr::memchr3_iter(b':', b'.', b'@', text.as_bytes()) {
        let Some(before) = text.get(done..at) else { continue };
        let link = match text.as_bytes()[at] {
            b'@' => address(text, done, at),
            b'.' => before
                .strip_suffix("www")
                .filter(|rest| rest.is_empty() || rest.ends_with([' ', '\t', '\n', '*', '_', '~', '(']))
                .and_then(|_| Some((at - 3..web_end(text, at - 3, true)?, "http://"))),
            _ => ["https", "http", "ftp"].into_iter().find_map(|scheme| {
                before.strip_suffix(scheme).filter(|rest| {
                    text[at..].starts_with("://") && !rest.ends_with(|c: char| c.is_ascii_alphabetic())
                })?;
                Some((at - scheme.len()..web_end(text, at + 3, false)?, ""))
            }),
        };
        if let Some(link) = link {
            done = link.0.end;
            links.push(link);
        }
    }
    links
}

/// The end of the URL whose domain starts at `start`.
fn web_end(text: &str, start: usize, needs_dot: bool) -> Option<usize> {
    let rest = &text[start..];
    let domain = &rest[..rest
        .char_indices()
        .take(256)
        .find(|(_, c)| !c.is_alphanumeric() && !"-_.".contains(*c))
        .map_or(rest.floor_char_boundary(256), |(at, _)| at)];
    let domain = domain.trim_end_matches(['.', '_']);
    if domain.is_empty()
        || (needs_dot && !domain.contains('.'))
        || domain.rsplit('.').take(2).any(|part| part.contains('_'))
    {
        return None;
    }
    // Chinese and Japanese put no space after a URL.
    let mut url = &rest[..rest
        .find(|c: char| c.is_whitespace() || "<，。、；：！？（）「」“”".contains(c))
        .unwrap_or(rest.len())];
    let mut unmatched = url.matches(')').count().saturating_sub(url.matches('(').count());
    loop {
        url = match url.as_bytes().last()? {
            b'?' | b'!' | b'.' | b',' | b':' | b'*' | b'_' | b'~' | b'\'' | b'"' => &url[..url.len() - 1],
            b')' if unmatched > 0 => {
                unmatched -= 1;
                &url[..url.len() - 1]
            }
            b';' => {
                let rest = &url[..url.len() - 1];
                rest.trim_end_matches(|c: char| c.is_ascii_alphanumeric()).strip_suffix('&').unwrap_or(rest)
            }
            _ if let Some(rest) = url.strip_suffix(['…', '’', '–', '—']) => rest,
            _ => return Some(start + url.len()),
        };
    }
}

/// The address around the `@` at `at`, which starts no earlier than `from`.
fn address(text: &str, from: usize, at: usize) -> Option<(Range<usize>, &'static str)> {
    let before = text[from..at].trim_end_matches(|c: char| c.is_ascii_alphanumeric() || ".+-_".contains(c));
    let rest = &text[at + 1..];
    let domain = rest
        [..rest.find(|c: char| !c.is_ascii_alphanumeric() && !".-_".contains(c)).unwrap_or(rest.len())]
        .trim_end_matches('.');
    // `vite@5.0` is a version, and `a/b@c.d` a path.
    let is_address = from + before.len() < at
        && !before.ends_with('/')
        && domain.contains('.')
        && domain.ends_with(|c: char| c.is_ascii_alphabetic());
    let typed_scheme = ["mailto:", "xmpp:"].into_iter().find(|scheme| before.ends_with(scheme));
    let start = from + before.len() - typed_scheme.map_or(0, str::len);
    is_address.then_some((start..at + 1 + domain.len(), if typed_scheme.is_some() { "" } else { "mailto:" }))
}
