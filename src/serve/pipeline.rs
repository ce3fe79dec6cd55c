//! Builds a site for the address that it is previewed at, and survives a panic in doing so.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::build::{Build, Pipeline, Request};
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Changes, Root, path};

pub(super) struct PreviewPipeline {
    /// As the user made it, with the site's real address.
    request: Request,
    origin: String,
    pipeline: Pipeline,
    /// Whether the last build could read the settings.
    has_settings: bool,
}

impl PreviewPipeline {
    pub fn new(request: Request, origin: String) -> Self {
        Self { pipeline: Pipeline::new(request.clone()), request, origin, has_settings: false }
    }

    /// The settings as they are on disk now, if they can be read.
    pub fn config(&self) -> Option<Config> {
        Config::load(
            Some(&Root::open(&self.request.folder).ok()?),
            &self.request.sets,
            self.request.from,
            &mut Vec::new(),
        )
    }

    /// The first stage. `unsaved` is a page's path in the site, and text to use in the place of its file's.
    pub fn read(&mut self, changes: &Changes, unsaved: Option<(String, String)>) -> Build {
        let is_page = |file: &std::path::PathBuf| file.to_str().is_some_and(path::is_markdown);
        if !(self.has_settings && matches!(changes, Changes::Paths(paths) if paths.iter().all(is_page))) {
            self.move_to_origin();
        }
        self.pipeline.set_unsaved(unsaved);
        let mut build = Build::default();
        self.guarded(&mut build, |pipeline, build| *build = pipeline.read(changes));
        build
    }

    pub fn render_bodies(&mut self, build: &mut Build) {
        self.guarded(build, Pipeline::render_bodies);
    }

    /// Says whether it got to the end before it `should_stop`.
    pub fn finish(&mut self, build: &mut Build, should_stop: &(dyn Fn() -> bool + Sync)) -> bool {
        self.guarded(build, |pipeline, build| pipeline.finish(build, should_stop)).unwrap_or(true)
    }

    /// After a panic the build has only an error, and the next one starts afresh.
    fn guarded<T>(
        &mut self,
        build: &mut Build,
        stage: impl FnOnce(&mut Pipeline, &mut Build) -> T,
    ) -> Option<T> {
        let result = catch_unwind(AssertUnwindSafe(|| stage(&mut self.pipeline, build))).ok();
        if result.is_none() {
            self.pipeline = Pipeline::new(self.request.clone());
            let error = Diagnostic::error(Code::Internal, "Marquetry failed while building the site")
                .with_hint("this is a bug; please report it with your last change");
            *build = Build { diagnostics: vec![error], ..Build::default() };
        }
        self.has_settings = build.state.is_some();
        result
    }

    /// Points absolute URLs at the preview. A site without a host stays so, as its build will.
    fn move_to_origin(&mut self) {
        let published = self.config().map(|config| config.base_url).filter(|base| base.is_absolute());
        let here =
            published.map(|base| ("base_url".to_owned(), format!("{}{}/", self.origin, base.path()).into()));
        self.pipeline.set_overrides(self.request.sets.iter().cloned().chain(here).collect());
    }
}
