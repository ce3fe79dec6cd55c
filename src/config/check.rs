//! The faults in settings whose types are right.

use super::Settings;
use super::origin::Origin;
use crate::diagnostic::{Diagnostic, suggest};

const PLACEHOLDERS: [&str; 6] = ["year", "month", "day", "slug", "title", "section"];

pub(super) fn faults(settings: &Settings, origin: &Origin) -> Vec<Diagnostic> {
    let Settings { markdown, language, languages, taxonomies, elements, plugins, permalinks, .. } = settings;
    let mut faults = Vec::new();
    if markdown.allowed_elements.is_some() && markdown.disallowed_elements.is_some() {
        let error = origin
            .error("markdown.allowed_elements", "it cannot be used with `markdown.disallowed_elements`");
        faults.push(error.with_hint("keep one of the two"));
    }
    if plugins.iter().any(|plugin| plugin.command.is_empty()) {
        faults.push(
            origin.error("plugins", "a command is empty").with_hint("write `command: [program, argument]`"),
        );
    }
    let tags = languages.keys().map(|tag| ("languages", tag)).chain([("language", language)]);
    let names = tags
        .chain(taxonomies.iter().map(|name| ("taxonomies", name)))
        .chain(elements.values().map(|name| ("elements", name)));
    for (key, name) in names.filter(|(_, name)| !is_name(name)) {
        faults.push(
            origin.error(key, format!("`{name}` is not a name")).with_hint("use letters, digits and `-`"),
        );
    }
    for (folder, pattern) in permalinks {
        let names =
            pattern.split(':').skip(1).filter_map(|rest| rest.split(|c: char| !c.is_alphabetic()).next());
        for name in names.filter(|name| !PLACEHOLDERS.contains(name)) {
            let error =
                origin.error(&format!("permalinks.{folder}"), format!("there is no placeholder `:{name}`"));
            faults.push(error.suggesting(
                suggest::nearest(name, PLACEHOLDERS),
                format!("use {}", suggest::list(PLACEHOLDERS)),
            ));
        }
    }
    faults
}

fn is_name(name: &str) -> bool {
    name.starts_with(char::is_alphabetic) && name.chars().all(|c| c.is_alphanumeric() || c == '-' || c == '_')
}
