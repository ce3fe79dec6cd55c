//! Builds a site for the address that it is previewed at.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::build::{Build, Builder, Request};
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Changes, Root, path};

pub(super) struct SiteBuilder {
    /// As the user made it, with the site's real address.
    request: Request,
    origin: String,
    builder: Builder,
    /// Whether the last build could read the settings.
    has_settings: bool,
}

impl SiteBuilder {
    pub fn new(request: Request, origin: String) -> Self {
        Self { builder: Builder::new(request.clone()), request, origin, has_settings: false }
    }

    /// The settings as they are on disk now, if they can be read.
    pub fn config(&self) -> Option<Config> {
        Config::load(Some(&Root::open(&self.request.folder).ok()?), &self.request.sets, &mut Vec::new())
    }

    /// `unsaved` is a page's path in the site, and text to use in the place of its file's.
    pub fn build(&mut self, changes: &Changes, unsaved: Option<(String, String)>) -> Build {
        let is_page = |file: &std::path::PathBuf| file.to_str().is_some_and(path::is_markdown);
        if !(self.has_settings && matches!(changes, Changes::Paths(paths) if paths.iter().all(is_page))) {
            self.move_to_origin();
        }
        self.builder.set_unsaved(unsaved);
        let build = catch_unwind(AssertUnwindSafe(|| self.builder.build(changes))).unwrap_or_else(|_| {
            self.builder = Builder::new(self.request.clone());
            let error = Diagnostic::error(Code::Internal, "Marquetry failed while building the site")
                .with_hint("this is a bug; please report it with your last change");
            Build { diagnostics: vec![error], ..Build::default() }
        });
        self.has_settings = build.world.is_some();
        build
    }

    /// Points absolute URLs at the preview. A site without a host stays so, as its build will.
    fn move_to_origin(&mut self) {
        let published = self.config().map(|config| config.base_url).filter(|base| base.is_absolute());
        let here =
            published.map(|base| ("base_url".to_owned(), format!("{}{}/", self.origin, base.path()).into()));
        self.builder.set_overrides(self.request.sets.iter().cloned().chain(here).collect());
    }
}
