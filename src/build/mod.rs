//! The one build function: sources and the previous build in, outputs and diagnostics out.
//!
//! A clean build is a build with nothing to reuse. The stages are: read, bodies, layouts, other
//! files, link check. A job is reused when its own inputs, and every answer it read, are the same.

mod files;
mod inputs;
mod jobs;
mod ledger;
mod link_check;
mod nearest;
mod outputs;
mod single;
#[cfg(all(test, feature = "cli"))]
mod tests;

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

#[cfg(feature = "cli")]
pub(crate) use outputs::Content;
pub(crate) use outputs::{Outputs, Sink};
pub(crate) use single::{Reading, Renderer};

use self::files::Publisher;
use self::inputs::Inputs;
use self::jobs::Jobs;
use crate::diagnostic::{self, Code, Diagnostic, Severity};
use crate::extension::Extensions;
use crate::render::World;
use crate::source::{Changes, path};

/// How much highlighted code and math a long-lived process may hold.
const CACHED_BYTES: usize = 64 << 20;

/// What to build, and how.
#[derive(Clone, Default)]
pub(crate) struct Request {
    pub folder: PathBuf,
    /// Settings that win over the site's own, by dotted key.
    pub sets: Vec<(String, serde_json::Value)>,
    pub drafts: bool,
    pub strict: bool,
    /// Whether results are read from, and kept in, the site's cache folder.
    pub uses_cache: bool,
    pub allows_plugins: bool,
    pub times_templates: bool,
    pub extensions: Arc<Extensions>,
    /// Is told how many jobs are done, and how many there are.
    pub progress: Option<Arc<dyn Fn(usize, usize) + Send + Sync>>,
}

#[derive(Default)]
pub(crate) struct Build {
    /// Absent if the settings or the theme could not be read.
    pub world: Option<Arc<World>>,
    /// Sorted by place.
    pub diagnostics: Vec<Diagnostic>,
    /// Empty if the files went to a sink.
    pub outputs: Outputs,
    pub pages: usize,
    /// How many jobs ran, rather than being reused.
    pub bodies_rendered: usize,
    pub layouts_rendered: usize,
    /// How often each component was called, by its index in the catalog.
    pub calls: Vec<usize>,
    pub stages: Vec<(&'static str, Duration)>,
}

impl Build {
    pub fn has_errors(&self) -> bool {
        self.diagnostics.iter().any(Diagnostic::is_error)
    }

    /// Does one stage, and notes how long it took.
    pub fn stage<T>(&mut self, name: &'static str, work: impl FnOnce(&mut Self) -> T) -> T {
        let started = Instant::now();
        let result = work(self);
        self.stages.push((name, started.elapsed()));
        result
    }
}

/// Builds one site, again and again.
pub(crate) struct Builder {
    request: Request,
    inputs: Inputs,
    jobs: Jobs,
}

impl Builder {
    pub fn new(request: Request) -> Self {
        Self { inputs: Inputs::default(), jobs: Jobs::default(), request }
    }

    /// Gives a page, by its path in the site, text that is not on disk. It holds until it is set again.
    #[cfg(feature = "cli")]
    pub fn set_unsaved(&mut self, page: Option<(String, String)>) {
        self.inputs.unsaved = page;
    }

    /// Replaces the settings that win over the site's own.
    #[cfg(feature = "cli")]
    pub fn set_overrides(&mut self, sets: Vec<(String, serde_json::Value)>) {
        self.request.sets = sets;
    }

    /// Builds into memory.
    #[cfg(feature = "cli")]
    pub fn build(&mut self, changes: &Changes) -> Build {
        let mut build = self.read(changes);
        self.render(&mut build, None);
        build
    }

    /// The first stage alone. The settings that it reads say where the output goes.
    pub fn read(&mut self, changes: &Changes) -> Build {
        let mut build = Build::default();
        build.world =
            build.stage("read", |build| self.inputs.read(&self.request, changes, &mut build.diagnostics));
        build
    }

    /// The other stages. Files go to `sink` as they are made, or else into the build's outputs.
    pub fn render(&mut self, build: &mut Build, sink: Option<&dyn Sink>) {
        if let Some(world) = build.world.clone() {
            let mut publisher = build.stage("plan", |_| Publisher::new(&world, sink));
            build.stage("bodies", |build| {
                self.jobs.render_bodies(&world, &self.request, sink.is_none(), build)
            });
            let pages = build
                .stage("layouts", |build| self.jobs.render_layouts(&world, &self.request, &publisher, build));
            build.stage("other files", |_| publisher.add_rest(&pages));
            build.stage("search index", |_| publisher.add_search());
            build.stage("link check", |build| {
                link_check::run(&world, &pages, &publisher.ledger, &mut build.diagnostics)
            });
            (build.outputs, build.pages) = (publisher.finish(&mut build.diagnostics), world.site.pages.len());
            build.diagnostics.iter_mut().for_each(|found| show_current_text(found, &world));
            build.stage("cache", |_| self.inputs.keep_cache(sink.is_some(), CACHED_BYTES));
        }
        settle(&mut build.diagnostics, self.request.strict);
    }
}

/// A reused result may point at the start of a page whose text has changed since.
fn show_current_text(diagnostic: &mut Diagnostic, world: &World) {
    for place in diagnostic.places_mut().filter(|place| place.range == (0..0)) {
        let path = path::below(world.config().content_folder(), place.file());
        if let Some(text) = path.and_then(|path| world.snapshot.content_text(path)) {
            place.source = text.source.clone();
        }
    }
}

/// Puts diagnostics in their final order, with just one hint about dialects.
pub(crate) fn settle(diagnostics: &mut Vec<Diagnostic>, strict: bool) {
    diagnostic::settle(diagnostics, strict);
    let mut has_hinted = false;
    diagnostics.retain(|found| {
        (found.code(), found.severity()) != (Code::Dialect, Severity::Hint)
            || !std::mem::replace(&mut has_hinted, true)
    });
}
