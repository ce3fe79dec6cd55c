//! The files that `hold_back` says are no pages at all. Unlike drafts, they can be included.

use foldhash::HashSet;

use super::edition::Edition;
use super::page::{Page, PageKind};
use super::sources::SUMMARY_FILE;
use super::summary_file;
use crate::config::{Config, Either, HoldBack, NavEntry};
use crate::source::{Content, path};

pub(super) fn remove(pages: &mut Vec<Page>, config: &Config, content: &Content, editions: &[Edition]) {
    if config.settings.hold_back.contains(&HoldBack::InBundles) {
        let is_bundle = |page: &&Page| page.is_index && page.kind == PageKind::Page;
        let bundles: HashSet<String> = pages.iter().filter(is_bundle).map(|page| page.key.clone()).collect();
        pages.retain(|page| !folders_around(&page.key).any(|folder| bundles.contains(folder)));
    }
    if config.settings.hold_back.contains(&HoldBack::OutsideNav) {
        let named: Vec<HashSet<String>> = editions.iter().map(|edition| named_in(edition, content)).collect();
        pages.retain(|page| {
            let (named, edition) = (&named[page.edition], &editions[page.edition]);
            let own = page.source.as_ref().and_then(|source| path::below(&edition.folder, &source.path));
            let own = own.map(|own| path::split_extension(path::below(&edition.code, own).unwrap_or(own)).0);
            own.into_iter()
                .chain([page.key.as_str()])
                .chain(folders_around(&page.key))
                .any(|path| named.contains(path))
        });
    }
}

/// Without the top.
fn folders_around(key: &str) -> impl Iterator<Item = &str> {
    key.match_indices('/').map(|(end, _)| &key[..end])
}

/// The paths that an edition's sidebars name, without their extensions.
fn named_in(edition: &Edition, content: &Content) -> HashSet<String> {
    let mut waiting: Vec<NavEntry> = match &edition.nav_setting {
        Either::Short(entries) => entries.clone(),
        Either::Map(parts) => parts.values().flatten().cloned().collect(),
    };
    let summary_in =
        |folder: &str| content.text(&path::join(&edition.folder, &path::join(folder, SUMMARY_FILE)));
    waiting.extend(summary_in(&edition.code).or(summary_in("")).into_iter().flat_map(summary_file::entries));
    let mut named = HashSet::default();
    while let Some(entry) = waiting.pop() {
        let (typed, inner) = match entry {
            Either::Short(typed) => (Some(typed), Vec::new()),
            Either::Map(fields) => (fields.page, fields.pages),
        };
        if let Some(typed) = typed {
            let typed = path::join("", path::nfc(&typed).trim_end_matches('*'));
            named.insert(if path::is_markdown(&typed) {
                path::split_extension(&typed).0.to_owned()
            } else {
                typed
            });
        }
        waiting.extend(inner);
    }
    named
}
