//! The rendering of one page's body or layout: its view of the site, its budgets and what it has found.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use compact_str::CompactString;
use foldhash::HashMap;
use minijinja::{Error, ErrorKind, Value};
use parking_lot::{Mutex, MutexGuard};

use super::document::Document;
use super::failure;
use super::outline::Outline;
use super::results::Effects;
use super::view::SiteView;
use crate::assets::Need;
use crate::config::Markdown;
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::script::Engine;
use crate::source::path;
use crate::track::Reads;
use crate::transform::Findings;
use crate::tree::NodeId;
use crate::{hash, limits};

/// The name under which every context gives its job to our functions. No template can spell it.
pub(super) const JOB: &str = "\0job";

/// The ways in which a template leads back into rendering, which lies above the values that it sees.
pub(super) trait Callbacks: Sync {
    /// Renders markdown that is not a page's own text, such as a prop. Its faults are reported at the caller.
    fn markdown(
        &self,
        job: &Arc<Job>,
        text: &str,
        caller: &Caller,
        is_inline: bool,
    ) -> Result<String, Diagnostic>;

    /// Writes nodes of a document through their templates, each of which runs only once.
    fn html(&self, job: &Arc<Job>, document: &Arc<Document>, nodes: &[NodeId]) -> String;

    /// The outline of the page that `view` is for, once its expressions are evaluated.
    fn evaluated_outline(&self, view: SiteView) -> Outline;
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
    pub calls: BTreeMap<CompactString, usize>,
    pub caller: Option<Caller>,
    /// The page's own outline, while its body is rendered.
    pub outline: Option<Arc<Outline>>,
    /// Whether the job only evaluates a page for its outline. It starts no further such job, or two could wait for each other.
    pub is_for_outline: bool,
    /// The number of the listing's page that is being rendered, and how many it has, once it has been asked.
    pub listing: (usize, Option<usize>),
    /// The values of the page that have been converted, by their keys.
    pub front_matter: HashMap<CompactString, Value>,
    /// Runs the React components, once there is one.
    pub engine: Option<Arc<Engine>>,
    uids: HashMap<String, usize>,
    fuel_used: u64,
    depth: usize,
}

/// One run for one page. Its result follows from what `view` has given it, and from nothing else.
pub(super) struct Job {
    pub view: SiteView,
    pub callbacks: &'static dyn Callbacks,
    /// Never held while a template runs, because templates call back.
    progress: Mutex<Progress>,
}

impl std::fmt::Debug for Job {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(self.view.own().route)
    }
}

impl minijinja::value::Object for Job {}

impl Job {
    pub fn new(view: SiteView, callbacks: &'static dyn Callbacks) -> Arc<Self> {
        Arc::new(Self { view, callbacks, progress: Mutex::default() })
    }

    /// The job that a template is running for.
    pub fn of(state: &minijinja::State) -> Result<Arc<Self>, Error> {
        let job = state.lookup(JOB).and_then(|value| value.downcast_object());
        job.ok_or_else(|| {
            Error::new(ErrorKind::InvalidOperation, "this needs a page, and there is none here")
        })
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

    /// Lends the findings to `work`, which may take long and must not hold the lock.
    pub fn with_findings<T>(&self, work: impl FnOnce(&mut Findings) -> T) -> T {
        let mut findings = std::mem::take(&mut self.progress().findings);
        let result = work(&mut findings);
        self.progress().findings = findings;
        result
    }

    pub fn finish(&self) -> (Effects, Reads) {
        let Progress { findings: Findings { diagnostics, links, .. }, needs, calls, .. } =
            std::mem::take(&mut *self.progress());
        (Effects { diagnostics, links, needs: needs.into_iter().collect(), calls }, self.view.finish())
    }

    /// The path in the site that the page's relative links count from.
    pub fn file_name(&self) -> String {
        let page = self.view.own();
        match page.file() {
            Some(file) => file.to_owned(),
            None => path::join(self.view.config().content_folder(), &format!("{}/index.md", page.key)),
        }
    }

    pub fn caller(&self) -> Caller {
        let text = self.view.own_text();
        if let Some(known) = &self.progress().caller {
            return known.clone();
        }
        let name = self.file_name();
        let settings = self.view.config().markdown_for(&name);
        Caller { at: text.map_or_else(|| Location::of_file(name), |text| text.source.at(0..0)), settings }
    }

    /// An id for the next node of this tag. It holds the page's mark, because a listing shows many pages at once.
    pub fn next_uid(&self, tag: &str) -> String {
        let mark = hash::suffix(self.view.own().route, &[u8::from(!self.view.is_for_layout())]);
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
        if !was_exhausted {
            self.view.count_runaway();
        }
        Err(failure::out_of_fuel())
    }

    /// Renders a template, by its key among the support files. `room` is a guess at the bytes that it gives.
    pub fn run(&self, name: &str, context: Value, room: usize) -> Result<String, Diagnostic> {
        if self.view.has_too_many_runaways() {
            return Ok(String::new());
        }
        let output = self
            .view
            .render(name, context, room)
            .map_err(|error| self.failed(&error, self.view.explain(&error)))?;
        self.spend(output.fuel)?;
        Ok(output.text)
    }

    /// Notes what a failure has cost, and passes its diagnostic on.
    pub fn failed(&self, error: &Error, diagnostic: Diagnostic) -> Diagnostic {
        // What a failed template used is not known. It counts for a little, so that failures cannot go on for ever.
        let is_runaway = error.kind() == ErrorKind::OutOfFuel || diagnostic.code() == Code::Limit;
        let _ = self.spend(if is_runaway { limits::FUEL + 1 } else { limits::FUEL / 1000 });
        diagnostic
    }
}
