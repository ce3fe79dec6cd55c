//! The titles that pages take from a heading with an expression, Liquid or a shortcode in it.

use std::sync::Arc;

use rayon::prelude::*;

use super::evaluation;
use super::job::Job;
use super::markdown::Rendering;
use super::state::{Inputs, SiteState};
use super::view::SiteView;
use crate::math;
use crate::site::{Page, PageId};
use crate::tree::Tree;

/// Each heading that is not shown as it is typed, with the index of its file among the content's entries.
///
/// Faults are left to the page's own job, which meets them again.
pub(crate) fn computed_titles(inputs: &Inputs) -> Vec<(usize, String)> {
    let pages = inputs.site.pages.iter().enumerate();
    let candidates: Vec<_> = pages.filter_map(|(id, page)| Some((id, title_heading(page)?))).collect();
    if candidates.is_empty() {
        return Vec::new();
    }
    let state = SiteState::new(inputs.clone());
    let compute = |(id, (index, typed))| Some((index, computed_title(&state, id, typed)?));
    candidates.into_par_iter().filter_map(compute).collect()
}

/// The page's entry and its heading, if that is its title and may hold something to compute.
fn title_heading(page: &Page) -> Option<(usize, &str)> {
    let source = page.source.as_ref().filter(|source| source.item.is_none() && page.fallback_of.is_none())?;
    let heading = source.head.heading.as_deref()?;
    (heading.contains('{') && page.text("title").is_none()).then_some((source.index, heading))
}

/// `None` if the heading is shown as it is `typed`.
fn computed_title(state: &Arc<SiteState>, id: PageId, typed: &str) -> Option<String> {
    let job = Job::new(SiteView::for_body(state, id), &Rendering);
    let mut tree = job.with_findings(|findings| job.view.own_tree(findings))?;
    let heading = tree.children(Tree::ROOT).find(|&id| tree.is(id, "h1"))?;
    while let Some(later) = tree.next_sibling(heading) {
        tree.detach(later);
    }
    let has_expression = tree.holds_expression(heading);
    evaluation::evaluate(&job, &mut tree);
    job.finish();
    let shown = tree.own_text_with(heading, &|tex| math::readable(tex, &state.config().settings.math));
    // `# {{ page.title }}` only gives itself back, so the page is named after its file.
    if has_expression && shown.contains(typed) {
        return Some(String::new());
    }
    (shown != typed).then_some(shown)
}
