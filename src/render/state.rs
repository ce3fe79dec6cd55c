//! The whole site at one moment.

use std::collections::BTreeSet;
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use minijinja::Value;
use parking_lot::RwLock;

use super::bodies::{Backlinks, Bodies};
use super::data::{self, Loaded, SiteData};
use super::outline::Outline;
use super::results::Body;
use super::setup::Setup;
use super::templates::Templates;
use crate::assets::{Delivery, Need, Outside, Workshop, selectors};
use crate::config::Config;
use crate::diagnostic::{Severity, SourceText};
use crate::hash::Digest;
use crate::images::{Image, Images, is_image};
use crate::memory::Memory;
use crate::script::Bundle;
use crate::site::{FileOrigin, Heads, PageId, Site};
use crate::source::{Content, Entry, File, History, ReadError, Root, Support, Text};
use crate::track::{Part, Reads};
use crate::transform::{Included, Link};

/// All that is read before any page is rendered. Each part is shared with the last build if it is unchanged.
#[derive(Clone)]
pub(crate) struct Inputs {
    pub content: Content,
    pub heads: Heads,
    pub support: Arc<Support>,
    pub site: Arc<Site>,
    pub setup: Arc<Setup>,
    pub templates: Arc<Templates>,
    pub data: Arc<SiteData>,
    pub history: Option<Arc<History>>,
    pub today: jiff::Timestamp,
}

/// The inputs, and what has been read or worked out on demand since.
///
/// It gives the same answer whenever it is asked, whatever happens on disk meanwhile. Jobs never hold one:
/// they get a view, so that no read of theirs goes unrecorded.
pub(crate) struct SiteState {
    pub inputs: Inputs,
    /// Set between the bodies and the layouts.
    pub bodies: OnceLock<Bodies>,
    pub images: Images,
    pub(super) found: Found,
}

#[derive(Default)]
pub(super) struct Found {
    includes: Memory<String, Included>,
    pub deliveries: [Memory<String, Arc<Delivery>>; Part::COUNT],
    pub browser_bundle: OnceLock<Arc<Bundle>>,
    pub build_bundle: OnceLock<Arc<Bundle>>,
    pub outside: Outside,
    loaded: Memory<String, Loaded>,
    styled: Memory<String, Arc<[String]>>,
    /// By the digest of their keys, the answers that cost more than a look-up.
    pub answers: Memory<Digest, Option<Digest>>,
    /// The partials that are the same on all pages of a language, by its index and their name.
    pub partials: RwLock<HashMap<Digest, Arc<SharedPartial>>>,
    pub surveys: OnceLock<Vec<OnceLock<Survey>>>,
    pub evaluated_outlines: Memory<PageId, Arc<Outline>>,
    pub surveyed_backlinks: OnceLock<Backlinks>,
    /// How many pages have run out of fuel.
    pub runaways: AtomicUsize,
}

/// What a body may know of another page, without rendering it.
pub(super) struct Survey {
    pub outline: Arc<Outline>,
    pub links: Vec<Link>,
}

/// A partial's HTML, and what it took to make it.
pub(super) struct SharedPartial {
    pub html: Value,
    pub needs: BTreeSet<Need>,
    pub reads: Reads,
    pub has_seen_others: bool,
}

impl SiteState {
    pub fn new(inputs: Inputs) -> Arc<Self> {
        Arc::new(Self { inputs, bodies: OnceLock::new(), images: Images::default(), found: Found::default() })
    }

    pub fn config(&self) -> &Config {
        &self.inputs.setup.config
    }

    pub fn site(&self) -> &Site {
        &self.inputs.site
    }

    pub fn text(&self, id: PageId) -> Option<&Text> {
        self.inputs.content.entries[self.site().pages[id].source.as_ref()?.index].file.text.as_ref()
    }

    pub fn body(&self, id: PageId) -> Option<&Arc<Body>> {
        Some(self.bodies.get()?.get(id))
    }

    /// The source of one of the site's copied files.
    pub fn file(&self, index: usize) -> Option<&Arc<File>> {
        match &self.site().files[index].origin {
            FileOrigin::Content(index) => Some(&self.inputs.content.entries[*index].file),
            FileOrigin::Static(key) => self.inputs.support.files.get(key),
        }
    }

    /// A file that content names, by its path in the site.
    pub fn included(&self, path: &str) -> Included {
        self.found.includes.get_or_make(path, || Arc::new(self.read_included(path)))
    }

    fn read_included(&self, path: &str) -> Result<Text, ReadError> {
        let place = self.inputs.setup.root.as_ref().ok_or(ReadError::Missing)?.locate(path)?;
        if self.drafts().any(|draft| draft.file.disk_path() == Some(&place)) {
            return Err(ReadError::Draft);
        }
        Root::read_text(&place, path).map(Text::from)
    }

    /// The pages that are held back.
    pub fn drafts(&self) -> impl Iterator<Item = &Entry> {
        self.site().drafts.iter().map(|&index| &self.inputs.content.entries[index])
    }

    /// The image that is copied to a route, with its copies. The error says why it is damaged.
    pub fn image(&self, route: &str, widths: &[u32]) -> Result<Option<Arc<Image>>, String> {
        match self.site().file_at(route).and_then(|index| self.file(index)) {
            Some(file) if is_image(&file.name) => {
                self.images.get(file, route, widths, &self.config().settings.images, &self.inputs.setup.cache)
            }
            _ => Ok(None),
        }
    }

    /// The paths that have been asked for so far, present or not.
    #[cfg(feature = "cli")]
    pub fn included_paths(&self) -> Vec<String> {
        let mut paths = self.found.includes.keys();
        paths.extend(self.found.outside.asked.lock().iter().cloned());
        paths
    }

    pub fn workshop(&self) -> Workshop<'_> {
        let Inputs { setup, support, content, site, .. } = &self.inputs;
        let (config, cache, bundles) = (&setup.config, &setup.cache, &setup.bundles);
        Workshop { config, support, content, site, cache, bundles, outside: &self.found.outside }
    }

    /// A data file that a template names, by its path in the site.
    pub(super) fn loaded(&self, path: &str) -> Loaded {
        self.found.loaded.get_or_make(path, || match &*self.included(path) {
            Ok(text) => data::load(text),
            Err(error) => Err(error.explain(path).with_severity(Severity::Error)),
        })
    }

    pub(super) fn styled_values(&self, attribute: &str) -> Arc<[String]> {
        self.found
            .styled
            .get_or_make(attribute, || selectors::values_of(attribute, &self.inputs.support).into())
    }

    /// The present text of a page, by the name that messages give its file.
    pub fn page_source(&self, name: &str) -> Option<Arc<SourceText>> {
        Some(self.inputs.content.text(&self.config().in_content(name)?)?.source.clone())
    }

    /// The same for any file that a job can point into.
    pub fn source(&self, name: &str) -> Option<Arc<SourceText>> {
        let support = || {
            let file = self.inputs.support.files.values().find(|file| file.name == name)?;
            Some(file.text.as_ref()?.source.clone())
        };
        self.page_source(name)
            .or_else(|| self.config().source().filter(|source| source.name == name))
            .or_else(support)
            .or_else(|| Some(self.included(name).as_ref().as_ref().ok()?.source.clone()))
            .or_else(|| self.inputs.templates.catalog.texts.source(name))
            .or_else(|| self.workshop().text_of(name))
    }
}
