//! The second stage: a whole page, or the several pages of a listing.

use std::sync::Arc;

use minijinja::Value;
use minijinja::value::Object;

use super::job::{JOB, Job, Record, Stage};
use super::{World, values};
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::site::{PageId, PageKind};
use crate::source::path;

#[derive(Debug, Default)]
pub(crate) struct Laid {
    /// Each page's route and HTML. A listing has several.
    pub pages: Vec<(String, String)>,
    pub record: Record,
}

/// What a layout sees.
#[derive(Debug)]
struct LayoutScope(Arc<Job>);

impl Object for LayoutScope {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        self.get_value_by_str(key.as_str()?)
    }

    fn get_value_by_str(self: &Arc<Self>, name: &str) -> Option<Value> {
        let job = &self.0;
        match name {
            "page" | "site" | JOB => values::shared(job, name),
            "paginator" if job.page().kind != PageKind::Page => {
                Some(job.paginate(&values::pages_of(job), None))
            }
            _ => None,
        }
    }
}

impl World {
    pub fn render_layout(self: &Arc<Self>, id: PageId) -> Laid {
        let job = Job::new(self, id, Stage::Layout);
        let mut pages = Vec::new();
        if let Err(error) = job.lay_out(&mut pages) {
            let page = self.text(id).map(|text| text.source.at(0..0)).filter(|_| error.location().is_some());
            job.report(
                page.into_iter()
                    .fold(error, |error, page| error.with_trace("while laying out this page", page)),
            );
        }
        Laid { pages, record: job.finish() }
    }
}

impl Job {
    fn lay_out(self: &Arc<Self>, pages: &mut Vec<(String, String)>) -> Result<(), Diagnostic> {
        let layout = self.choose_layout()?;
        let mut all_needs = std::collections::BTreeSet::new();
        for number in 1.. {
            self.start_listing_page(number);
            let html = self.run(&layout, Value::from_object(LayoutScope(self.clone())))?;
            let mut progress = self.progress();
            pages.push((
                self.listing_route(number),
                with_head_tags(html, &self.world.head_tags(&progress.needs)),
            ));
            all_needs.append(&mut progress.needs);
            if progress.listing.1.is_none_or(|count| number >= count) {
                break;
            }
        }
        self.progress().needs = all_needs;
        Ok(())
    }

    fn choose_layout(&self) -> Result<String, Diagnostic> {
        let (page, texts) = (self.page(), &self.engine().catalog.texts);
        let existing = |name: &str| {
            Some(["layouts/", name.strip_suffix(".html").unwrap_or(name), ".html"].concat())
                .filter(|key| texts.contains_key(key))
        };
        if let Some(name) = page.text("layout") {
            if let Some(layout) = existing(name) {
                return Ok(layout);
            }
            let names = self.world.snapshot.folder("layouts").map(|(name, _)| path::split_extension(name).0);
            let warning = Diagnostic::warning(
                Code::UnknownLayout,
                format!("there is no layout `{name}`, so the usual one is used"),
            );
            let place = page.source.as_ref().map(|source| source.head.place("layout"));
            self.report(
                warning
                    .at(place)
                    .suggesting(suggest::nearest(name, names), format!("create `layouts/{name}.html`")),
            );
        }
        existing(page.kind.name()).or_else(|| existing("page")).ok_or_else(|| {
            Diagnostic::error(Code::UnknownLayout, "there is no `layouts/page.html`")
                .at(self.world.config().place("theme"))
                .with_hint("create it with `{{ page.content }}` inside, or choose a theme")
        })
    }

    /// The route of what is being rendered: the page's own, or that of a later page of its listing.
    pub(super) fn current_route(&self) -> String {
        let number = self.progress().listing.0;
        self.listing_route(number.max(1))
    }

    fn listing_route(&self, number: usize) -> String {
        let route = &self.page().route;
        match number {
            1 => route.clone(),
            _ => format!("{}/page/{number}/", route.trim_end_matches(".html").trim_end_matches('/')),
        }
    }

    /// The part of `items` that the page being rendered shows. Asking is what makes a listing have pages.
    pub(super) fn paginate(&self, items: &Value, size: Option<usize>) -> Value {
        self.read_page();
        let total = items.len().unwrap_or(0);
        let size = Some(size.unwrap_or(self.world.config().settings.paginate))
            .filter(|&size| size > 0)
            .unwrap_or(total.max(1));
        let count = total.div_ceil(size).max(1);
        let mut progress = self.progress();
        progress.listing.1 = Some(count);
        let number = progress.listing.0.clamp(1, count);
        drop(progress);
        let shown: Vec<Value> = ((number - 1) * size..total.min(number.saturating_mul(size)))
            .filter_map(|index| items.get_item_by_index(index).ok())
            .collect();
        let url = |number: usize| {
            values::or_undefined(
                (1..=count)
                    .contains(&number)
                    .then(|| self.world.config().base_url.href(&self.listing_route(number))),
            )
        };
        minijinja::context! { pages => shown, number, count, url => url(number), previous => url(number - 1), next => url(number + 1) }
    }
}

/// Puts tags before `</head>`. In a layout without one they go before `<body`, or else at the end.
fn with_head_tags(mut html: String, tags: &str) -> String {
    if !tags.is_empty() {
        let find = |needle: &str| memchr::memmem::find(html.as_bytes(), needle.as_bytes());
        let at = ["</head>", "</HEAD>", "<body"].into_iter().find_map(find);
        html.insert_str(at.unwrap_or(html.len()), tags);
    }
    html
}
