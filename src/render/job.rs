//! The rendering of one page's body or layout: its budgets, and the record of what it read and needs.

use std::collections::BTreeSet;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::time::Instant;

use foldhash::HashMap;
use minijinja::{Error, ErrorKind, Value};
use parking_lot::{Mutex, MutexGuard};

use super::assets::Need;
use super::catalog::DefinitionId;
use super::outline::Outline;
use super::{Engine, World, failure};
use crate::config::Markdown;
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::limits;
use crate::reads::{Key, Reads};
use crate::site::{Edition, Page, PageId};
use crate::source::path;
use crate::transform::{Context, Findings, Link};

/// The name under which every context gives its job to our functions. No template can spell it.
pub(super) const JOB: &str = "\0job";

/// After so many pages have run out of fuel, the rest are not tried: they would only make the author wait.
const MOST_RUNAWAYS: usize = 4;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Stage {
    /// May read any page's metadata.
    Body,
    /// May also read rendered bodies.
    Layout,
}

/// What a finished job leaves beside its HTML.
#[derive(Clone, Debug, Default)]
pub(crate) struct Record {
    pub diagnostics: Vec<Diagnostic>,
    pub links: Vec<Link>,
    pub reads: Reads,
    pub needs: BTreeSet<Need>,
    /// Each component that was called, once for each call.
    pub calls: Vec<DefinitionId>,
}

/// The place in content on whose behalf templates are running, and the settings that hold there.
#[derive(Clone)]
pub(super) struct Caller {
    pub at: Location,
    pub settings: Arc<Markdown>,
}

#[derive(Default)]
pub(super) struct Progress {
    pub findings: Findings,
    pub needs: BTreeSet<Need>,
    pub calls: Vec<DefinitionId>,
    pub caller: Option<Caller>,
    /// The page's own outline, while its body is rendered.
    pub outline: Option<Arc<Outline>>,
    /// The number of the listing's page that is being rendered, and how many it has, once it has been asked.
    pub listing: (usize, Option<usize>),
    uids: HashMap<String, usize>,
    fuel_used: u64,
    depth: usize,
}

pub(super) struct Job {
    pub world: Arc<World>,
    pub id: PageId,
    pub stage: Stage,
    /// Never held while a template runs, because templates call back.
    progress: Mutex<Progress>,
    has_read_index: AtomicBool,
    has_read_page: AtomicBool,
    /// Whether it may hold text from a page other than its own, which decides what `markdown` trusts.
    has_seen_others: AtomicBool,
}

/// What some work of a job looked at, of the things that are not in its list of reads.
pub(super) struct Looked {
    pub at_index: bool,
    /// At anything that differs between the pages of one language.
    pub at_page: bool,
}

impl std::fmt::Debug for Job {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.page().route)
    }
}

impl minijinja::value::Object for Job {}

impl Job {
    pub fn new(world: &Arc<World>, id: PageId, stage: Stage) -> Arc<Self> {
        Arc::new(Self {
            world: world.clone(),
            id,
            stage,
            progress: Mutex::default(),
            has_read_index: false.into(),
            has_read_page: false.into(),
            has_seen_others: false.into(),
        })
    }

    /// The job that a template is running for.
    pub fn of(state: &minijinja::State) -> Result<Arc<Self>, Error> {
        let job = state.lookup(JOB).and_then(|value| value.downcast_object());
        job.ok_or_else(|| {
            Error::new(ErrorKind::InvalidOperation, "this needs a page, and there is none here")
        })
    }

    pub fn engine(&self) -> &Engine {
        &self.world.engine
    }

    pub fn page(&self) -> &Page {
        &self.world.site.pages[self.id]
    }

    pub fn edition(&self) -> &Edition {
        self.world.site.edition(self.id)
    }

    pub fn progress(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock()
    }

    pub fn report(&self, diagnostic: Diagnostic) {
        self.progress().findings.diagnostics.push(diagnostic);
    }

    pub fn need(&self, need: Need) {
        self.progress().needs.insert(need);
    }

    pub fn read(&self, key: Key) {
        let answer = self.world.answer(&key).unwrap_or_default();
        self.progress().findings.reads.record(key, answer);
    }

    /// The same as reading [`Key::Index`], which templates do too often to take a lock each time.
    pub fn read_index(&self) {
        self.has_read_index.store(true, Relaxed);
        self.has_seen_others.store(true, Relaxed);
    }

    /// Notes that what is being rendered depends on which page it is for.
    pub fn read_page(&self) {
        self.has_read_page.store(true, Relaxed);
    }

    pub fn watching<T>(&self, work: impl FnOnce() -> T) -> (T, Looked) {
        let flags = [&self.has_read_index, &self.has_read_page, &self.has_seen_others];
        let before = flags.map(|flag| flag.swap(false, Relaxed));
        let result = work();
        let [at_index, at_page, _] = [0, 1, 2].map(|index| flags[index].fetch_or(before[index], Relaxed));
        (result, Looked { at_index, at_page })
    }

