//! The faults in settings whose types are right.

use super::Settings;
use super::origin::Origin;
use super::placeholders::{self, NAMES, Piece};
use crate::diagnostic::{Diagnostic, suggest};
use crate::import::Tool;
use crate::source::path;
use crate::url;

pub(super) fn faults(settings: &Settings, origin: &Origin) -> Vec<Diagnostic> {
    let Settings { markdown, language, languages, elements, plugins, permalinks, .. } = settings;
    let mut faults = Vec::new();
    if markdown.allowed_elements.is_some() && markdown.disallowed_elements.is_some() {
        let error = origin
            .error("markdown.allowed_elements", "it cannot be used with `markdown.disallowed_elements`");
        faults.push(error.with_hint("keep one of the two"));
    }
    if let Some(from) =
        settings.from.as_deref().filter(|from| *from != "none" && Tool::with_flag(from).is_none())
    {
        let known = Settings::values_of_from();
        let nearest = suggest::nearest(from, known.iter().map(String::as_str));
        let error = origin.error("from", format!("`{from}` is no tool whose projects can be read"));
        faults.push(error.suggesting(nearest, format!("use {}", suggest::list(&known))));
    }
    // In a glob, a backslash only takes the meaning from the next sign.
    let has_backslash =
        |glob: &&String| glob.split('\\').skip(1).any(|rest| rest.starts_with(char::is_alphanumeric));
    if let Some(glob) = settings.ignore.iter().find(has_backslash).filter(|glob| !glob.contains("\\\\")) {
        let error = origin.error("ignore", format!("`{glob}` has a backslash between its folders"));
        faults.push(error.with_hint(format!("write `{}`", glob.replace('\\', "/"))));
    }
    if !(1..=100).contains(&settings.images.quality) {
        faults.push(
            origin.error("images.quality", "it must be from 1 to 100").with_hint("80 suits most photos"),
        );
    }
    if plugins.iter().any(|plugin| plugin.command.is_empty()) {
        faults.push(
            origin.error("plugins", "a command is empty").with_hint("write `command: [program, argument]`"),
        );
    }
    let tags =
        languages.keys().map(|tag| ("languages", tag.as_str())).chain([("language", language.as_str())]);
    let names = tags
        .chain(settings.taxonomy_names().map(|name| ("taxonomies", name)))
        .chain(elements.values().map(|name| ("elements", name.as_str())));
    for (key, name) in names.filter(|(_, name)| !is_name(name)) {
        faults.push(
            origin.error(key, format!("`{name}` is not a name")).with_hint("use letters, digits and `-`"),
        );
    }
    for (folder, permalink) in permalinks {
        for piece in permalink.patterns().iter().flat_map(|pattern| placeholders::pieces(pattern)) {
            if let Piece::Named(name) = piece
                && !NAMES.contains(&name)
            {
                let error = origin
                    .error(&format!("permalinks.{folder}"), format!("there is no placeholder `:{name}`"));
                faults.push(
                    error.suggesting(suggest::nearest(name, NAMES), format!("use {}", suggest::list(NAMES))),
                );
            }
        }
    }
    let of_languages = languages.iter().flat_map(|(tag, own)| {
        let both = own.iter().flat_map(|own| [("url", &own.url), ("folder", &own.folder)]);
        both.map(move |(key, typed)| (format!("languages.{tag}.{key}"), typed.as_deref()))
    });
    let of_taxonomies = settings
        .taxonomies
        .iter()
        .enumerate()
        .map(|(index, it)| (format!("taxonomies.{index}.url"), it.url()));
    for (key, typed) in of_languages.chain(of_taxonomies) {
        faults.extend(address(&key, typed.unwrap_or_default(), origin).err());
    }
    faults.extend(in_versions(settings, origin));
    faults.extend(in_feeds(settings, origin));
    faults
}

/// `/docs/` as `docs`.
pub(super) fn address(key: &str, typed: &str, origin: &Origin) -> Result<String, Diagnostic> {
    let decoded = url::decode(typed);
    if decoded.split('/').any(is_unfit) {
        let error = origin.error(key, format!("`{typed}` is not a place inside the output"));
        return Err(error.with_hint("write a path from the site's root, like `/docs/`"));
    }
    Ok(path::join("", &path::nfc(&decoded)))
}

fn is_unfit(part: &str) -> bool {
    part.starts_with('.') || part.contains(|c: char| "\\:?#".contains(c) || c.is_control())
}

fn in_versions(Settings { versions, content, .. }: &Settings, origin: &Origin) -> Vec<Diagnostic> {
    let mut faults = Vec::new();
    for (index, version) in versions.iter().enumerate() {
        let error = |key: &str, reason: &str| origin.error(&format!("versions.{index}{key}"), reason);
        let is_link = |url: &String| url.starts_with('/') || url::is_web(url);
        if version.name.trim().is_empty()
            || versions[..index].iter().any(|earlier| earlier.name == version.name)
        {
            faults.push(
                error(".name", "each version needs a name of its own")
                    .with_hint("write it like `name: \"1.0\"`"),
            );
        }
        if index > 0 && version.content.is_none() && !version.url.as_ref().is_some_and(is_link) {
            faults.push(
                error("", "this version has no pages")
                    .with_hint("give it `content`, or the `url` of another site"),
            );
        }
        if index == 0 && content.is_some() && version.content.is_some() && version.content != *content {
            faults.push(
                error(".content", "the first version has the site's own `content`")
                    .with_hint("keep one of the two"),
            );
        }
    }
    faults
}

fn in_feeds(Settings { feeds, .. }: &Settings, origin: &Origin) -> Vec<Diagnostic> {
    let mut faults = Vec::new();
    for (index, feed) in feeds.iter().enumerate() {
        let (key, path) = (format!("feeds.{index}.path"), feed.path().trim_start_matches('/'));
        if path.split('/').any(|part| part.is_empty() || is_unfit(part)) {
            faults.push(
                origin
                    .error(&key, format!("`{}` is not a file's name", feed.path()))
                    .with_hint("write it like `index.xml`"),
            );
        } else if let Some(other) = feeds[..index]
            .iter()
            .position(|it| it.path().trim_start_matches('/') == path && it.kind() != feed.kind())
        {
            faults.push(
                origin
                    .error(&key, format!("`feeds.{other}` is at `{path}` too"))
                    .with_hint("give one of them another `path`"),
            );
        }
    }
    faults
}

fn is_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '-' || c == '_')
}
