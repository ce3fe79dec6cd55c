//! One page ahead of the rest of its build, for a reader who is waiting for it.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use super::outputs::Payload;
use super::{diagnostics, needs};
use crate::diagnostic::Diagnostic;
use crate::render::{self, SiteState};
use crate::site::{PageId, output_path};
use crate::track::Key;

pub(crate) struct EarlyPage {
    pub html: String,
    /// The generated files that it needs, by their paths in the output.
    pub files: Vec<(String, Payload)>,
}

/// The page at a route, exactly as the finished build will have it. `None` if only that build can tell:
/// the route is no page's, something has an error, or the page shows other bodies and they are not there yet.
pub(crate) fn page(state: &Arc<SiteState>, route: &str) -> Option<EarlyPage> {
    let id = state.site().page_at(route)?;
    let is_replaced =
        state.text(id).is_none() && state.site().file_at(&format!("/{}", output_path(route))).is_some();
    let mut known = diagnostics::of_site(&state.inputs).chain(diagnostics::of_page(state, id));
    if is_replaced || state.site().pages[id].is_redirected || known.any(Diagnostic::is_error) {
        return None;
    }
    catch_unwind(AssertUnwindSafe(|| render(state, id))).ok()?
}

fn render(state: &Arc<SiteState>, id: PageId) -> Option<EarlyPage> {
    let finished = state.body(id);
    let body = finished.cloned().unwrap_or_else(|| Arc::new(render::render_body(state, id).0));
    let (laid_out, reads) = render::render_layout(state, id, body.clone());
    let waits = |key| match key {
        Key::Body(route) => route != state.site().pages[id].route,
        _ => matches!(key, Key::Teaser(_) | Key::Backlinks(_)),
    };
    if (finished.is_none() && reads.keys().any(waits))
        || body.effects.has_errors()
        || laid_out.effects.has_errors()
    {
        return None;
    }
    let (mut files, mut diagnostics) = (Vec::new(), Vec::new());
    for need in body.effects.needs.iter().chain(&laid_out.effects.needs) {
        let needed = needs::files(state, need, &mut diagnostics);
        files.extend(needed.into_iter().map(|(route, payload)| (output_path(&route), payload)));
    }
    if diagnostics.iter().any(Diagnostic::is_error) {
        return None;
    }
    Some(EarlyPage { html: laid_out.pages.into_iter().next()?.1, files })
}
