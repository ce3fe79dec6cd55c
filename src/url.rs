//! URLs as text: their parts, their encoding, and the site's own base.

use std::borrow::Cow;

use percent_encoding::{AsciiSet, CONTROLS, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

/// What may not stand in any URL.
const UNSAFE: &AsciiSet = &CONTROLS
    .add(b' ')
    .add(b'"')
    .add(b'<')
    .add(b'>')
    .add(b'\\')
    .add(b'`')
    .add(b'[')
    .add(b']')
    .add(b'{')
    .add(b'}')
    .add(b'|')
    .add(b'^');
/// What a file's name must also escape. Commas split a `srcset`; quotes and brackets end a CSS `url()`.
const UNSAFE_IN_PATH: &AsciiSet =
    &UNSAFE.add(b'%').add(b'#').add(b'?').add(b',').add(b'\'').add(b'(').add(b')');

/// Encodes a URL that an author typed, leaving its structure and its escapes alone.
pub(crate) fn encode(url: &str) -> Cow<'_, str> {
    let is_plain = url.bytes().fold(true, |is_plain, byte| {
        is_plain & matches!(byte, b'#'..=b';' | b'=' | b'?'..=b'Z' | b'_' | b'a'..=b'z')
    });
    if is_plain { url.into() } else { utf8_percent_encode(url, UNSAFE).into() }
}

/// Encodes a file's path for use in a URL.
pub(crate) fn encode_path(path: &str) -> Cow<'_, str> {
    let is_plain =
        path.bytes().fold(true, |is_plain, byte| is_plain & matches!(byte, b'a'..=b'z' | b'-'..=b'9'));
    if is_plain { path.into() } else { utf8_percent_encode(path, UNSAFE_IN_PATH).into() }
}

/// Encodes a text so that it is one value wherever it stands in a URL.
pub(crate) fn encode_part(text: &str) -> Cow<'_, str> {
    const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');
    utf8_percent_encode(text, RESERVED).into()
}

pub(crate) fn decode(text: &str) -> Cow<'_, str> {
    percent_decode_str(text).decode_utf8_lossy()
}

/// Whether it starts with `http:` or `https:`.
pub(crate) fn is_web(url: &str) -> bool {
    matches!(scheme(url).as_deref(), Some("http" | "https"))
}

/// The scheme in lower case, read as a browser reads it: past leading spaces, tabs and line ends.
pub(crate) fn scheme(url: &str) -> Option<Cow<'_, str>> {
    let url = url.trim_start_matches(|c: char| c <= ' ');
    let end = url
        .find(|c: char| !(c.is_ascii_alphanumeric() || matches!(c, '+' | '-' | '.' | '\t' | '\n' | '\r')))?;
    let name = &url[..end];
    if !url[end..].starts_with(':') || !name.starts_with(|c: char| c.is_ascii_alphabetic()) {
        return None;
    }
    let is_plain = name.bytes().all(|byte| byte.is_ascii_lowercase());
    Some(if is_plain {
        name.into()
    } else {
        name.replace(['\t', '\n', '\r'], "").to_ascii_lowercase().into()
    })
}

/// Whether the URL names a scheme or a host of its own.
pub(crate) fn is_absolute(url: &str) -> bool {
    url.starts_with("//") || scheme(url).is_some()
}

/// Splits a URL into its path and what follows: the query and the fragment with their signs.
pub(crate) fn split_path(url: &str) -> (&str, &str) {
    url.split_at(url.find(['?', '#']).unwrap_or(url.len()))
}

/// The URLs of a `srcset`, each with its width or density. A comma ends a URL only if it is its last sign.
pub(crate) fn candidates(mut srcset: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        let rest = srcset.trim_start_matches(|c: char| c == ',' || c.is_ascii_whitespace());
        let (url, rest) = rest.split_at(rest.find(|c: char| c.is_ascii_whitespace()).unwrap_or(rest.len()));
        let size;
        (size, srcset) =
            if url.ends_with(',') { ("", rest) } else { rest.split_once(',').unwrap_or((rest, "")) };
        (!url.is_empty()).then(|| (url.trim_end_matches(','), size.trim()))
    })
}

/// A `srcset` with each of its URLs changed.
pub(crate) fn map_candidates(srcset: &str, mut change: impl FnMut(&str) -> String) -> String {
    let changed =
        candidates(srcset).map(|(url, size)| format!("{} {size}", change(url)).trim_end().to_owned());
    changed.collect::<Vec<_>>().join(", ")
}

/// Where the site is published.
#[derive(Clone, Debug, Default)]
pub(crate) struct BaseUrl {
    /// Such as `https://example.org`; empty if only a path is known.
    origin: String,
    /// Encoded and without its last slash, such as `/docs`; empty at the top of a host.
    path: String,
}

impl BaseUrl {
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim();
        let origin_length = match scheme(text).as_deref() {
            Some("http" | "https") => {
                let host = text.find("://")? + 3;
                host + Some(text[host..].find('/').unwrap_or(text.len() - host))
                    .filter(|&length| length > 0)?
            }
            None if text.is_empty() || (text.starts_with('/') && !text.starts_with("//")) => 0,
            _ => return None,
        };
        let (origin, path) = text.split_at(origin_length);
        let is_plain = !text.contains(['?', '#']) && !origin.contains([' ', '"', '<', '>']);
        is_plain.then(|| Self {
            origin: origin.to_owned(),
            path: encode(path.trim_end_matches('/')).into_owned(),
        })
    }

    pub fn is_absolute(&self) -> bool {
        !self.origin.is_empty()
    }

    pub fn path(&self) -> &str {
        &self.path
    }

    /// The root-relative URL of a route: a place in the output that starts with `/` and is not encoded.
    pub fn href(&self, route: &str) -> String {
        [&self.path, &*encode_path(route)].concat()
    }

    /// Puts the host, if it is known, before a root-relative URL.
    pub fn absolute(&self, href: &str) -> String {
        [&self.origin, href].concat()
    }

    pub fn permalink(&self, route: &str) -> String {
        self.absolute(&self.href(route))
    }

    /// Whether a URL leads to a web page of another site.
    pub fn is_external(&self, url: &str) -> bool {
        let is_web = url.starts_with("//") || is_web(url);
        let rest = url
            .strip_prefix(&self.origin)
            .filter(|_| self.is_absolute())
            .and_then(|rest| rest.strip_prefix(&self.path));
        is_web && !rest.is_some_and(|rest| rest.is_empty() || rest.starts_with(['/', '#', '?']))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scheme_is_read_as_browsers_read_it() {
        assert_eq!(scheme(" \x01JaVa\tScript:x").as_deref(), Some("javascript"));
        assert_eq!(scheme("a/b:c"), None);
        assert_eq!(scheme("9:30"), None);
    }

    #[test]
    fn the_base_path_goes_before_every_route() {
        let base = BaseUrl::parse("https://example.org/my docs").unwrap();
        assert_eq!(base.permalink("/é #1/"), "https://example.org/my%20docs/%C3%A9%20%231/");
        assert!(BaseUrl::parse("example.org").is_none());
    }

    #[test]
    fn the_sites_own_address_is_not_external() {
        let base = BaseUrl::parse("https://example.org/").unwrap();
        assert!(!base.is_external("https://example.org/a"));
        assert!(base.is_external("https://example.org.test/"));
        assert!(!base.is_external("mailto:a@example.org"));
    }
}
