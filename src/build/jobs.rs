//! Runs the bodies and then the layouts in parallel, and keeps them for the next build.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use foldhash::HashMap;
use rayon::prelude::*;

use super::files::Publisher;
use super::{Build, Request};
use crate::diagnostic::{Code, Diagnostic};
use crate::hash::{self, Digest};
use crate::render::{Body, Laid, Record, World};
use crate::site::PageId;
use crate::tree::markup;

/// A page after its layout.
#[derive(Debug, Default)]
pub(super) struct Finished {
    /// The routes and bytes that have not gone to a sink yet.
    pub files: Vec<(String, Arc<[u8]>)>,
    /// What a `#` link can name, a line each. Empty unless links are checked.
    pub ids: String,
    pub record: Record,
}

/// The last build's results, by a digest of each job's own inputs.
#[derive(Default)]
pub(super) struct Jobs {
    bodies: HashMap<Digest, Arc<Body>>,
    layouts: HashMap<Digest, Arc<Finished>>,
}

impl Jobs {
    pub fn render_bodies(&mut self, world: &Arc<World>, request: &Request, keeps: bool, build: &mut Build) {
        let key = |id| world.text(id).map_or(0, |text| text.digest);
        let stage = Stage {
            world,
            request,
            jobs_before: 0,
            key: keeps.then_some(&key),
            record: |body: &Body| &body.record,
            failed: Body::failed,
        };
        let (bodies, rendered) = stage.run(&mut self.bodies, build, |id| world.render_body(id));
        build.bodies_rendered = rendered;
        let _ = world.bodies.set(bodies);
    }

    pub fn render_layouts(
        &mut self,
        world: &Arc<World>,
        request: &Request,
        publisher: &Publisher,
        build: &mut Build,
    ) -> Vec<Arc<Finished>> {
        let key = |id| hash::of(&(world.body(id).map(|body| body.digest()), publisher.has_place_for(id)));
        let stage = Stage {
            world,
            request,
            jobs_before: world.site.pages.len(),
            key: publisher.is_in_memory().then_some(&key),
            record: |page: &Finished| &page.record,
            failed: |record| Finished { record, ..Finished::default() },
        };
        let (pages, rendered) = stage.run(&mut self.layouts, build, |id| {
            let Laid { mut pages, record } =
                if publisher.has_place_for(id) { world.render_layout(id) } else { Laid::default() };
            let html =
                pages.first().filter(|_| world.config().settings.links.check).map_or("", |(_, html)| html);
            let ids = markup::ids(html).flat_map(|id| [id, "\n"]).collect();
            // Writing a page at once keeps a large site from piling up in memory.
            if pages.first().is_some_and(|(route, html)| publisher.stream(route, html.as_bytes())) {
                pages.remove(0);
            }
            Finished {
                files: pages.into_iter().map(|(route, html)| (route, html.into_bytes().into())).collect(),
                ids,
                record,
            }
        });
        build.layouts_rendered = rendered;
        pages
    }
}

/// One job for each page.
struct Stage<'a, T> {
    world: &'a World,
    request: &'a Request,
    /// How many jobs the earlier stage had, for the progress report.
    jobs_before: usize,
    /// The digest of what a job takes beside its page and the engine. Absent if nothing is kept.
    key: Option<&'a (dyn Fn(PageId) -> Digest + Sync)>,
    record: fn(&T) -> &Record,
    failed: fn(Record) -> T,
}

impl<T: Send + Sync> Stage<'_, T> {
    /// Every page's result, and how many had to be made anew.
    fn run(
        &self,
        kept: &mut HashMap<Digest, Arc<T>>,
        build: &mut Build,
        job: impl Fn(PageId) -> T + Sync,
    ) -> (Vec<Arc<T>>, usize) {
        let (world, count) = (self.world, self.world.site.pages.len());
        let whole_key = |key: &(dyn Fn(PageId) -> Digest + Sync), id: PageId| {
            hash::of(&(world.engine.digest, world.site.pages[id].digest, key(id)))
        };
        let keys: Vec<Digest> = self
            .key
            .map(|key| (0..count).into_par_iter().with_min_len(512).map(|id| whole_key(key, id)).collect())
            .unwrap_or_default();
        let reusable = |id: PageId| {
            kept.get(keys.get(id)?).filter(|result| world.agrees_with(&(self.record)(result).reads)).cloned()
        };
        let mut results: Vec<Option<Arc<T>>> = (0..count).map(reusable).collect();
        let mut waiting: Vec<PageId> = (0..count).filter(|&id| results[id].is_none()).collect();
        // With the largest first, no thread is left with a large page at the end. Small pages stay in order.
        waiting.sort_by_cached_key(|&id| {
            std::cmp::Reverse(world.text(id).map_or(0, |text| text.source.text.len() / 2048))
        });
        let done = AtomicUsize::new(self.jobs_before + count - waiting.len());
        let made = in_order(&waiting, |id| {
            let result = catch_unwind(AssertUnwindSafe(|| job(id)))
                .unwrap_or_else(|_| (self.failed)(crash_record(world, id)));
            self.request.progress.iter().for_each(|report| report(done.fetch_add(1, Relaxed) + 1, 2 * count));
            Arc::new(result)
        });
        made.into_iter().for_each(|(id, result)| results[id] = Some(result));
        let results: Vec<Arc<T>> = results.into_iter().flatten().collect();
        *kept = keys.into_iter().zip(results.iter().cloned()).collect();
        build.calls.resize(world.engine.catalog.definitions.len(), 0);
        for record in results.iter().map(|result| (self.record)(result)) {
            build.diagnostics.extend(record.diagnostics.iter().cloned());
            record.calls.iter().for_each(|&component| build.calls[component] += 1);
        }
        (results, waiting.len())
    }
}

/// Lets every thread take the next page that is waiting. A parallel iterator would split the list instead.
fn in_order<T: Send>(waiting: &[PageId], job: impl Fn(PageId) -> T + Sync) -> Vec<(PageId, T)> {
    let (next, threads) = (AtomicUsize::new(0), rayon::current_num_threads());
    // Neighbours share cache lines, so a large site is handed out a few pages at a time.
    let batch = (waiting.len() / (threads * 256)).clamp(1, 16);
    let take = || waiting.chunks(batch).nth(next.fetch_add(1, Relaxed));
    let work = |_| std::iter::from_fn(take).flatten().map(|&id| (id, job(id)));
    (0..threads.min(waiting.len())).into_par_iter().with_max_len(1).flat_map_iter(work).collect()
}

pub(super) fn crash_record(world: &World, id: PageId) -> Record {
    let error = Diagnostic::error(
        Code::Internal,
        format!("Marquetry failed while rendering `{}`", world.site.pages[id].route),
    );
    let error = error
        .at(world.text(id).map(|text| text.source.at(0..0)))
        .with_hint("this is a bug; please report it with this page");
    Record { diagnostics: vec![error], ..Record::default() }
}
