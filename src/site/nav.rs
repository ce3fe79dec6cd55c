//! The sidebar's tree, and the part of it that one page shows.

use foldhash::HashMap;

use super::sources::Sources;
use super::{PageId, PageKind, Site, Target, summary_file};
use crate::config::{Config, NavEntry};
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::source::path;
use crate::url;

/// A sidebar with no more entries than this is shown whole on every page.
const WHOLE_SIDEBAR: usize = 120;
/// In a larger one, how many entries of one list are shown at most.
const WINDOW: usize = 24;

#[derive(Debug, Default)]
struct Entry {
    title: String,
    /// Root-relative or absolute; empty for a mere heading.
    href: String,
    page: Option<PageId>,
    parent: usize,
    /// Its place among its parent's children.
    place: usize,
    children: Vec<usize>,
}

#[derive(Debug, Default)]
pub(crate) struct Nav {
    /// In reading order. The first is the top, which is not shown.
    entries: Vec<Entry>,
    by_page: HashMap<PageId, usize>,
}

/// An entry as one page's sidebar shows it.
#[derive(Debug)]
pub(crate) struct NavItem<'a> {
    pub title: &'a str,
    pub href: &'a str,
    pub is_current: bool,
    /// Whether the current page is this one or lies under it.
    pub is_open: bool,
    /// Whether it has entries under it, shown or not.
    pub is_group: bool,
    /// If not 0, this item stands for so many entries that are left out.
    pub hidden: usize,
    pub children: Vec<NavItem<'a>>,
}

impl Nav {
    fn add(&mut self, parent: usize, title: &str, href: String, page: Option<PageId>) -> usize {
        let index = self.entries.len();
        let place = self.entries[parent].children.len();
        self.entries[parent].children.push(index);
        self.entries.push(Entry { title: title.to_owned(), href, page, parent, place, children: Vec::new() });
        if let Some(page) = page {
            self.by_page.entry(page).or_insert(index);
        }
        index
    }

    /// The pages in reading order.
    pub fn pages(&self) -> impl Iterator<Item = PageId> {
        self.entries.iter().filter_map(|entry| entry.page)
    }

    /// The pages before and after one in reading order.
    pub fn neighbours(&self, page: PageId) -> (Option<PageId>, Option<PageId>) {
        let Some(&index) = self.by_page.get(&page) else { return (None, None) };
        let other = |entry: &Entry| entry.page.filter(|&other| other != page);
        (self.entries[..index].iter().rev().find_map(other), self.entries[index + 1..].iter().find_map(other))
    }

    /// The sidebar of a page. Its size does not grow with the site's.
    pub fn view(&self, page: PageId) -> Vec<NavItem<'_>> {
        let current = self.by_page.get(&page).copied();
        let trail: Vec<usize> = std::iter::successors(current, |&index| {
            Some(self.entries[index].parent).filter(|&parent| parent > 0)
        })
        .collect();
        if self.entries.is_empty() { Vec::new() } else { self.items(0, &trail) }
    }

    /// The items under `parent`, where `trail` leads from the current entry up.
    fn items(&self, parent: usize, trail: &[usize]) -> Vec<NavItem<'_>> {
        let children = &self.entries[parent].children;
        let is_whole = self.entries.len() <= WHOLE_SIDEBAR;
        let centre = trail
            .iter()
            .map(|&index| &self.entries[index])
            .find(|entry| entry.parent == parent)
            .map_or(0, |entry| entry.place);
        let shown = if is_whole || children.len() <= WINDOW + WINDOW / 2 {
            0..children.len()
        } else {
            let start = centre.saturating_sub(WINDOW / 2).min(children.len() - WINDOW);
            start..start + WINDOW
        };
        let item = |&index: &usize| {
            let (entry, is_open) = (&self.entries[index], trail.contains(&index));
            let shows_children = is_whole || is_open;
            NavItem {
                title: &entry.title,
                href: if shows_children { &entry.href } else { self.first_href(index) },
                is_current: trail.first() == Some(&index),
                is_open,
                is_group: !entry.children.is_empty(),
                hidden: 0,
                children: if shows_children { self.items(index, trail) } else { Vec::new() },
            }
        };
        let more = |left_out: &[usize], nearest: Option<&usize>| {
            let listing = &self.entries[parent].href;
            let href = if listing.is_empty() { self.first_href(*nearest?) } else { listing };
            nearest.map(|_| NavItem {
                title: "…",
                href,
                is_current: false,
                is_open: false,
                is_group: false,
                hidden: left_out.len(),
                children: Vec::new(),
            })
        };
        let (before, after) = (&children[..shown.start], &children[shown.end..]);
        more(before, before.last())
            .into_iter()
            .chain(children[shown].iter().map(item))
            .chain(more(after, after.first()))
            .collect()
    }

    /// Where an entry leads, or else the first one under it.
    fn first_href(&self, index: usize) -> &str {
        let firsts = std::iter::successors(Some(&self.entries[index]), |entry| {
            entry.children.first().map(|&child| &self.entries[child])
        });
        firsts.map(|entry| entry.href.as_str()).find(|href| !href.is_empty()).unwrap_or_default()
    }
}

struct NavBuilder<'a> {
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

impl NavBuilder<'_> {
    fn add_page(&mut self, parent: usize, id: PageId, title: Option<&str>) -> usize {
        let page = &self.site.pages[id];
        self.nav.add(parent, title.unwrap_or(page.label()), self.config.base_url.href(&page.route), Some(id))
    }

    /// Adds what a section holds, with its folders and its pages in one order.
    fn add_contents(&mut self, parent: usize, section: PageId) {
        let pages = &self.site.pages;
        let mut children = [pages[section].pages.as_slice(), &pages[section].sections].concat();
        children.sort_by(|&a, &b| pages[a].by_order(&pages[b]));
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
            let summary_in = |folder| {
                Some((folder, sources.snapshot.content_text(&path::join(folder, summary_file::NAME))?))
            };
            let summary =
                summary_in(&own.language).or_else(|| summary_in("")).filter(|_| own.nav_setting.is_empty());
            let has_summary = summary.is_some();
            let top =
                Entry { href: sources.config.base_url.href(&self.pages[own.root].route), ..Entry::default() };
            let mut builder = NavBuilder {
                site: self,

                nav: Nav { entries: vec![top], by_page: HashMap::default() },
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
                    builder.add_page(0, own.root, None);
                }
                builder.add_contents(0, own.root);
            }
            builder.add_entries(0, &entries);
            let NavBuilder { nav, diagnostics, titles, .. } = builder;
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
