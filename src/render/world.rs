//! One state of the site, and the answers that jobs ask of it.

use std::path::PathBuf;
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use parking_lot::{Mutex, RwLock};

use super::assets::Asset;
use super::job::{Job, Stage};
use super::outline::Outline;
use super::partial::Shared;
use super::{Body, Engine};
use crate::config::Config;
use crate::hash::{self, Digest};
use crate::images::Images;
use crate::reads::{self, Key, Reads};
use crate::site::{FileOrigin, PageId, Site, Target};
use crate::source::{File, Snapshot, Text};
use crate::transform::Link;

/// What a body may know of another page, without rendering it.
pub(super) struct Survey {
    pub outline: Arc<Outline>,
    pub links: Vec<Link>,
    pub reads: Reads,
}

pub(crate) struct World {
    pub engine: Arc<Engine>,
    pub site: Arc<Site>,
    pub snapshot: Arc<Snapshot>,
    /// Set between the two stages.
    pub bodies: OnceLock<Vec<Arc<Body>>>,
    pub(super) images: Images,
    pub(super) assets: RwLock<HashMap<Vec<String>, Arc<Asset>>>,
    /// For each edition, the partials that are the same on all its pages.
    pub(super) partials: Vec<RwLock<HashMap<String, Arc<Shared>>>>,
    /// How many pages have run out of fuel.
    pub(super) runaways: AtomicUsize,
    surveys: OnceLock<Vec<OnceLock<Survey>>>,
    /// For each page those that link to it: by the surveys, and by the bodies.
    surveyed_backlinks: OnceLock<(Vec<Vec<PageId>>, Reads)>,
    backlinks: OnceLock<Vec<Vec<PageId>>>,
    sources_digest: OnceLock<Digest>,
    file_versions: Mutex<HashMap<PathBuf, Digest>>,
}

impl World {
    pub fn new(engine: Arc<Engine>, site: Arc<Site>, snapshot: Arc<Snapshot>) -> Arc<Self> {
        let (
            bodies,
            images,
            assets,
            runaways,
            surveys,
            surveyed_backlinks,
            backlinks,
            sources_digest,
            file_versions,
        ) = Default::default();
        let partials = site.editions.iter().map(|_| RwLock::default()).collect();
        Arc::new(Self {
            partials,
            engine,
            site,
            snapshot,
            bodies,
            images,
            assets,
            runaways,
            surveys,
            surveyed_backlinks,
            backlinks,
            sources_digest,
            file_versions,
        })
    }

    pub fn config(&self) -> &Config {
        &self.engine.config
    }

    pub fn text(&self, id: PageId) -> Option<&Text> {
        self.snapshot.content[self.site.pages[id].source.as_ref()?.index].1.text.as_ref()
    }

    pub fn body(&self, id: PageId) -> Option<&Arc<Body>> {
        self.bodies.get().map(|bodies| &bodies[id])
    }

    /// The source of one of the site's copied files.
    pub fn file(&self, index: usize) -> Option<&Arc<File>> {
        match &self.site.files[index].origin {
            FileOrigin::Content(index) => Some(&self.snapshot.content[*index].1),
            FileOrigin::Static(key) => self.snapshot.support.get(key),
        }
    }

    /// Whether everything that a job read would give the same answer now.
    pub fn agrees_with(&self, reads: &Reads) -> bool {
        reads.iter().all(|(key, answer)| self.answer(key) == Some(answer))
    }

    pub(super) fn answer(&self, key: &Key) -> Option<Digest> {
        let page_at = |route| match self.site.at_route(route)? {
            Target::Page(id) => Some(id),
            Target::File(_) => None,
        };
        Some(match key {
            Key::Routes => self.site.routes_digest,
            Key::Index => self.site.digest,
            Key::Sources => *self.sources_digest.get_or_init(|| {
                hash::of(
                    &(0..self.site.pages.len())
                        .map(|id| self.text(id).map(|text| text.digest))
                        .collect::<Vec<_>>(),
                )
            }),
            Key::Included(path) => reads::included(self.engine.root.as_ref(), path).1,
            Key::File(path) => {
                *self.file_versions.lock().entry(path.clone()).or_insert_with(|| reads::file_version(path))
            }
            Key::Body(route) => self.body(page_at(route)?)?.digest(),
            Key::Teaser(route) => self.body(page_at(route)?)?.teaser_digest(),
            Key::Backlinks(route) => hash::of(self.backlinks(page_at(route)?)),
            Key::Unknowable => return None,
        })
    }

    pub(super) fn survey(self: &Arc<Self>, id: PageId) -> &Survey {
        let surveys = self.surveys.get_or_init(|| self.site.pages.iter().map(|_| OnceLock::new()).collect());
        surveys[id].get_or_init(|| {
            let job = Job::new(self, id, Stage::Body);
            let outline = job.prepare().map(|tree| Outline::of(&tree)).unwrap_or_default();
            let record = job.finish();
            Survey { outline: Arc::new(outline), links: record.links, reads: record.reads }
        })
    }

    /// The pages that link to one, for a body, which cannot wait for the other bodies. Also what it took to know.
    pub(super) fn surveyed_backlinks(self: &Arc<Self>, id: PageId) -> (&[PageId], &Reads) {
        let (all, reads) = self.surveyed_backlinks.get_or_init(|| {
            let mut reads = Reads::default();
            (0..self.site.pages.len()).for_each(|id| reads.extend(&self.survey(id).reads));
            (self.invert(|id| &self.survey(id).links), reads)
        });
        (&all[id], reads)
    }

    pub(super) fn backlinks(&self, id: PageId) -> &[PageId] {
        &self.backlinks.get_or_init(|| self.invert(|id| self.body(id).map_or(&[], |body| &body.record.links)))
            [id]
    }

    fn invert<'a>(&self, links_of: impl Fn(PageId) -> &'a [Link]) -> Vec<Vec<PageId>> {
        let mut backlinks = vec![Vec::new(); self.site.pages.len()];
        for from in self.site.editions.iter().flat_map(|edition| edition.pages.iter().copied()) {
            for link in links_of(from) {
                if let Some(Target::Page(to)) =
                    link.route.as_ref().and_then(|route| self.site.at_route(route))
                    && to != from
                    && backlinks[to].last() != Some(&from)
                {
                    backlinks[to].push(from);
                }
            }
        }
        backlinks
    }
}
