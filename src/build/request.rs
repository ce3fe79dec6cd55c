//! What to build, and how.

use std::path::PathBuf;
use std::sync::Arc;

use crate::extension::Extensions;

/// How much highlighted code and math a long-lived process may hold.
pub(super) const CACHED_BYTES: usize = 64 << 20;

#[derive(Clone, Default)]
pub(crate) struct Request {
    pub folder: PathBuf,
    /// Settings that win over the site's own, by dotted key.
    pub sets: Vec<(String, serde_json::Value)>,
    /// The other tool whose project is meant, in a repository that has several.
    pub from: Option<crate::import::Tool>,
    pub drafts: bool,
    pub strict: bool,
    /// Whether results are read from, and kept in, the site's cache folder.
    pub uses_cache: bool,
    /// Whether scripts get source maps, and the files that they import are noted for watching.
    pub is_preview: bool,
    pub allows_plugins: bool,
    pub times_templates: bool,
    /// Whether each reused job is run again, and a different result is an error.
    pub checks_reuse: bool,
    /// Keys of this one's kind are left out of every record, to show that the tests notice.
    #[cfg(feature = "cli")]
    pub forgets: Option<crate::track::Key<'static>>,
    /// Gives the day in the place of the system's clock, so that the tests can change it.
    pub calendar: Option<Arc<dyn Fn() -> jiff::Timestamp + Send + Sync>>,
    pub extensions: Arc<Extensions>,
    /// Is told how many jobs are done, and how many there are.
    pub progress: Option<Arc<dyn Fn(usize, usize) + Send + Sync>>,
}

impl Request {
    pub fn today(&self) -> jiff::Timestamp {
        self.calendar.as_ref().map_or_else(crate::clock::today, |today| today())
    }
}
