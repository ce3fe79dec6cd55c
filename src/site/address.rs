//! Names and typed addresses as routes, by the setting `urls`.

use super::slug::{self, slugify};
use super::source_page::Name;
use crate::config::{Config, SlugRule, UrlCase, UrlStyle};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::path;
use crate::url;

/// The file in the output that a route is served from.
pub(crate) fn output_path(route: &str) -> String {
    [route.trim_start_matches('/'), if route.ends_with('/') { "index.html" } else { "" }].concat()
}

/// Two routes with the same identity are one file on macOS and Windows.
pub(super) fn identity(route: &str) -> String {
    let mut path = output_path(route);
    if !path.is_ascii() {
        return path.to_lowercase();
    }
    path.make_ascii_lowercase();
    path
}

pub(super) fn is_same(route: &str, other: &str) -> bool {
    identity(route) == identity(other)
}

/// A title or a term as one part of an address.
pub(super) fn slug_of(words: &str, config: &Config) -> String {
    let urls = &config.settings.urls;
    let slug = match urls.slugs {
        SlugRule::Words => return slugify(words),
        SlugRule::Github => slug::anchor(words.trim()),
        SlugRule::Path if urls.case == UrlCase::Keep => slug::as_path(words),
        SlugRule::Path => slug::as_path(&words.to_lowercase()),
        SlugRule::Transliterated => slug::transliterated(words),
    };
    if slug.bytes().all(|byte| byte == b'.') { slugify(words) } else { slug }
}

fn as_it_is(name: &str) -> Option<String> {
    let is_fit = !name.is_empty()
        && !name.starts_with('.')
        && !name.contains(|c: char| c == '\\' || c == ':' || c.is_control());
    is_fit.then(|| path::nfc(name).into_owned())
}

/// A file's name as one part of an address.
pub(super) fn part_of(name: &str, config: &Config) -> String {
    let urls = &config.settings.urls;
    if urls.case == UrlCase::Keep
        && urls.slugs != SlugRule::Path
        && let Some(kept) = as_it_is(name)
    {
        return kept;
    }
    slug_of(name, config)
}

fn folder_part(name: &str, config: &Config) -> String {
    let urls = &config.settings.urls;
    // A hidden folder that is included, such as `.well-known`, is asked for under its own name.
    if let Some(kept) = name.strip_prefix('.').and_then(as_it_is).filter(|_| urls.case == UrlCase::Keep) {
        return format!(".{kept}");
    }
    let read = Name::read(name, config);
    let is_shortened =
        name == "_posts" || (urls.drop_numbers && !(read.date.is_some() && urls.keeps_dates()));
    let name = if is_shortened { read.rest } else { name };
    match as_it_is(name) {
        Some(kept) if urls.slugs == SlugRule::Transliterated => kept,
        _ => part_of(name, config),
    }
}

/// Where the innermost mount around a key lies, and the rest of the key.
pub(super) fn split_mount<'a>(key: &'a str, config: &'a Config) -> (&'a str, &'a str) {
    let mounts = config.plan.iter().flat_map(|plan| &plan.mounts);
    let around = mounts.filter_map(|mount| Some((mount.at.as_str(), path::below(&mount.at, key)?)));
    around.max_by_key(|(at, _)| at.len()).unwrap_or(("", key))
}

/// The route of a folder, from its key.
pub(super) fn folder_route(prefix: &str, key: &str, config: &Config) -> String {
    // Where a folder is mounted was typed as an address already.
    let (at, key) = split_mount(key, config);
    let start = if at.is_empty() { format!("{prefix}/") } else { format!("{prefix}/{at}/") };
    key.split('/')
        .filter(|name| !name.is_empty())
        .fold(start, |route, name| route + &folder_part(name, config) + "/")
}

/// Reads an address that front matter or a pattern gives, where `/a` may mean `/a.html`.
pub(super) fn given_route(typed: &str, key: &str, config: &Config) -> Result<String, Diagnostic> {
    let route = typed_route(typed, key)?;
    let typed = typed.trim();
    let is_file = config.settings.urls.typed == UrlStyle::Html
        && route.len() > 1
        && !typed.ends_with('/')
        && !typed.ends_with(".html");
    if is_file {
        typed_route(&format!("{}.html", url::encode_path(route.trim_end_matches('/'))), key)
    } else {
        Ok(route)
    }
}

/// Reads a `url` or an alias as typed.
pub(super) fn typed_route(typed: &str, key: &str) -> Result<String, Diagnostic> {
    let decoded = url::decode(typed.trim());
    let decoded = path::nfc(&decoded);
    let parts: Vec<&str> = decoded.split('/').filter(|part| !part.is_empty() && *part != ".").collect();
    // Hidden names include `..`, `.git` and the output's own list of files.
    let is_unsafe = |part: &&str| {
        part.starts_with('.')
            || part.len() > 255
            || part.contains(|c: char| c == '\\' || c == ':' || c.is_control())
    };
    if parts.iter().any(is_unsafe) {
        let error = Diagnostic::error(
            Code::OutsideSite,
            format!("the {key} `{typed}` is not a place inside the output"),
        );
        return Err(error.with_hint("write a path from the site's root, like `/guide/start/`"));
    }
    let is_file = parts.last().is_some_and(|last| last.ends_with(".html")) && !decoded.ends_with('/');
    let route = parts.iter().fold(String::new(), |route, part| route + "/" + part);
    Ok(match route.strip_suffix("/index.html") {
        Some(folder) => format!("{folder}/"),
        None if is_file => route,
        None => route + "/",
    })
}
