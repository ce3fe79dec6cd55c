//! Paths inside a site. They are strings with `/` on every platform, so that they can become URLs.

use std::borrow::Cow;

use unicode_normalization::{UnicodeNormalization, is_nfc};

/// On names this short, a plain loop is several times as fast as `rfind`.
fn last(sign: u8, path: &str) -> Option<usize> {
    path.bytes().rposition(|byte| byte == sign)
}

/// The folder that holds `path`; empty at the top.
pub(crate) fn parent(path: &str) -> &str {
    &path[..last(b'/', path).unwrap_or(0)]
}

/// `a` and `a/b`, for `a/b/c`.
pub(crate) fn folders_around(path: &str) -> impl DoubleEndedIterator<Item = &str> {
    path.match_indices('/').map(|(end, _)| &path[..end])
}

pub(crate) fn file_name(path: &str) -> &str {
    &path[last(b'/', path).map_or(0, |slash| slash + 1)..]
}

/// The path without its extension, and the extension without its dot.
pub(crate) fn split_extension(path: &str) -> (&str, &str) {
    match last(b'.', file_name(path)) {
        Some(dot) if dot > 0 => {
            let dot = path.len() - file_name(path).len() + dot;
            (&path[..dot], &path[dot + 1..])
        }
        _ => (path, ""),
    }
}

pub(crate) fn stem(path: &str) -> &str {
    split_extension(file_name(path)).0
}

/// Reads the language from `de/a` or `a.de`, a path without its extension. The folder wins.
/// Returns what `find` gives for its code, and the rest.
pub(crate) fn split_language<T>(stem: &str, find: impl Fn(&str) -> Option<T>) -> Option<(T, &str)> {
    if let Some((folder, rest)) = stem.split_once('/')
        && let Some(language) = find(folder)
    {
        return Some((language, rest));
    }
    let (rest, suffix) = split_extension(stem);
    Some((find(suffix)?, rest))
}

/// Splits `02-intro` into its number and its name. Dates and versions are left whole.
pub(crate) fn without_number(name: &str) -> Option<(f64, &str)> {
    let digits = name.bytes().take_while(u8::is_ascii_digit).count();
    let rest =
        name[digits..].trim_start().strip_prefix(['-', '_', '.'])?.trim_start_matches(['-', '_', '.', ' ']);
    if !rest.starts_with(|c: char| !c.is_ascii_digit()) {
        return None;
    }
    Some((name[..digits].parse().ok()?, rest))
}

/// The path with a mark of the file's content before its extension.
pub(crate) fn fingerprinted(path: &str, content: &[u8]) -> String {
    let (stem, extension) = split_extension(path);
    format!("{stem}.{}.{extension}", crate::hash::fingerprint(content))
}

pub(crate) fn has_extension(path: &str, extensions: &[&str]) -> bool {
    let (_, extension) = split_extension(path);
    extensions.iter().any(|known| extension.eq_ignore_ascii_case(known))
}

/// Each stem with each extension.
pub(crate) fn with_extensions(stems: &[&str], extensions: &[&str]) -> impl Iterator<Item = String> {
    stems.iter().flat_map(move |stem| extensions.iter().map(move |extension| format!("{stem}.{extension}")))
}

pub(crate) const MARKDOWN_EXTENSIONS: &[&str] = &["md", "markdown", "mdx"];

/// Pages, scripts, pictures and the like: what a site is made of.
pub(crate) const WEB_EXTENSIONS: [&str; 31] = [
    "avif", "css", "eot", "gif", "htm", "html", "ico", "jpeg", "jpg", "js", "jsx", "map", "markdown", "md",
    "mdx", "mjs", "mov", "mp3", "mp4", "otf", "pdf", "png", "svg", "ts", "tsx", "ttf", "wasm", "webm",
    "webp", "woff", "woff2",
];

pub(crate) fn is_markdown(path: &str) -> bool {
    has_extension(path, MARKDOWN_EXTENSIONS)
}

/// Follows `relative` from `folder`. The result starts with `..` if it climbs above the top.
pub(crate) fn join(folder: &str, relative: &str) -> String {
    let mut parts: Vec<&str> = Vec::new();
    for part in folder.split('/').chain(relative.split('/')) {
        match part {
            "" | "." => {}
            ".." if parts.last().is_some_and(|last| *last != "..") => drop(parts.pop()),
            _ => parts.push(part),
        }
    }
    parts.join("/")
}

/// The way from `folder` to `path`.
pub(crate) fn relative(folder: &str, path: &str) -> String {
    match below(folder, path) {
        Some(rest) => rest.to_owned(),
        None if folder.is_empty() => path.to_owned(),
        None => format!("../{}", relative(parent(folder), path)),
    }
}

/// Whether a file is a part of the program, and so none that an author can have got wrong.
pub(crate) fn is_embedded(name: &str) -> bool {
    name.starts_with('@')
}

/// As in `.gitignore`, a glob without a slash matches at any depth.
pub(crate) fn at_any_depth(glob: &str) -> String {
    if glob.trim_end_matches('/').contains('/') { glob.to_owned() } else { format!("**/{glob}") }
}

pub(crate) fn climbs_out(path: &str) -> bool {
    path == ".." || path.starts_with("../")
}

/// The rest of `path` below `folder`, where an empty folder is the top.
pub(crate) fn below<'a>(folder: &str, path: &'a str) -> Option<&'a str> {
    if folder.is_empty() {
        return (!climbs_out(path)).then_some(path);
    }
    match path.strip_prefix(folder)? {
        "" => Some(""),
        rest => rest.strip_prefix('/'),
    }
}

/// Whether the last parts of `path` are those of `end`, which may have none.
pub(crate) fn ends_with(path: &str, end: &str) -> bool {
    end.is_empty() || path.strip_suffix(end).is_some_and(|before| before.is_empty() || before.ends_with('/'))
}

/// Composes accents, because macOS stores names decomposed while people type them composed.
pub(crate) fn nfc(text: &str) -> Cow<'_, str> {
    if text.is_ascii() || is_nfc(text) { text.into() } else { text.nfc().collect::<String>().into() }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joining_resolves_dots() {
        assert_eq!(join("a/b", "../c/./d.md"), "a/c/d.md");
        assert_eq!(join("a", "../../../x"), "../../x");
        assert_eq!(join("", "."), "");
    }

    #[test]
    fn only_the_last_part_has_an_extension() {
        assert_eq!(split_extension("v1.2/readme"), ("v1.2/readme", ""));
        assert_eq!(split_extension("a/.env"), ("a/.env", ""));
        assert_eq!(split_extension("a/b.de.md"), ("a/b.de", "md"));
    }

    #[test]
    fn below_needs_a_whole_folder_name() {
        assert_eq!(below("doc", "docs/a"), None);
        assert_eq!(below("docs", "docs/a"), Some("a"));
        assert_eq!(below("", "../a"), None);
    }
}
