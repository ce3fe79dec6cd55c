//! Reads of what comes from other pages' text.
//!
//! A layout reads their rendered bodies. A body cannot, or bodies would wait for each other, so it gets a
//! survey instead: the other page parsed, but with no template run.

use std::sync::{Arc, OnceLock};

use super::core::SiteView;
use crate::render::bodies::invert;
use crate::render::outline::Outline;
use crate::render::results::{Body, Teaser};
use crate::render::state::{SiteState, Survey};
use crate::site::PageId;
use crate::track::Key;
use crate::transform::Findings;

impl SiteView {
    /// `None` for a job that renders a body.
    pub fn body(&self, id: PageId) -> Option<&Body> {
        self.rendered(id, Key::Body(self.route_of(id)))
    }

    pub fn teaser(&self, id: PageId) -> Option<&Teaser> {
        Some(&self.rendered(id, Key::Teaser(self.route_of(id)))?.teaser)
    }

    fn rendered(&self, id: PageId, key: Key) -> Option<&Body> {
        let own = self.own_body.as_deref()?;
        if id == self.own_id() {
            return Some(own);
        }
        self.note_other(key);
        self.state.body(id).map(Arc::as_ref)
    }

    pub fn surveyed_outline(&self, id: PageId) -> Arc<Outline> {
        self.note(Key::SurveyedOutline(self.route_of(id)));
        survey(&self.state, id).outline.clone()
    }

    /// What `evaluate` makes of a page. Its expressions may read anything, so no record can vouch for the result.
    pub fn evaluated_outline(&self, id: PageId, evaluate: impl FnOnce(Self) -> Outline) -> Arc<Outline> {
        self.note(Key::Unknowable);
        self.state
            .found
            .evaluated_outlines
            .get_or_make(&id, || evaluate(Self::for_body(&self.state, id)).into())
    }

    pub fn backlinks(&self, id: PageId) -> &[PageId] {
        if !self.is_for_layout() {
            self.note_other(Key::SurveyedBacklinks(self.route_of(id)));
            return surveyed_backlinks(&self.state, id);
        }
        self.note_other(Key::Backlinks(self.route_of(id)));
        self.state.bodies.get().map_or(&[], |bodies| bodies.backlinks(self.site(), id))
    }
}

/// What the survey itself reads needs no record: whoever uses one depends on its result.
pub(super) fn survey(state: &Arc<SiteState>, id: PageId) -> &Survey {
    let surveys =
        state.found.surveys.get_or_init(|| state.site().pages.iter().map(|_| OnceLock::new()).collect());
    surveys[id].get_or_init(|| {
        let mut findings = Findings::default();
        let tree = SiteView::for_body(state, id).own_tree(&mut findings);
        Survey {
            outline: Arc::new(
                tree.as_ref()
                    .map(|tree| Outline::of(tree, &state.config().settings.math))
                    .unwrap_or_default(),
            ),
            links: findings.links,
        }
    })
}

pub(super) fn surveyed_backlinks(state: &Arc<SiteState>, id: PageId) -> &[PageId] {
    &state.found.surveyed_backlinks.get_or_init(|| invert(state.site(), |id| &survey(state, id).links))[id]
}
