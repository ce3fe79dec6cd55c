//! The stages of a build, in order.

use std::sync::Arc;

use super::bodies::BodyJobs;
use super::emit::Emitter;
use super::inputs::Reader;
use super::jobs::{Jobs, ShouldStop};
use super::memo::{Keeping, Memo};
use super::page_output::PageOutput;
use super::report::Build;
use super::request::Request;
use super::sink::Sink;
use super::store::Store;
use super::whole_site::WholeSite;
use super::{diagnostics, link_check, pages};
use crate::cache::Cache;
use crate::render::{self, SiteState};
use crate::source::{Changes, Root};

/// Builds one site, again and again. Whatever it has built before, each build equals a clean one.
///
/// A build in memory is [`Pipeline::read`], [`Pipeline::render_bodies`] and [`Pipeline::finish`], and keeps its
/// jobs for the next. A build to a sink is [`Pipeline::open`] and [`Pipeline::render_to`], and stores them.
pub(crate) struct Pipeline {
    request: Request,
    cache: Arc<Cache>,
    reader: Reader,
    bodies: BodyJobs,
    layouts: Memo<PageOutput>,
    stores: [Store; 2],
}

impl Pipeline {
    pub fn new(request: Request) -> Self {
        let cache = if request.uses_cache {
            Cache::in_site(&Root::real_path(&request.folder))
        } else {
            Cache::default()
        };
        let (reader, bodies, layouts) = Default::default();
        Self {
            request,
            cache: Arc::new(cache),
            reader,
            bodies,
            layouts,
            stores: ["bodies", "layouts"].map(Store::new),
        }
    }

    /// Gives a page, by its path in the site, text that is not on disk. It holds until it is set again.
    #[cfg(feature = "cli")]
    pub fn set_unsaved(&mut self, page: Option<(String, String)>) {
        self.reader.unsaved = page;
    }

    /// Replaces the settings that win over the site's own.
    #[cfg(feature = "cli")]
    pub fn set_overrides(&mut self, sets: Vec<(String, serde_json::Value)>) {
        self.request.sets = sets;
    }

    /// The first stage alone.
    #[cfg(feature = "cli")]
    pub fn read(&mut self, changes: &Changes) -> Build {
        read(&mut self.reader, &self.request, &self.cache, changes)
    }

    #[cfg(feature = "cli")]
    pub fn render_bodies(&mut self, build: &mut Build) {
        self.run_bodies(build, Keeping::InMemory);
    }

    /// The other stages, into the build's outputs. Says whether it got to the end before it `should_stop`.
    #[cfg(feature = "cli")]
    pub fn finish(&mut self, build: &mut Build, should_stop: ShouldStop) -> bool {
        self.cache.trim(super::request::CACHED_BYTES);
        self.run_rest(build, None, Keeping::InMemory, should_stop)
    }

    /// Reads the site and the stored jobs. The settings say where the output goes.
    pub fn open(&mut self) -> Build {
        let Self { request, cache, reader, bodies, layouts, stores: [body_store, layout_store] } = self;
        let load = || (body_store.load(&cache.folder), layout_store.load(&cache.folder));
        let build;
        (build, (bodies.memo, *layouts)) =
            rayon::join(|| read(reader, request, cache, &Changes::Anything), load);
        build
    }

    /// The other stages. Files go to `sink` as they are made.
    pub fn render_to(&mut self, build: &mut Build, sink: &dyn Sink) {
        let can_store = build.state.as_ref().is_some_and(|state| self.can_store(state));
        let keeping = if can_store { Keeping::OnDisk } else { Keeping::Nothing };
        self.run_bodies(build, keeping);
        self.run_rest(build, Some(sink), keeping, &|| false);
        if !self.cache.folder.is_on_disk() {
            return;
        }
        let Some(state) = build.state.clone() else { return };
        let was_whole = build.bodies_rendered == build.pages;
        let save_jobs = || {
            if can_store {
                let ([bodies, layouts], content, folder) =
                    (&self.stores, &state.inputs.content, &self.cache.folder);
                rayon::join(
                    || bodies.save(&self.bodies.memo, content, folder),
                    || layouts.save(&self.layouts, content, folder),
                );
            }
        };
        build.stage("cache", |_| rayon::join(|| self.cache.save(was_whole), save_jobs));
    }

    /// No record can tell whether a plugin or a library user's code is the same in another process.
    fn can_store(&self, state: &SiteState) -> bool {
        self.cache.folder.is_on_disk()
            && state.config().settings.plugins.is_empty()
            && !self.request.extensions.have_code()
    }

    fn run_bodies(&mut self, build: &mut Build, keeping: Keeping) {
        if let Some(state) = build.state.clone() {
            build.bodies_rendered =
                build.stage("bodies", |_| self.bodies.run(&state, &self.request, keeping));
        }
    }

    fn run_rest(
        &mut self,
        build: &mut Build,
        sink: Option<&dyn Sink>,
        keeping: Keeping,
        should_stop: ShouldStop,
    ) -> bool {
        if let Some(state) = &build.state.clone() {
            let jobs = Jobs { state, request: &self.request, memo: keeping.lend(&mut self.layouts) };
            let lay_out = || {
                let mut emitter = Emitter::new(state, sink);
                let placed = emitter.place_pages();
                Some((pages::lay_out(jobs, placed, sink, should_stop)?, emitter))
            };
            // These need only the bodies and are partly serial, so they are made beside the layouts.
            let (laid_out, whole_site) =
                build.stage("layouts", |_| rayon::join(lay_out, || WholeSite::new(state, sink.is_some())));
            let Some(((pages, rendered), mut emitter)) = laid_out else { return false };
            build.stages.push(("search index, beside the layouts", whole_site.search_time));
            build.stage("other files", |_| emitter.add_rest(&pages, whole_site));
            build.stage("link check", |build| {
                link_check::run(state, &pages, &emitter.paths, &mut build.diagnostics)
            });
            (build.pages, build.layouts_rendered) = (pages.len(), rendered);
            build.outputs = emitter.finish(&mut build.diagnostics);
            gather_effects(build, state, &pages);
            diagnostics::settle(&mut build.diagnostics, false);
            build.missing = super::summary::run(&mut build.diagnostics, state.config());
        }
        diagnostics::settle(&mut build.diagnostics, self.request.strict);
        true
    }
}

fn read(reader: &mut Reader, request: &Request, cache: &Arc<Cache>, changes: &Changes) -> Build {
    let mut build = Build::default();
    let inputs = build.stage("read", |build| reader.read(request, cache, changes, &mut build.diagnostics));
    build.state = inputs.map(SiteState::new);
    build
}

/// Adds the diagnostics of the inputs and of every job, reused or not, and counts the calls.
fn gather_effects(build: &mut Build, state: &SiteState, pages: &[Arc<PageOutput>]) {
    build.diagnostics.extend(diagnostics::of_inputs(state));
    build.diagnostics.extend(render::check_names(state));
    let bodies = state.bodies.get().into_iter().flat_map(|bodies| bodies.iter()).map(|body| &body.effects);
    for effects in bodies.chain(pages.iter().map(|page| &page.effects)) {
        build.diagnostics.extend(effects.diagnostics.iter().cloned());
        for (name, count) in &effects.calls {
            *build.calls.entry(name.clone()).or_default() += count;
        }
    }
    for found in &mut build.diagnostics {
        diagnostics::show_present_text(found, state);
    }
}
