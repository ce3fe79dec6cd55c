//! Which of the site's own files are copied, and as what.

use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::media;
use super::outputs::Payload;
use crate::assets::{Source, sass};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::render::SiteState;
use crate::site::{FileOrigin, Page};
use crate::source::publication::{self, Belongings};
use crate::source::{File, FileFinder, Root, path};
use crate::transform::sanitize::active_file::may_run_script;

/// The files that a browser follows to others.
const DOCUMENTS: [&str; 6] = ["css", "gltf", "htm", "html", "m3u8", "svg"];
/// Those that may name others, for a script to follow.
const DATA: [&str; 7] = ["json", "mpd", "mtl", "obj", "vtt", "webmanifest", "xml"];
/// Those that can put a path together.
const SCRIPTS: [&str; 4] = ["htm", "html", "js", "mjs"];

fn copies_all(state: &SiteState) -> bool {
    state.config().plan.as_ref().is_some_and(|plan| plan.copies_all)
}

/// The files that are published whether or not a page uses them, by their indexes.
pub(super) fn unasked(state: &SiteState, diagnostics: &mut Vec<Diagnostic>) -> Vec<usize> {
    let (site, inputs) = (state.site(), &state.inputs);
    let of_drafts = match &state.config().plan {
        Some(plan) if copies_all(state) || !site.drafts.is_empty() => {
            Belongings::find(plan, &inputs.content, &inputs.support, &site.drafts, || references(state))
        }
        _ => Belongings::default(),
    };
    let mut indexes = Vec::new();
    for (index, copied) in site.files.iter().enumerate() {
        let Some(file) = state.file(index) else { continue };
        let is_static = matches!(copied.origin, FileOrigin::Static(_));
        if is_static && of_drafts.has(&file.name) {
            let hint =
                Diagnostic::advice(Code::Draft, "this file is published, although only drafts name it")
                    .with_hint("`static/` is copied whole; a file beside its draft is held back with it");
            diagnostics.push(hint.at(Location::of_file(&file.name)));
        }
        if is_static || (copies_all(state) && !of_drafts.has(&file.name) && !must_be_used(state, index)) {
            indexes.push(index);
        }
    }
    indexes
}

/// Each published page's file, with the values of its front matter and the tags of its body.
///
/// Its source would not do: a comment or a sentence that mentions a file does not refer to it.
fn references(state: &SiteState) -> Vec<(&str, String)> {
    let of_page = |(id, page): (usize, &Page)| {
        let mut text = serde_json::to_string(page.meta()?).ok()?;
        let tags = state.body(id).into_iter().flat_map(|body| body.html().split('<').skip(1));
        text.extend(
            tags.filter(|tag| !tag.starts_with('!'))
                .flat_map(|tag| ["\n", tag.split('>').next().unwrap_or(tag)]),
        );
        Some((&*state.text(id)?.source.name, text))
    };
    state.site().pages.iter().enumerate().filter_map(of_page).collect()
}

/// Whether a file of the content is published only if something refers to it, even where all others are.
fn must_be_used(state: &SiteState, index: usize) -> bool {
    let name = state.file(index).map_or("", |file| &file.name);
    is_ignored_by_git(state, index)
        || state.config().imported.copies_only_used.iter().any(|folder| path::below(folder, name).is_some())
}

fn is_ignored_by_git(state: &SiteState, index: usize) -> bool {
    matches!(state.site().files[index].origin, FileOrigin::Content(entry) if state.inputs.content.entries[entry].is_ignored_by_git)
}

/// The hint for the files that would have been copied, if git did not ignore them.
pub(super) fn left_to_git(state: &SiteState, is_published: impl Fn(&str) -> bool) -> Option<Diagnostic> {
    let files = &state.site().files;
    let is_left = |&index: &usize| is_ignored_by_git(state, index) && !is_published(&files[index].route);
    let left = (0..files.len()).filter(|_| copies_all(state)).filter(is_left);
    let names: Vec<String> = left.filter_map(|index| Some(state.file(index)?.name.clone())).collect();
    let what = match names.len() {
        1 => "1 file that no page uses is".to_owned(),
        count => format!("{count} files that no page uses are"),
    };
    publication::left_to_git(&what, &names)
}

pub(super) const WITHHELD: &str =
    "this file is not published, because it can run script and `markdown.html` is not `allow`";

/// Whether a file of the content is kept from readers, because its author may not run script.
pub(super) fn is_withheld(state: &SiteState, index: usize) -> bool {
    let is_untrusted = |file: &File| !state.config().markdown_for(&file.name).html.is_trusted();
    matches!(state.site().files[index].origin, FileOrigin::Content(_))
        && state.file(index).is_some_and(|file| may_run_script(file) && is_untrusted(file))
}

