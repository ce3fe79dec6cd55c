//! The pages that are published at an address which nothing else gives away.

use foldhash::HashSet;

use super::edition::Edition;
use super::model::Site;
use super::page::{Page, PageId, PageKind};
use crate::source::path;

/// Unlists the pages whose addresses would tell an unlisted one's: its translations, and all under it.
///
/// Only a page that says so itself does that. From `defaults`, the key is about the pages that those name.
pub(super) fn spread(pages: &mut [Page], editions: &[Edition]) {
    let says_so = |page: &&Page| {
        page.source.as_ref().is_some_and(|source| source.head.meta.get("unlisted") == Some(&true.into()))
    };
    let unlisted: HashSet<(usize, String)> =
        pages.iter().filter(says_so).map(|page| (page.edition, page.key.clone())).collect();
    if unlisted.is_empty() {
        return;
    }
    for page in pages.iter_mut().filter(|page| page.get("unlisted") != Some(&false.into())) {
        let is_unlisted = |key: &str| {
            [page.edition, editions[page.edition].original]
                .iter()
                .any(|&edition| unlisted.contains(&(edition, key.to_owned())))
        };
        page.is_unlisted |= path::folders_around(&page.key).chain([page.key.as_str()]).any(is_unlisted);
    }
}

impl Site {
    /// Unlists the generated page of each folder that has nothing to list.
    pub(super) fn unlist_empty_folders(&mut self) {
        if !self.pages.iter().any(|page| page.is_unlisted) {
            return;
        }
        let listed = self.pages.iter().filter(|page| page.is_listed());
        let in_use: HashSet<(usize, &str)> = listed
            .flat_map(|page| path::folders_around(&page.key).map(|folder| (page.edition, folder)))
            .collect();
        let is_empty = |&id: &PageId| {
            let page = &self.pages[id];
            let is_generated =
                page.kind == PageKind::Section && page.source.is_none() && !page.key.is_empty();
            is_generated && !in_use.contains(&(page.edition, page.key.as_str()))
        };
        for id in (0..self.pages.len()).filter(is_empty).collect::<Vec<_>>() {
            self.pages[id].is_unlisted = true;
        }
    }

    /// Such a page's name is its secret, and a title travels: into previews of links, and to analytics.
    pub(super) fn title_unlisted_pages(&mut self) {
        for page in self
            .pages
            .iter_mut()
            .filter(|page| page.is_unlisted && page.get("unlisted") == Some(&true.into()))
        {
            if page.text("title").is_none() && !page.has_title_in_content() {
                page.title.clone_from(&self.editions[page.edition].title);
            }
        }
    }

    /// Moves each listed page out of an unlisted section whose address its own does not tell. Breadcrumbs would.
    pub(super) fn leave_unlisted_sections(&mut self) {
        for id in 0..self.pages.len() {
            let tells = |&section: &PageId| self.pages[id].route.starts_with(&self.pages[section].route);
            let is_secret = |section: &PageId| {
                self.pages[*section].is_unlisted && !self.pages[*section].is_redirected && !tells(section)
            };
            let Some(old) = self.pages[id].parent.filter(|it| !self.pages[id].is_unlisted && is_secret(it))
            else {
                continue;
            };
            let open = self.ancestors(id).into_iter().take_while(|section| !is_secret(section)).last();
            self.pages[id].parent = open.or(Some(old));
        }
    }

    /// Whether the page `from` may lead to `to` although no author has linked them.
    pub fn may_lead(&self, from: PageId, to: PageId) -> bool {
        let is_unlisted = |id: PageId| self.pages[id].is_unlisted && !self.pages[id].is_redirected;
        is_unlisted(from) || !is_unlisted(to)
    }
}
