//! The files that `hold_back` says are no pages at all. Unlike drafts, they can be included.

use foldhash::HashSet;

use super::edition::Edition;
use super::page::{Page, PageKind};
use super::sources::SUMMARY_FILE;
use super::summary_file;
use crate::config::{Config, Either, HoldBack, NavEntry};
use crate::source::publication::says_draft;
use crate::source::{Content, path};

pub(super) fn remove(pages: &mut Vec<Page>, config: &Config, content: &Content, editions: &[Edition]) {
    let is_subject = |page: &Page, rule| {
        let Some(source) = &page.source else { return false };
        // A draft goes later, and takes its files along.
        config.holds_back(rule, &content.entries[source.index].file.name)
            && says_draft(&source.head.meta) != Some(true)
    };
    if config.settings.hold_back.contains(&HoldBack::InBundles) {
        let is_bundle = |page: &&Page| page.is_index && page.kind == PageKind::Page;
        let bundles: HashSet<String> = pages.iter().filter(is_bundle).map(|page| page.key.clone()).collect();
        pages.retain(|page| {
            !path::folders_around(&page.key).any(|folder| bundles.contains(folder))
                || !is_subject(page, HoldBack::InBundles)
        });
    }
    if config.settings.hold_back.contains(&HoldBack::OutsideNav) {
        let named: Vec<Named> = editions.iter().map(|edition| Named::by(edition, content, config)).collect();
        pages.retain(|page| {
            page.key == "404"
                || named[page.edition].has(page, &editions[page.edition])
                || !is_subject(page, HoldBack::OutsideNav)
        });
    }
}

/// What an edition's sidebars name.
#[derive(Default)]
struct Named {
    /// Without their extensions.
    files: HashSet<String>,
    /// Each stands for all in it.
    folders: HashSet<String>,
}

impl Named {
    fn by(edition: &Edition, content: &Content, config: &Config) -> Self {
        let mut named = Self::default();
        match &edition.nav_setting {
            Either::Short(entries) => named.add("", entries),
            Either::Map(parts) => parts.values().for_each(|entries| named.add("", entries)),
        }
        let summary_in = |folder: &str| {
            let text = content.text(&path::join(&edition.folder, &path::join(folder, SUMMARY_FILE)))?;
            Some(summary_file::entries(text))
        };
        named.add("", &summary_in(&edition.code).or_else(|| summary_in("")).unwrap_or_default());
        // Another tool's book may be only a part of the content.
        for book in config.imported.folders.iter().filter_map(|folder| config.in_content(folder)) {
            named.add(&book, &summary_in(&book).filter(|_| !book.is_empty()).unwrap_or_default());
        }
        named
    }

    fn add(&mut self, folder: &str, entries: &[NavEntry]) {
        let mut waiting: Vec<&NavEntry> = entries.iter().collect();
        while let Some(entry) = waiting.pop() {
            let typed = match entry {
                Either::Short(typed) => typed,
                Either::Map(fields) => {
                    waiting.extend(&fields.pages);
                    let Some(typed) = &fields.page else { continue };
                    typed
                }
            };
            let typed = path::join(folder, path::nfc(typed).trim_end_matches('*'));
            if path::is_markdown(&typed) {
                self.files.insert(path::split_extension(&typed).0.to_owned());
            } else {
                self.folders.insert(typed);
            }
        }
    }

    fn has(&self, page: &Page, edition: &Edition) -> bool {
        let own = page.source.as_ref().and_then(|source| path::below(&edition.folder, &source.path));
        let own = own.map(|own| path::split_extension(path::below(&edition.code, own).unwrap_or(own)).0);
        // A translation such as `a.de.md` has its original's key.
        let mut names = own.into_iter().chain((!page.is_index).then_some(page.key.as_str()));
        names.any(|name| self.files.contains(name) || self.folders.contains(name))
            || path::folders_around(&page.key).chain([&*page.key]).any(|folder| self.folders.contains(folder))
    }
}
