//! A page's second job: the whole page, or the several pages of a listing.

use std::collections::BTreeSet;
use std::sync::Arc;

use minijinja::Value;
use minijinja::value::Object;

use super::job::{JOB, Job};
use super::markdown::Rendering;
use super::results::{Body, LaidOut};
use super::state::SiteState;
use super::view::{PageList, SiteView};
use super::{head_tags, pagination, values};
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::site::{PageId, PageKind};
use crate::source::path;
use crate::track::Reads;

/// Bytes that a layout is expected to add.
const ROOM_AROUND_BODY: usize = 12 << 10;

/// What the preview adds to a draft. It has its own style, since a site may have any theme or none.
const DRAFT_MARK: &str = "<aside data-marquetry-draft aria-label=\"Preview\" style=\"position:fixed;z-index:1000;\
    inset:auto 1rem 1rem auto;padding:.4em .8em;border-radius:.4em;background:#ffd54a;color:#000;\
    font:600 14px system-ui,sans-serif;pointer-events:none\">Draft: a build leaves this page out</aside>";

/// What a layout sees.
#[derive(Debug)]
struct LayoutScope {
    job: Arc<Job>,
    /// These are looked up dozens of times.
    globals: [(&'static str, Option<Value>); 3],
}

impl LayoutScope {
    fn new(job: &Arc<Job>) -> Self {
        Self {
            job: job.clone(),
            globals: ["page", "site", JOB].map(|name| (name, values::global(job, name))),
        }
    }
}

impl Object for LayoutScope {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        self.get_value_by_str(key.as_str()?)
    }

    fn get_value_by_str(self: &Arc<Self>, name: &str) -> Option<Value> {
        let job = &self.job;
        match name {
            "paginator" if job.view.own().kind != PageKind::Page => {
                let pages = values::list_value(job, PageList::Listed(job.view.own_id()));
                Some(pagination::paginate(job, &pages, None))
            }
            _ => self.globals.iter().find(|(known, _)| *known == name)?.1.clone(),
        }
    }
}

/// Lays a page out around its `body`. If the state has no bodies yet, it sees the other pages' as absent.
pub(crate) fn render_layout(state: &Arc<SiteState>, id: PageId, body: Arc<Body>) -> (LaidOut, Reads) {
    let job = Job::new(SiteView::for_layout(state, id, body), &Rendering);
    let mut pages = Vec::new();
    if let Err(mut error) = lay_out(&job, &mut pages) {
        if error.location().is_some() {
            error = error.with_trace(
                "while laying out this page",
                job.view.own_text().map(|text| text.source.at(0..0)),
            );
        }
        job.report(error);
    }
    let (effects, reads) = job.finish();
    (LaidOut { pages, effects }, reads)
}

fn lay_out(job: &Arc<Job>, pages: &mut Vec<(String, String)>) -> Result<(), Diagnostic> {
    let layout = choose_layout(job)?;
    let room = job.view.body(job.view.own_id()).map_or(0, |body| body.html().len()) + ROOM_AROUND_BODY;
    let mut all_needs = BTreeSet::new();
    for number in 1.. {
        job.start_listing_page(number);
        let mut html = job.run(&layout, Value::from_object(LayoutScope::new(job)), room)?;
        let mut progress = job.progress();
        head_tags::insert(&mut html, &progress.needs, &job.view);
        if job.view.own().is_draft() && job.view.setup().bundles.is_for_preview {
            html.insert_str(html.rfind("</body>").unwrap_or(html.len()), DRAFT_MARK);
        }
        pages.push((values::listing_route(job.view.own().route, number), html));
        all_needs.append(&mut progress.needs);
        if progress.listing.1.is_none_or(|count| number >= count) {
            break;
        }
    }
    job.progress().needs = all_needs;
    Ok(())
}

fn choose_layout(job: &Job) -> Result<String, Diagnostic> {
    let (view, page) = (&job.view, job.view.own());
    let existing = |name: &str| {
        let key = ["layouts/", name.strip_suffix(".html").unwrap_or(name), ".html"].concat();
        view.has_template(&key).then_some(key)
    };
    if let Some(name) = page.get("layout").and_then(serde_json::Value::as_str) {
        if let Some(layout) = existing(name) {
            return Ok(layout);
        }
        let nearest = suggest::nearest(name, view.layouts().map(|name| path::split_extension(name).0));
        let warning = Diagnostic::warning(
            Code::UnknownLayout,
            format!("there is no layout `{name}`, so the usual one is used"),
        );
        job.report(
            warning.at(page.place("layout")).suggesting(nearest, format!("create `layouts/{name}.html`")),
        );
    }
    existing(page.kind.name()).or_else(|| existing("page")).ok_or_else(|| {
        Diagnostic::error(Code::UnknownLayout, "there is no `layouts/page.html`")
            .at(view.config().place("theme"))
            .with_hint("create it with `{{ page.content }}` inside, or choose a theme")
    })
}