pub(super) fn payload(state: &SiteState, index: usize, file: &Arc<File>) -> Result<Payload, Diagnostic> {
    // Those of `static/` were left out when it was read.
    if let (FileOrigin::Content(_), Some(plan), Some(place)) =
        (&state.site().files[index].origin, &state.config().plan, file.disk_path())
        && let Some(secret) = plan.root.secret_at(place)
    {
        return Err(secret.report(&file.name, true));
    }
    if is_withheld(state, index) {
        return Err(Diagnostic::warning(Code::UnsafeHtml, WITHHELD)
            .at(Location::of_file(&file.name))
            .with_hint("if you trust it, move it to `static/`, or allow its path in `overrides`"));
    }
    if let Some(warning) = media::held_back(state, file) {
        return Err(warning);
    }
    let hides_location = !state.config().settings.images.keep_location;
    Ok(match (&state.site().files[index].origin, file.disk_path()) {
        (FileOrigin::Static(key), _) if file.text.is_some() => Payload::Bytes(
            sass::compile(state.workshop(), &Source { key: Some(key.clone()), file: file.clone() })?.into(),
        ),
        (_, Some(path)) if hides_location => Payload::WithoutLocation(path.to_owned()),
        (_, Some(path)) => Payload::Copy(path.to_owned()),
        (_, None) => Payload::Bytes(file.bytes().unwrap_or_default().into()),
    })
}

/// The files that the `copied` ones lead to, each with the route that their path gives.
///
/// That is not always the file's own, because the folders of the content get slugs.
pub(super) fn named_by(state: &SiteState, copied: &[usize]) -> Vec<(usize, String)> {
    let site = state.site();
    let is_content = |&index: &usize| matches!(site.files[index].origin, FileOrigin::Content(_));
    let name_of = |index: usize| state.file(index).map_or("", |file| &file.name);
    let by_name: HashMap<&str, usize> =
        (0..site.files.len()).filter(is_content).map(|index| (name_of(index), index)).collect();
    let is_renamed = |&index: &usize| !name_of(index).ends_with(&site.files[index].route);
    let has_waiting = by_name.values().any(|&index| must_be_used(state, index));
    if copies_all(state) && !has_waiting && !by_name.values().any(is_renamed) {
        return Vec::new();
    }
    let published: HashSet<usize> = copied.iter().copied().collect();
    let mut names: Vec<&str> = by_name.keys().copied().collect();
    names.sort_unstable();
    let finder = FileFinder::new(names.iter().copied(), &[state.config().content_folder()]);
    let mut found: Vec<(usize, String)> = copied
        .iter()
        .copied()
        .filter(|index| has_waiting || is_content(index))
        .map(|index| (index, site.files[index].route.clone()))
        .collect();
    let (mut seen, known, mut next): (HashSet<_>, _, _) = (found.iter().cloned().collect(), found.len(), 0);
    while let Some((index, route)) = found.get(next).cloned() {
        next += 1;
        let (name, folder) = (name_of(index), path::parent(name_of(index)));
        let mut named = Vec::new();
        let has_any = |extensions: &[&str]| path::has_extension(name, extensions);
        if has_any(&DOCUMENTS) || (copies_all(state) && (has_any(&DATA) || has_any(&SCRIPTS))) {
            let text = state.file(index).and_then(|file| Root::read_text(file.disk_path()?, name).ok());
            for mention in text.iter().flat_map(|decoded| finder.find(name, &decoded.source.text)) {
                let other = by_name[mention.file];
                if mention.is_relative && is_content(&index) {
                    named.push(mention.file);
                } else if must_be_used(state, other) && seen.insert((other, site.files[other].route.clone()))
                {
                    found.push((other, site.files[other].route.clone()));
                }
            }
        }
        // At the top of the content, that would be every file of the site.
        if has_any(&SCRIPTS)
            && is_content(&index)
            && !state.config().plan.iter().flat_map(|plan| &plan.mounts).any(|mount| mount.folder == folder)
        {
            let below =
                |other: &&&str| path::below(folder, other).is_some() && published.contains(&by_name[**other]);
            named.extend(names.iter().filter(below));
        }
        for other in named {
            let place = path::join(path::parent(&route), &path::relative(folder, other));
            let wanted = (by_name[other], format!("/{place}"));
            let is_allowed =
                !copies_all(state) || published.contains(&wanted.0) || must_be_used(state, wanted.0);
            if is_allowed && !path::climbs_out(&place) && seen.insert(wanted.clone()) {
                found.push(wanted);
            }
        }
    }
    found.split_off(known)
}
