//! Makes each language's sidebar: from the setting `nav`, from `SUMMARY.md`, or else from the folders.

use super::model::{Site, Target};
use super::nav::Nav;
use super::page::{PageId, PageKind};
use super::sources::{SUMMARY_FILE, Sources};
use super::summary_file;
use crate::config::{Config, NavEntry};
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::source::path;
use crate::url;

/// A sidebar that is being filled.
struct Sidebar<'a> {
    site: &'a Site,
    nav: Nav,
    edition: usize,
    /// The folder that paths count from.
    folder: &'a str,
    config: &'a Config,
    diagnostics: Vec<Diagnostic>,
    /// The titles that entries give to pages.
    titles: Vec<(PageId, String)>,
}

impl Sidebar<'_> {
    fn add_page(&mut self, parent: usize, id: PageId, title: Option<&str>) -> usize {
        let page = &self.site.pages[id];
        self.nav.add(parent, title.unwrap_or(page.label()), self.config.base_url.href(&page.route), Some(id))
    }

    /// Adds what a section holds, with its folders and its pages in one order.
    fn add_contents(&mut self, parent: usize, section: PageId) {
        let pages = &self.site.pages;
        let mut children = [pages[section].pages.as_slice(), &pages[section].sections].concat();
        if !pages[section].sections.is_empty() {
            children.sort_by(|&a, &b| pages[a].by_order(&pages[b]));
        }
        for id in children {
            let entry = self.add_page(parent, id, None);
            self.add_contents(entry, id);
        }
    }

    fn add_entries(&mut self, parent: usize, entries: &[NavEntry]) {
        for entry in entries {
            let (title, page, href, pages) = match entry {
                NavEntry::Path(path) => (None, Some(path), None, &[][..]),
                NavEntry::Titled { title, page, url, pages } => {
                    (title.as_deref(), page.as_ref(), url.as_deref(), pages.as_slice())
                }
            };
            let found = page.and_then(|path| self.find(path));
            let added = match (found, title) {
                (Some(id), _) => self.add_page(parent, id, title),
                (None, Some(title)) => self.nav.add(
                    parent,
                    title,
                    href.map(|href| self.typed_href(href)).unwrap_or_default(),
                    None,
                ),
                (None, None) => parent,
            };
            self.titles.extend(found.zip(title.map(str::to_owned)));
            // A folder's path stands for all that is in it.
            match found.filter(|_| pages.is_empty() && !page.is_some_and(|path| path::is_markdown(path))) {
                Some(section) => self.add_contents(added, section),
                None => self.add_entries(added, pages),
            }
        }
    }

    fn typed_href(&self, href: &str) -> String {
        if url::is_absolute(href) {
            href.to_owned()
        } else {
            format!("{}/{}", self.config.base_url.path(), href.trim_start_matches('/'))
        }
    }

    fn find(&mut self, typed: &str) -> Option<PageId> {
        let path = path::join(self.folder, &path::nfc(typed));
        let in_language = path::join(&self.site.editions[self.edition].language, &path);
        let Some(Target::Page(id)) =
            self.site.find_source(&path).or_else(|| self.site.find_source(&in_language))
        else {
            let warning = Diagnostic::warning(
                Code::BrokenLink,
                format!("the sidebar names `{typed}`, which is not a page"),
            )
            .at(self.config.place_of_text(typed).or_else(|| self.config.place("nav")));
            self.diagnostics.push(warning.suggesting(
                suggest::nearest(&path, self.site.source_paths().flat_map(|path| [path, path::parent(path)])),
                "give a path in the content folder",
            ));
            return None;
        };
        Some(self.site.translated(id, self.edition))
    }
}

impl Site {
    pub(super) fn build_navigation(&mut self, sources: &Sources) {
        for edition in 0..self.editions.len() {
            let own = &self.editions[edition];
            let summary_in =
                |folder| Some((folder, sources.content.text(&path::join(folder, SUMMARY_FILE))?));
            let summary =
                summary_in(&own.language).or_else(|| summary_in("")).filter(|_| own.nav_setting.is_empty());
            let has_summary = summary.is_some();
            let mut sidebar = Sidebar {
                site: self,
                nav: Nav::new(sources.config.base_url.href(&self.pages[own.root].route)),
                edition,
                folder: summary.map_or("", |(folder, _)| folder),
                config: sources.config,
                diagnostics: Vec::new(),
                titles: Vec::new(),
            };
            let entries =
                summary.map_or_else(|| own.nav_setting.clone(), |(_, text)| summary_file::entries(text));
            if entries.is_empty() {
                if self.pages[own.root].source.is_some() {
                    sidebar.add_page(0, own.root, None);
                }
                sidebar.add_contents(0, own.root);
            }
            sidebar.add_entries(0, &entries);
            let Sidebar { nav, diagnostics, titles, .. } = sidebar;
            // The summary is a page too, and the link check reports its broken links at their lines.
            self.diagnostics.extend(diagnostics.into_iter().filter(|_| !has_summary));
            for (id, title) in titles {
                let page = &mut self.pages[id];
                if page.text("title").is_none() && !page.has_title_in_content() {
                    page.title = title;
                }
            }
            self.link_neighbours(edition, &nav, !entries.is_empty());
            self.editions[edition].nav = nav;
        }
    }

    /// Sets `previous` and `next`: by the sidebar if the site gives one, else within each section.
    fn link_neighbours(&mut self, edition: usize, nav: &Nav, is_given: bool) {
        let sections =
            self.pages.iter().filter(|page| page.kind == PageKind::Section && page.edition == edition);
        let runs: Vec<Vec<PageId>> = if is_given {
            vec![nav.pages().collect()]
        } else {
            sections.map(|section| section.pages.clone()).collect()
        };
        for pair in runs.iter().flat_map(|run| run.windows(2)) {
            self.pages[pair[0]].next = Some(pair[1]);
            self.pages[pair[1]].previous = Some(pair[0]);
        }
    }
}
