//! The script that keeps an open page up to date, and how it gets into the page.

use crate::hash;
use crate::tree::html;

/// Where the preview's own files are, whatever the site's base path.
pub(super) const FOLDER: &str = "/__marquetry/";

pub(super) const FILES: &[(&str, &str)] = &[
    ("live.js", include_str!("client/live.js")),
    ("follow.js", include_str!("client/follow.js")),
    ("frame.js", include_str!("client/frame.js")),
    ("match.js", include_str!("client/match.js")),
    ("morph.js", include_str!("client/morph.js")),
    ("overlay.css", include_str!("client/overlay.css")),
    ("overlay.js", include_str!("client/overlay.js")),
    ("positions.js", include_str!("client/positions.js")),
    ("resources.js", include_str!("client/resources.js")),
    ("rise.js", include_str!("client/rise.js")),
    ("scrolling.js", include_str!("client/scrolling.js")),
];

/// Stands in where the site has no page, so that one can appear there, or an error be shown.
pub(super) const EMPTY_PAGE: &str = include_str!("client/empty.html");

/// The page with the script in it. `editor` is the origin that may show it in a frame and steer it.
pub(super) fn inject(page: &[u8], version: &str, editor: Option<&str>) -> Vec<u8> {
    let mut tag = String::from("<script type=\"module\"");
    html::write_attribute(&mut tag, "src", &format!("{FOLDER}live.js"));
    html::write_attribute(&mut tag, "data-marquetry", version);
    html::write_attribute(&mut tag, "data-digest", &hash::fingerprint(page));
    if let Some(origin) = editor {
        html::write_attribute(&mut tag, "data-editor", origin);
    }
    tag.push_str("></script>");
    let (before, after) = page.split_at(script_place(page));
    [before, tag.as_bytes(), after].concat()
}

/// As early as may be: modules run in order, and ours must see the page before the others change it.
fn script_place(page: &[u8]) -> usize {
    let after_tag = |from: usize, name: &[u8]| {
        let is_tag = |&at: &usize| {
            let (found, rest) = page[at + 1..].split_at_checked(name.len()).unwrap_or_default();
            found.eq_ignore_ascii_case(name)
                && rest.first().is_some_and(|&next| next == b'>' || next.is_ascii_whitespace())
        };
        let start = memchr::memchr_iter(b'<', &page[from..]).map(|at| from + at).find(is_tag)?;
        Some(start + memchr::memchr(b'>', &page[start..])? + 1)
    };
    // Some browsers ignore an import map that comes after a module.
    let import_map =
        memchr::memmem::find(page, b"<script type=\"importmap\"").and_then(|at| after_tag(at, b"/script"));
    let opening = || [&b"head"[..], b"html", b"!doctype"].into_iter().find_map(|name| after_tag(0, name));
    import_map.or_else(opening).unwrap_or(if page.starts_with("\u{feff}".as_bytes()) { 3 } else { 0 })
}

#[cfg(test)]
mod tests {
    use super::script_place;

    #[test]
    fn the_script_goes_as_early_as_it_may() {
        let pages = [
            "<!doctype html><html><HEAD lang=en>|<title>",
            "<!DOCTYPE html>|<header>",
            "<head><script type=\"importmap\">{}</script>|<title>",
            "|<p>a <head",
            "|",
        ];
        for page in pages {
            assert_eq!(Some(script_place(page.replace('|', "").as_bytes())), page.find('|'), "{page}");
        }
    }
}
