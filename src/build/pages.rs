//! The third stage: every page in its layout.

use std::sync::Arc;

use super::jobs::{Jobs, ShouldStop, Work};
use super::page_output::{PageFile, PageHtml, PageOutput};
use super::sink::Sink;
use crate::hash;
use crate::render::{self, Effects, LaidOut, SiteState};
use crate::site::{PageId, output_path};
use crate::track::Reads;
use crate::tree::markup;

struct LayoutWork<'a> {
    state: &'a Arc<SiteState>,
    sink: Option<&'a dyn Sink>,
}

impl Work for LayoutWork<'_> {
    type Result = PageOutput;
    const NAME: &'static str = "layout";
    const PLACE: usize = 1;

    fn run(&self, id: PageId, is_trial: bool) -> (PageOutput, Reads) {
        let Some(body) = self.state.body(id) else { return Default::default() };
        let (LaidOut { pages, effects }, reads) = render::render_layout(self.state, id, body.clone());
        let mut output = PageOutput { effects, ..PageOutput::default() };
        for (route, html) in pages {
            let (is_first, digest) = (output.files.is_empty(), hash::of_bytes(html.as_bytes()));
            if is_first && self.state.config().settings.links.check {
                output.ids = markup::ids(&html).flat_map(|id| [id, "\n"]).collect();
            }
            let html = match self.sink {
                // Writing a page at once keeps a large site from piling up in memory. Its later pages have no place yet.
                Some(sink) if is_first && !is_trial => {
                    sink.write(&output_path(&route), html.as_bytes(), digest);
                    PageHtml::Written
                }
                _ => PageHtml::Here(html.into_bytes().into()),
            };
            output.files.push(PageFile { route, digest, html });
        }
        (output, reads)
    }

    fn failed(effects: Effects) -> PageOutput {
        PageOutput { effects, ..PageOutput::default() }
    }

    fn is_whole(&self, output: &PageOutput) -> bool {
        output.files.iter().all(|file| match file.html {
            PageHtml::Here(_) => true,
            PageHtml::Written => false,
            PageHtml::InOutput => {
                self.sink.is_some_and(|sink| sink.holds(&output_path(&file.route), file.digest))
            }
        })
    }
}

/// Each page's output, which is empty unless it is among the `placed`, and how many were not reused.
/// `None` if the work was stopped.
pub(super) fn lay_out(
    mut jobs: Jobs<PageOutput>,
    placed: Vec<PageId>,
    sink: Option<&dyn Sink>,
    should_stop: ShouldStop,
) -> Option<(Vec<Arc<PageOutput>>, usize)> {
    let (state, wanted) = (jobs.state, placed.len());
    let done = jobs.run(&LayoutWork { state, sink }, placed, should_stop);
    if done.results.len() < wanted {
        return None;
    }
    jobs.keep_only(&done);
    let mut pages = vec![Arc::default(); state.site().pages.len()];
    for (id, output) in done.results {
        pages[id] = output;
    }
    Some((pages, done.rendered))
}
