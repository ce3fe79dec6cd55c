//! The view itself, and what it keeps track of.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::config::Config;
use crate::hash::{self, Digest};
use crate::render::results::Body;
use crate::render::setup::Setup;
use crate::render::state::{SharedPartial, SiteState};
use crate::site::{PageId, Site};
use crate::source::Text;
use crate::track::{Key, Reads, Recorder};

/// After so many pages have run out of fuel, the rest are not tried: they would only make the author wait.
const MOST_RUNAWAYS: usize = 4;

/// The site as one job of one page sees it.
///
/// Whatever an accessor returns is covered by the answer to a key that it has noted. A [`PageId`] or
/// a definition's index is only a handle, which tells nothing until it is passed to another accessor.
pub(in crate::render) struct SiteView {
    pub(super) state: Arc<SiteState>,
    pub(super) id: PageId,
    /// The page's own body, which only its layout has.
    pub(super) own_body: Option<Arc<Body>>,
    recorder: Recorder,
    has_seen_own: AtomicBool,
    has_seen_others: AtomicBool,
}

/// What one piece of a job's work looked at.
pub(in crate::render) struct Seen {
    pub reads: Reads,
    /// Anything that differs between the pages of one language.
    pub own: bool,
    pub others: bool,
}

impl SiteView {
    pub fn for_body(state: &Arc<SiteState>, id: PageId) -> Self {
        let view = Self::new(state, id, None);
        view.note(Key::OwnText);
        view
    }

    pub fn for_layout(state: &Arc<SiteState>, id: PageId, body: Arc<Body>) -> Self {
        let view = Self::new(state, id, Some(body));
        view.note(Key::Body(view.route_of(id)));
        view
    }

    fn new(state: &Arc<SiteState>, id: PageId, own_body: Option<Arc<Body>>) -> Self {
        let (has_seen_own, has_seen_others) = Default::default();
        let view = Self {
            state: state.clone(),
            id,
            own_body,
            recorder: Recorder::new(),
            has_seen_own,
            has_seen_others,
        };
        view.note(Key::Setup);
        view.note(Key::Page(view.route_of(id)));
        view
    }

    pub fn finish(&self) -> Reads {
        self.recorder.finish()
    }

    pub fn is_for_layout(&self) -> bool {
        self.own_body.is_some()
    }

    pub fn setup(&self) -> &Setup {
        &self.state.inputs.setup
    }

    pub fn config(&self) -> &Config {
        self.state.config()
    }

    pub fn own_id(&self) -> PageId {
        self.see_own();
        self.id
    }

    /// The page's file. A layout depends on its front matter only, and may use the rest just to point at.
    pub fn own_text(&self) -> Option<&Text> {
        self.see_own();
        self.state.text(self.id)
    }

    /// Whether the job may hold text from another page, whose author may be trusted less than this one's.
    pub fn has_seen_others(&self) -> bool {
        self.has_seen_others.load(Relaxed)
    }

    /// Does `work` as if the job had looked at nothing so far, and tells what it looked at.
    pub fn watching<T>(&self, work: impl FnOnce() -> T) -> (T, Seen) {
        let (had_own, had_others) =
            (self.has_seen_own.swap(false, Relaxed), self.has_seen_others.swap(false, Relaxed));
        let (result, reads) = self.recorder.scoped(work);
        let own = self.has_seen_own.fetch_or(had_own, Relaxed);
        let others = self.has_seen_others.fetch_or(had_others, Relaxed);
        (result, Seen { reads, own, others })
    }

    /// A partial that another page of this language has rendered. Its reads become this job's.
    pub fn shared_partial(&self, name: &str) -> Option<Arc<SharedPartial>> {
        let shared = self.state.found.partials.read().get(&self.partial_key(name))?.clone();
        self.recorder.note_all(&shared.reads);
        if shared.has_seen_others {
            self.see_others();
        }
        Some(shared)
    }

    pub fn share_partial(&self, name: &str, partial: SharedPartial) {
        self.state.found.partials.write().insert(self.partial_key(name), Arc::new(partial));
    }

    fn partial_key(&self, name: &str) -> Digest {
        hash::of(&(self.site().pages[self.id].edition, name))
    }

    pub fn count_runaway(&self) {
        self.state.found.runaways.fetch_add(1, Relaxed);
    }

    /// Whether the build has given up on templates.
    pub fn has_too_many_runaways(&self) -> bool {
        let has_too_many = self.state.found.runaways.load(Relaxed) > MOST_RUNAWAYS;
        if has_too_many {
            self.note(Key::Unknowable);
        }
        has_too_many
    }

    pub(super) fn note(&self, key: Key) {
        self.recorder.note(key);
    }

    pub(super) fn see_own(&self) {
        self.has_seen_own.store(true, Relaxed);
    }

    pub(super) fn see_others(&self) {
        self.has_seen_others.store(true, Relaxed);
    }

    pub(super) fn site(&self) -> &Site {
        self.state.site()
    }

    pub(super) fn route_of(&self, id: PageId) -> &str {
        &self.site().pages[id].route
    }
}
