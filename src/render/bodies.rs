//! Every page's rendered body, and what follows from them together.

use std::sync::{Arc, OnceLock};

use super::results::Body;
use crate::shared_list::SharedList;
use crate::site::{PageId, Site};
use crate::transform::Link;

/// For each page, those that link to it.
pub(super) type Backlinks = Vec<Vec<PageId>>;

/// A copy is cheap, and so is replacing one body in it.
#[derive(Clone)]
pub(crate) struct Bodies {
    /// In the order of the site's pages.
    all: SharedList<Arc<Body>>,
    backlinks: Arc<OnceLock<Backlinks>>,
}

impl Bodies {
    pub fn new(all: impl IntoIterator<Item = Arc<Body>>) -> Self {
        Self { all: all.into_iter().collect(), backlinks: Arc::default() }
    }

    pub fn get(&self, id: PageId) -> &Arc<Body> {
        &self.all[id]
    }

    pub fn iter(&self) -> impl Iterator<Item = &Arc<Body>> {
        self.all.iter()
    }

    /// Gives a page of the same model another body.
    pub fn replace(&mut self, id: PageId, body: Arc<Body>) {
        fn routes(body: &Body) -> impl Iterator<Item = &Option<String>> {
            body.effects.links.iter().map(|link| &link.route)
        }
        if !routes(&body).eq(routes(&self.all[id])) {
            self.backlinks = Arc::default();
        }
        self.all.set(id, body);
    }

    pub(super) fn backlinks(&self, site: &Site, id: PageId) -> &[PageId] {
        &self.backlinks.get_or_init(|| invert(site, |id| &self.all[id].effects.links))[id]
    }
}

pub(super) fn invert<'a>(site: &Site, links_of: impl Fn(PageId) -> &'a [Link]) -> Backlinks {
    let mut backlinks = vec![Vec::new(); site.pages.len()];
    for &from in site.editions.iter().flat_map(|edition| &edition.pages) {
        for link in links_of(from) {
            if let Some(to) = link.route.as_ref().and_then(|route| site.page_at(route))
                && to != from
                && backlinks[to].last() != Some(&from)
            {
                backlinks[to].push(from);
            }
        }
    }
    backlinks
}
