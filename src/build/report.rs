//! What came of a build.

use std::collections::BTreeMap;
use std::sync::Arc;
use std::time::{Duration, Instant};

use compact_str::CompactString;

use super::outputs::Outputs;
use crate::diagnostic::Diagnostic;
use crate::render::SiteState;

#[derive(Default)]
pub(crate) struct Build {
    /// Absent if the settings or the theme could not be read.
    pub state: Option<Arc<SiteState>>,
    /// Sorted by place.
    pub diagnostics: Vec<Diagnostic>,
    /// Empty if the files went to a sink.
    pub outputs: Outputs,
    pub pages: usize,
    /// How many jobs ran, rather than being reused.
    pub bodies_rendered: usize,
    pub layouts_rendered: usize,
    /// How often each component was called, by its name.
    pub calls: BTreeMap<CompactString, usize>,
    /// The components that pages call and the site lacks, by name.
    pub missing: BTreeMap<String, super::summary::Missing>,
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
