//! The second stage: every page's body.

use std::sync::Arc;

use super::jobs::{Jobs, Work};
use super::memo::{Keeping, Memo, name_of};
use super::request::Request;
use crate::render::{self, Bodies, Body, Effects, Inputs, SiteState};
use crate::site::{PageId, Target};
use crate::track::Reads;

#[derive(Default)]
pub(super) struct BodyJobs {
    pub memo: Memo<Body>,
    last: Option<Last>,
}

struct Last {
    inputs: Inputs,
    bodies: Bodies,
    /// The pages whose bodies have read something that an edit to another file can change.
    unsteady: Vec<PageId>,
}

struct BodyWork<'a>(&'a Arc<SiteState>);

impl Work for BodyWork<'_> {
    type Result = Body;
    const NAME: &'static str = "body";
    const PLACE: usize = 0;

    fn run(&self, id: PageId, _: bool) -> (Body, Reads) {
        render::render_body(self.0, id)
    }

    fn failed(effects: Effects) -> Body {
        Body::empty(effects)
    }
}

impl BodyJobs {
    /// Gives the state its bodies, and says how many were not reused.
    pub fn run(&mut self, state: &Arc<SiteState>, request: &Request, keeping: Keeping) -> usize {
        // A check must see every job, and the clean side of a test shows whether this shortcut is right.
        let last = if request.checks_reuse { None } else { self.last.take() };
        let in_doubt = last.and_then(|last| Some((last.pages_in_doubt(&state.inputs)?, last.bodies)));
        let mut jobs = Jobs { state, request, memo: keeping.lend(&mut self.memo) };
        let (bodies, done) = match in_doubt {
            Some((ids, mut bodies)) => {
                let done = jobs.run(&BodyWork(state), ids, &|| false);
                for (id, body) in &done.results {
                    bodies.replace(*id, body.clone());
                }
                (bodies, done)
            }
            None => {
                let done = jobs.run(&BodyWork(state), (0..state.site().pages.len()).collect(), &|| false);
                jobs.keep_only(&done);
                (Bodies::new(done.results.iter().map(|(_, body)| body.clone())), done)
            }
        };
        let bodies = state.bodies.get_or_init(|| bodies).clone();
        let is_unsteady = |&id: &PageId| {
            self.memo.get(&name_of(&state.site().pages[id].route)).is_none_or(|kept| !kept.record.is_steady())
        };
        if keeping == Keeping::InMemory {
            let unsteady = done.results.iter().map(|&(id, _)| id).filter(is_unsteady).collect();
            self.last = Some(Last { inputs: state.inputs.clone(), bodies, unsteady });
        }
        done.rendered
    }
}

impl Last {
    /// The only pages whose records can have ceased to hold, if nothing but the content's text has changed.
    fn pages_in_doubt(&self, now: &Inputs) -> Option<Vec<PageId>> {
        if !Arc::ptr_eq(&self.inputs.site, &now.site) || !Arc::ptr_eq(&self.inputs.support, &now.support) {
            return None;
        }
        let edited = now
            .content
            .entries
            .differences(&self.inputs.content.entries, |a, b| Arc::ptr_eq(&a.file, &b.file))?;
        let mut ids = self.unsteady.clone();
        for index in edited {
            if let Some(Target::Page(id)) = now.site.find_source(&now.content.entries[index].path) {
                let falls_back = |&other: &PageId| now.site.pages[other].fallback_of == Some(id);
                ids.extend(now.site.pages[id].translations.iter().copied().filter(falls_back).chain([id]));
            }
        }
        ids.sort_unstable();
        ids.dedup();
        Some(ids)
    }
}
