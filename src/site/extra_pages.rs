//! The archive, the pages for printing, and the menu that leads to what a list of posts leaves out.

use foldhash::HashMap;

use super::model::Site;
use super::page::{Page, PageId, PageKind};
use super::routes::Owners;
use super::sources::Sources;
use crate::config::UrlStyle;
use crate::source::path;

/// More do not fit a header.
const MENU_ENTRIES: usize = 6;

impl Site {
    pub(super) fn add_extra_pages(&mut self, sources: &Sources, owners: &mut Owners) {
        let settings = &sources.config.settings;
        let ending = if settings.urls.style == UrlStyle::Html { ".html" } else { "/" };
        for edition in 0..self.editions.len() {
            let root = self.editions[edition].root;
            let mut archive = None;
            if settings.archive && sources.has_layout(PageKind::Archive) && self.lacks_archive(root) {
                archive = self.add_under(root, PageKind::Archive, ending, owners);
            }
            if settings.print && sources.has_layout(PageKind::Print) {
                for section in [vec![root], self.pages[root].sections.clone()].concat() {
                    let Page { pages, sections, .. } = &self.pages[section];
                    // The whole site is printed only if it has pages of its own at the top.
                    if pages.len() + if section == root { 0 } else { sections.len() } >= 2 {
                        self.pages[section].print = self.add_under(section, PageKind::Print, ending, owners);
                    }
                }
            }
            self.editions[edition].menu = self.menu(edition, archive);
        }
    }

    fn lacks_archive(&self, root: PageId) -> bool {
        let mut pages = self.edition(root).pages.iter();
        !self.posts(root).is_empty() && pages.all(|&id| self.pages[id].text("layout") != Some("archive"))
    }

    /// A page that is named by its kind, unless the site has one of its own there.
    fn add_under(
        &mut self,
        section: PageId,
        kind: PageKind,
        ending: &str,
        owners: &mut Owners,
    ) -> Option<PageId> {
        let (parent, id) = (&self.pages[section], self.pages.len());
        let route = format!(
            "{}/{}{ending}",
            parent.route.trim_end_matches(".html").trim_end_matches('/'),
            kind.name()
        );
        if owners.get(&route).is_some() {
            return None;
        }
        self.pages.push(Page {
            kind,
            edition: parent.edition,
            key: path::join(&parent.key, kind.name()),
            route: owners.take_or_vary(&route, "", id),
            title: parent.title.clone(),
            parent: Some(section),
            is_unlisted: kind == PageKind::Print,
            ..Page::default()
        });
        Some(id)
    }

    fn menu(&self, edition: usize, archive: Option<PageId>) -> Vec<PageId> {
        let Self { pages, editions, .. } = self;
        let root = editions[edition].root;
        // A section that holds every post would only repeat the home page.
        let repeats_home = |id: PageId| {
            pages[id].kind == PageKind::Section
                && !self.posts(id).is_empty()
                && self.posts(id).len() == self.posts(root).len()
        };
        let mut own: Vec<PageId> = [pages[root].sections.as_slice(), &pages[root].pages].concat();
        own.retain(|&id| pages[id].date.is_none() && !pages[id].is_redirected && !repeats_home(id));
        let first_term =
            editions[edition].taxonomies.iter().find_map(|taxonomy| taxonomy.terms.first()?.page);
        let overview = first_term.and_then(|id| pages[id].parent).filter(|&id| id != root);
        let generated: Vec<PageId> = archive.into_iter().chain(overview).collect();
        own.truncate(MENU_ENTRIES - generated.len());
        [own, generated].concat()
    }

    /// Gives each page for printing its pages, in the order of their sidebars.
    pub(super) fn fill_print_pages(&mut self) {
        let printed: Vec<PageId> =
            (0..self.pages.len()).filter(|&id| self.pages[id].kind == PageKind::Print).collect();
        for print in printed {
            let (section, edition) = (self.pages[print].parent, self.edition(print));
            let is_under = |&id: &PageId| {
                std::iter::successors(Some(id), |&id| self.pages[id].parent).any(|id| Some(id) == section)
            };
            let mut pages: Vec<PageId> = edition.pages.iter().copied().filter(is_under).collect();
            let mut places = HashMap::default();
            for (index, sidebar) in edition.sidebars.iter().enumerate() {
                let own = sidebar.pages().filter(|&id| self.pages[id].sidebar == index);
                for (place, id) in own.enumerate() {
                    places.entry(id).or_insert((index, place));
                }
            }
            pages.sort_by_key(|id| places.get(id).copied().unwrap_or((usize::MAX, 0)));
            // A section's page comes after the whole site's, and so wins.
            for &id in &pages {
                self.pages[id].print = Some(print);
            }
            self.pages[print].pages = pages;
        }
    }
}