    pub fn has_seen_others(&self) -> bool {
        self.has_seen_others.load(Relaxed)
    }

    pub fn finish(&self) -> Record {
        if self.has_read_index.load(Relaxed) {
            self.read(Key::Index);
        }
        let Progress { findings: Findings { diagnostics, links, reads, .. }, needs, calls, .. } =
            std::mem::take(&mut *self.progress());
        Record { diagnostics, links, reads, needs, calls }
    }

    /// The path in the site that the page's relative links count from.
    pub fn file_name(&self) -> String {
        self.read_page();
        let generated =
            || path::join(self.world.config().content_folder(), &format!("{}/index.md", self.page().key));
        self.world.text(self.id).map_or_else(generated, |text| text.source.name.clone())
    }

    pub fn caller(&self) -> Caller {
        self.read_page();
        let known = self.progress().caller.clone();
        known.unwrap_or_else(|| {
            let name = self.file_name();
            let settings = self.world.config().markdown_for(&name);
            Caller {
                at: self
                    .world
                    .text(self.id)
                    .map_or_else(|| Location::of_file(name), |text| text.source.at(0..0)),
                settings,
            }
        })
    }

    pub fn context(&self) -> Context<'_> {
        let engine = self.engine();
        let word = |key, default| engine.string(&self.edition().language, key).unwrap_or(default);
        Context {
            config: &engine.config,
            mapping: &engine.catalog.mapping,
            extensions: &engine.extensions,
            plugins: &engine.plugins,
            root: engine.root.as_ref(),
            site: &self.world.site,
            page: self.id,
            expressions: false,
            footnote_words: (word("footnotes", "Footnotes"), word("footnote_back", "Back to content")),
        }
    }

    /// An id for the next node of this tag. It holds the page's mark, because a listing shows many pages at once.
    pub fn next_uid(&self, tag: &str) -> String {
        self.read_page();
        let mark = crate::hash::suffix(&self.page().route, &[u8::from(self.stage == Stage::Body)]);
        let mut progress = self.progress();
        let count = progress.uids.entry(tag.to_lowercase()).and_modify(|count| *count += 1).or_insert(1);
        format!("{}-{mark}-{count}", tag.to_lowercase())
    }

    /// Does `work` one level of calls deeper. The error has no place yet.
    pub fn nested<T>(
        &self,
        what: &str,
        work: impl FnOnce() -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        if self.progress().depth >= limits::CALLS {
            let error = Diagnostic::error(
                Code::Limit,
                format!("`{what}` is called more than {} levels deep", limits::CALLS),
            );
            return Err(error.with_hint("a component that calls itself needs a condition that ends it"));
        }
        self.progress().depth += 1;
        let result = limits::with_stack(work);
        self.progress().depth -= 1;
        result
    }

    /// Starts one page of a listing, which has a budget of its own.
    pub fn start_listing_page(&self, number: usize) {
        let mut progress = self.progress();
        (progress.listing, progress.fuel_used) = ((number, None), 0);
    }

    /// Whether the page has used up its budget, which has been reported.
    pub fn is_exhausted(&self) -> bool {
        self.progress().fuel_used > limits::FUEL
    }

    /// MiniJinja's budget starts afresh with each template, so the page keeps its own.
    pub fn spend(&self, fuel: u64) -> Result<(), Diagnostic> {
        let mut progress = self.progress();
        let was_exhausted = progress.fuel_used > limits::FUEL;
        progress.fuel_used = progress.fuel_used.saturating_add(fuel);
        if progress.fuel_used <= limits::FUEL {
            return Ok(());
        }
        self.world.runaways.fetch_add(usize::from(!was_exhausted), Relaxed);
        Err(failure::out_of_fuel())
    }

    /// Renders a template, by its path among the support files.
    pub fn run(&self, name: &str, context: Value) -> Result<String, Diagnostic> {
        let engine = self.engine();
        if self.world.runaways.load(Relaxed) > MOST_RUNAWAYS {
            self.progress().findings.reads.record(Key::Unknowable, 0);
            return Ok(String::new());
        }
        let started = engine.timings.as_ref().map(|timings| (timings, Instant::now()));
        let rendered =
            engine.templates.get_template(name).and_then(|template| template.render_captured(context));
        if let Some((timings, started)) = started {
            *timings.lock().entry(name.to_owned()).or_default() += started.elapsed();
        }
        let rendered = rendered.map_err(|error| self.failed(&error, engine.explain(&error)))?;
        self.spend(rendered.state().fuel_levels().map_or(0, |(used, _)| used))?;
        Ok(rendered.into_output())
    }

    /// Notes what a failure has cost, and passes its diagnostic on.
    pub fn failed(&self, error: &Error, diagnostic: Diagnostic) -> Diagnostic {
        // What a failed template used is not known. It counts for a little, so that failures cannot go on for ever.
        let is_runaway = error.kind() == ErrorKind::OutOfFuel || diagnostic.code() == Code::Limit;
        let _ = self.spend(if is_runaway { limits::FUEL + 1 } else { limits::FUEL / 1000 });
        diagnostic
    }
}
