//! A look inside builds, for `tests/reuse`. It is no part of the API, and may change in any release.
//!
//! As unit tests those would reach the whole crate, which would then take minutes to optimise a second time.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::PathBuf;
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

use jiff::Timestamp;

use crate::build::{self, Payload, Pipeline, Request, early};
use crate::diagnostic::Diagnostic;
use crate::site::output_path;
use crate::source::Changes;
use crate::track::Key;

/// Each file's bytes, by its path.
pub type Files = BTreeMap<String, Vec<u8>>;

/// The parts of a request that the tests vary.
#[derive(Clone, Default)]
pub struct Options {
    pub folder: PathBuf,
    pub output: Option<String>,
    pub uses_cache: bool,
    pub allows_plugins: bool,
    pub checks_reuse: bool,
    pub forgets: Option<KindOfRead>,
    /// Days since 1970, which may change while a preview runs.
    pub day: Arc<AtomicI32>,
}

impl Options {
    fn into_request(self) -> Request {
        let Self { folder, output, uses_cache, allows_plugins, checks_reuse, forgets, day } = self;
        let sets = Vec::from_iter(output.map(|output| ("output".to_owned(), output.into())));
        let forgets = forgets.map(|kind| kind.0);
        let today = move || Timestamp::from_second(i64::from(day.load(Relaxed)) * 86_400).unwrap_or_default();
        let calendar = Some(Arc::new(today) as _);
        Request {
            folder,
            sets,
            uses_cache,
            allows_plugins,
            checks_reuse,
            forgets,
            calendar,
            ..Request::default()
        }
    }
}

/// One of the kinds of things that a job can read.
#[derive(Clone, Copy)]
pub struct KindOfRead(Key<'static>);

impl KindOfRead {
    /// Decoding them lists even a kind that is added later.
    pub fn all() -> impl Iterator<Item = Self> {
        (0..).map_while(|kind| postcard::from_bytes(vec![kind, 0, 0, 0, 0].leak()).ok()).map(Self)
    }

    pub fn name(self) -> String {
        format!("{:?}", self.0).chars().take_while(char::is_ascii_alphabetic).collect()
    }
}

/// Does what `marquetry build` does.
pub fn publish(options: Options) -> Build {
    Build(crate::output::publish(options.into_request()).0)
}

/// Builds in memory, a stage at a time, as the preview does.
pub struct Preview(Pipeline);

impl Preview {
    pub fn new(options: Options) -> Self {
        Self(Pipeline::new(options.into_request()))
    }

    pub fn read(&mut self, changed: BTreeSet<PathBuf>) -> Build {
        Build(self.0.read(&Changes::Paths(changed)))
    }

    pub fn render_bodies(&mut self, build: &mut Build) {
        self.0.render_bodies(&mut build.0);
    }

    pub fn finish(&mut self, build: &mut Build, should_stop: &(dyn Fn() -> bool + Sync)) {
        self.0.finish(&mut build.0, should_stop);
    }
}

pub struct Build(build::Build);

impl Build {
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.0.diagnostics
    }

    pub fn has_errors(&self) -> bool {
        self.0.has_errors()
    }

    /// How many bodies and how many layouts were not reused.
    pub fn rendered(&self) -> (usize, usize) {
        (self.0.bodies_rendered, self.0.layouts_rendered)
    }

    pub fn routes(&self) -> Vec<&str> {
        self.0.state.iter().flat_map(|state| &state.site().pages).map(|page| page.route.as_str()).collect()
    }

    /// The output of a build in memory.
    pub fn files(&self) -> io::Result<Files> {
        read_all(self.0.outputs.all())
    }

    /// A page that the preview would serve before its build has ended, with the files that it needs.
    pub fn early_page(&self, route: &str) -> Option<io::Result<Files>> {
        let early::EarlyPage { html, mut files } = early::page(self.0.state.as_ref()?, route)?;
        files.push((output_path(route), Payload::Bytes(html.into_bytes().into())));
        Some(read_all(files.iter().map(|(path, payload)| (path, payload))))
    }
}

fn read_all<'a>(files: impl Iterator<Item = (&'a String, &'a Payload)>) -> io::Result<Files> {
    files.map(|(path, payload)| Ok((path.clone(), payload.bytes()?.into_owned()))).collect()
}
