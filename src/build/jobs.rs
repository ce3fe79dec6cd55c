//! Runs one job for each of some pages in parallel, or reuses its last result.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use foldhash::HashSet;
use rayon::prelude::*;
use serde::Serialize;

use super::diagnostics;
use super::memo::{Kept, Memo, name_of};
use super::request::Request;
use crate::diagnostic::{Code, Diagnostic};
use crate::render::{Effects, PageAnswers, SiteState};
use crate::site::PageId;
use crate::track::{Reads, Record};

/// A kind of job.
pub(super) trait Work: Sync {
    type Result: Serialize + Send + Sync;

    /// What it is called in a message.
    const NAME: &str;
    /// How many kinds run before it, for the progress report.
    const PLACE: usize;

    /// A run that `is_trial` must change nothing outside its result.
    fn run(&self, id: PageId, is_trial: bool) -> (Self::Result, Reads);

    /// The result of a job that could not be run.
    fn failed(effects: Effects) -> Self::Result;

    /// Whether a result whose record holds is all there.
    fn is_whole(&self, _: &Self::Result) -> bool {
        true
    }
}

/// Says whether the build is no longer wanted. It is asked often, and from any thread.
pub(super) type ShouldStop<'a> = &'a (dyn Fn() -> bool + Sync);

pub(super) struct Jobs<'a, T> {
    pub state: &'a Arc<SiteState>,
    pub request: &'a Request,
    /// Absent if no later build could use a result.
    pub memo: Option<&'a mut Memo<T>>,
}

pub(super) struct Done<T> {
    /// In the order of the pages. It is shorter than their list if the work was stopped.
    pub results: Vec<(PageId, Arc<T>)>,
    /// How many jobs ran, rather than being reused.
    pub rendered: usize,
}

enum Outcome<T> {
    Reused(Arc<T>),
    Made(Kept<T>),
}

impl<T: Serialize + Send + Sync> Jobs<'_, T> {
    pub fn run<W: Work<Result = T>>(
        &mut self,
        work: &W,
        mut ids: Vec<PageId>,
        should_stop: ShouldStop,
    ) -> Done<T> {
        let (state, count) = (self.state, self.state.site().pages.len());
        // With the largest first, no thread is left with a large page at the end. Small pages stay in order.
        ids.sort_by_cached_key(|&id| {
            std::cmp::Reverse(state.text(id).map_or(0, |text| text.source.text.len() / 2048))
        });
        let finished = AtomicUsize::new((W::PLACE + 1) * count - ids.len());
        let mut outcomes = in_order(&ids, should_stop, |id| {
            let outcome = catch_unwind(AssertUnwindSafe(|| self.reuse_or_run(work, id)));
            if let Some(report) = &self.request.progress {
                report(finished.fetch_add(1, Relaxed) + 1, 2 * count);
            }
            outcome.unwrap_or_else(|_| never_reused(W::failed(diagnostics::crash(state, id))))
        });
        outcomes.sort_by_key(|&(id, _)| id);
        let mut done = Done { results: Vec::with_capacity(outcomes.len()), rendered: 0 };
        for (id, outcome) in outcomes {
            match outcome {
                Outcome::Reused(result) => done.results.push((id, result)),
                Outcome::Made(kept) => {
                    done.results.push((id, kept.result.clone()));
                    done.rendered += 1;
                    if let Some(memo) = &mut self.memo {
                        memo.insert(name_of(&state.site().pages[id].route), kept);
                    }
                }
            }
        }
        done
    }

    /// Forgets the pages that are gone, after a run over all that are left.
    pub fn keep_only(&mut self, done: &Done<T>) {
        if let Some(memo) = self.memo.as_mut().filter(|memo| memo.len() > done.results.len()) {
            let pages = &self.state.site().pages;
            let names: HashSet<_> = done.results.iter().map(|&(id, _)| name_of(&pages[id].route)).collect();
            memo.retain(|name, _| names.contains(name));
        }
    }

    fn reuse_or_run<W: Work<Result = T>>(&self, work: &W, id: PageId) -> Outcome<T> {
        let Some(memo) = &self.memo else { return never_reused(work.run(id, false).0) };
        let (route, answers) =
            (&self.state.site().pages[id].route, PageAnswers { state: self.state, page: id });
        if let Some(Kept { record, result }) = memo.get(&name_of(route))
            && record.holds(&answers)
            && work.is_whole(result)
        {
            if self.request.checks_reuse
                && postcard::to_allocvec(result) != postcard::to_allocvec(&work.run(id, true).0)
            {
                let error = Diagnostic::error(
                    Code::Internal,
                    format!("the {} of `{route}` was reused, but is stale", W::NAME),
                );
                let error = error
                    .at(diagnostics::start_of(self.state, id))
                    .with_hint("this is a bug; please report it with your last change");
                return never_reused(W::failed(Effects { diagnostics: vec![error], ..Effects::default() }));
            }
            return Outcome::Reused(result.clone());
        }
        let (result, reads) = work.run(id, false);
        #[cfg(feature = "cli")]
        let reads = match self.request.forgets {
            Some(lost) => reads.without_kind_of(lost),
            None => reads,
        };
        let record = Record::seal(reads, &answers);
        Outcome::Made(Kept { record, result: Arc::new(result) })
    }
}

fn never_reused<T>(result: T) -> Outcome<T> {
    Outcome::Made(Kept { record: Record::default(), result: Arc::new(result) })
}

/// Lets every thread take the next page that is waiting. A parallel iterator would split the list instead.
fn in_order<T: Send>(
    waiting: &[PageId],
    should_stop: ShouldStop,
    job: impl Fn(PageId) -> T + Sync,
) -> Vec<(PageId, T)> {
    let (next, threads) = (AtomicUsize::new(0), rayon::current_num_threads());
    // Neighbours share cache lines, so a large site is handed out a few pages at a time.
    let batch = (waiting.len() / (threads * 256)).clamp(1, 16);
    let take = || if should_stop() { None } else { waiting.chunks(batch).nth(next.fetch_add(1, Relaxed)) };
    let work = |_| std::iter::from_fn(take).flatten().map(|&id| (id, job(id)));
    (0..threads.min(waiting.len())).into_par_iter().with_max_len(1).flat_map_iter(work).collect()
}
