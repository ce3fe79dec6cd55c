//! Files that were meant to replace a theme's, but have another name and so are never used.

use super::survey::Survey;
use crate::components::Catalog;
use crate::diagnostic::{Code, Diagnostic, Location, suggest};
use crate::source::path;

const KINDS: [&str; 5] = [
    "layouts/404.html",
    "layouts/page.html",
    "layouts/section.html",
    "layouts/taxonomy.html",
    "layouts/term.html",
];

pub(super) fn check(survey: &Survey) -> Vec<Diagnostic> {
    let support = &survey.state.inputs.support;
    let can_replace =
        |key: &str| ["layouts/", "elements/", "assets/"].iter().any(|folder| key.starts_with(folder));
    let of_themes =
        support.files.iter().filter(|(key, file)| file.name != **key).map(|(key, _)| key.as_str());
    let replaceable: Vec<&str> =
        of_themes.chain(KINDS.into_iter().filter(|kind| !support.files.contains_key(*kind))).collect();
    let mut found = Vec::new();
    for (key, _) in support.files.iter().filter(|(key, file)| file.name == **key && can_replace(key)) {
        let Some(meant) = meant_by(key, &replaceable) else { continue };
        if is_used(key, survey) {
            continue;
        }
        let warning =
            Diagnostic::warning(Code::UnknownName, "this file is not used, and replaces none of the theme's");
        found.push(warning.at(Location::of_file(key)).suggesting(Some(meant), ""));
    }
    found
}

/// The file beside it whose name it misspells, or else the partial of its name.
fn meant_by<'a>(key: &str, replaceable: &[&'a str]) -> Option<&'a str> {
    let beside = || replaceable.iter().copied().filter(|other| path::parent(other) == path::parent(key));
    let is_same_kind = |other: &&str| path::split_extension(other).1 == path::split_extension(key).1;
    if let Some(name) =
        suggest::slip(path::file_name(key), beside().filter(is_same_kind).map(path::file_name))
    {
        return beside().find(|other| path::file_name(other) == name);
    }
    let partial = format!("layouts/partials/{}", path::file_name(key));
    replaceable.iter().copied().find(|other| key.starts_with("layouts/partial") && *other == partial)
}

fn is_used(key: &str, survey: &Survey) -> bool {
    let (state, name) = (survey.state, key.split_once('/').map_or(key, |(_, name)| name));
    let stem = path::split_extension(name).0;
    let is_layout_of =
        |page: &crate::site::Page| page.text("layout").is_some_and(|layout| layout == stem || layout == name);
    KINDS.contains(&key)
        || Catalog::sources(&state.inputs.support)
            .any(|(_, text)| text.source.text.contains(&format!("{stem}.")))
        || survey.all().any(|template| template.facts.may_use_any)
        || state.site().pages.iter().any(is_layout_of)
        || (key.starts_with("elements/") && crate::tree::names::is_html(&stem.to_lowercase()))
}
