//! Gathers a build's diagnostics, and puts them in their final form.

use std::sync::Arc;

use crate::config::SETTINGS_FILE;
use crate::diagnostic::{self, Code, Diagnostic, Location, Severity};
use crate::render::{Effects, Inputs, SiteState};
use crate::site::PageId;

/// What is wrong with the site as a whole, before any page is looked at.
pub(super) fn of_site(
    Inputs { content, support, setup, templates, data, site, .. }: &Inputs,
) -> impl Iterator<Item = &Diagnostic> {
    let lists: [&[Diagnostic]; 6] = [
        &content.diagnostics,
        &support.diagnostics,
        &setup.diagnostics,
        &templates.diagnostics,
        &data.diagnostics,
        &site.diagnostics,
    ];
    let encodings = support.files.values().filter_map(|file| file.text.as_ref()?.warning.as_ref());
    lists.into_iter().flatten().chain(encodings)
}

/// What is wrong with a page's file and front matter.
pub(super) fn of_page(state: &SiteState, id: PageId) -> impl Iterator<Item = &Diagnostic> {
    // The model may be older than the file, whose head then has the present text to point into.
    let source = state.site().pages[id].source.as_ref();
    let head = source.map(|source| state.inputs.heads[source.index].as_ref().unwrap_or(&source.head));
    let encoding = state.text(id).and_then(|text| text.warning.as_ref());
    head.into_iter().flat_map(|head| &head.diagnostics).chain(encoding)
}

/// All that is known to be wrong before any page is rendered.
pub(crate) fn of_inputs(state: &SiteState) -> Vec<Diagnostic> {
    let of_pages = (0..state.site().pages.len()).flat_map(|id| of_page(state, id));
    let mut all: Vec<Diagnostic> = of_site(&state.inputs)
        .chain(of_pages)
        .cloned()
        .chain(wrong_folder(state))
        .chain(unread_robots(state))
        .collect();
    super::summary::excuse(&mut all, state.config());
    all
}

fn unread_robots(state: &SiteState) -> Option<Diagnostic> {
    let config = state.config();
    let is_ours =
        config.settings.sitemap && config.plan.is_some() && state.site().file_at("/robots.txt").is_none();
    if !is_ours || !config.base_url.is_absolute() || config.base_url.path().is_empty() {
        return None;
    }
    let message =
        format!("crawlers read `robots.txt` only at the top of a host, not in `{}/`", config.base_url.path());
    let hint = format!(
        "name `{}` in the host's own, or give it to search engines",
        config.base_url.permalink("/sitemap.xml")
    );
    Some(Diagnostic::advice(Code::Settings, message).at(config.place("base_url")).with_hint(hint))
}

/// Any folder builds, so only a hint can tell the author that another one was meant.
fn wrong_folder(state: &SiteState) -> Option<Diagnostic> {
    let plan = state.config().plan.as_ref()?;
    let inside = state
        .inputs
        .content
        .entries
        .iter()
        .filter_map(|entry| entry.path.strip_suffix(SETTINGS_FILE)?.strip_suffix('/'));
    let has_settings = |folder: &&str| plan.root.exists(&format!("{folder}/{SETTINGS_FILE}"));
    let site =
        if plan.templates.is_none() { std::iter::once("..").chain(inside).find(has_settings) } else { None };
    let (message, hint) = match site {
        Some(folder) => (
            format!("this folder has no settings, but `{folder}` is a site"),
            format!("if you meant that one, name it: `marquetry build {folder}`"),
        ),
        None if state.site().source_paths().next().is_none() => (
            "there is no page here".into(),
            "name a folder of markdown, or start a site with `marquetry new DIR`".into(),
        ),
        None => return None,
    };
    Some(Diagnostic::advice(Code::Usage, message).with_hint(hint))
}

/// What is left of a job that panicked.
pub(super) fn crash(state: &Arc<SiteState>, id: PageId) -> Effects {
    let error = Diagnostic::error(
        Code::Internal,
        format!("Marquetry failed while rendering `{}`", state.site().pages[id].route),
    );
    let error = error.at(start_of(state, id)).with_hint("this is a bug; please report it with this page");
    Effects { diagnostics: vec![error], ..Effects::default() }
}

pub(super) fn start_of(state: &SiteState, id: PageId) -> Option<Location> {
    Some(state.text(id)?.source.at(0..0))
}

/// Gives a reused result the present text of its files. One from the cache has none, and another may point
/// at the start of a page whose text has changed since.
pub(super) fn show_present_text(diagnostic: &mut Diagnostic, state: &SiteState) {
    for place in diagnostic.places_mut() {
        if place.lacks_text() {
            *place = match state.source(place.file()) {
                Some(source) => source.at(place.range.clone()),
                None => Location::of_file(place.file()),
            };
        } else if place.range == (0..0)
            && let Some(source) = state.page_source(place.file())
        {
            place.source = source;
        }
    }
}

/// Puts diagnostics in their final order, with just one hint about dialects.
pub(crate) fn settle(diagnostics: &mut Vec<Diagnostic>, strict: bool) {
    diagnostic::settle(diagnostics, strict);
    let mut has_hinted = false;
    diagnostics.retain(|found| {
        (found.code(), found.severity()) != (Code::Dialect, Severity::Hint)
            || !std::mem::replace(&mut has_hinted, true)
    });
}
