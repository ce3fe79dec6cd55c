//! The loop that waits for changes, builds, and publishes.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::{Duration, Instant};

use super::builder::SiteBuilder;
use super::editor::Editor;
use super::state::{Publisher, State};
use super::watch::Watcher;
use super::{Notice, Reporter};
use crate::diagnostic::Diagnostic;
use crate::source::Changes;

pub(super) struct Rebuilder {
    pub builder: SiteBuilder,
    pub publisher: Publisher,
    pub editor: Option<Arc<Editor>>,
    pub report: Reporter,
}

impl Rebuilder {
    pub fn run(mut self, folder: PathBuf, polls: bool) {
        // Watching starts first, so that a save during the first build is not missed.
        let plan = self.builder.config().and_then(|config| config.plan);
        let mut watcher = Watcher::new(folder, plan, polls, self.report.clone());
        let mut changes = Changes::Anything;
        loop {
            let started = Instant::now();
            self.editor.iter().for_each(|editor| editor.note(&changes));
            let build = self.builder.build(&changes, None);
            let (last, next) = self.publisher.publish(build, &changes);
            self.tell(&last, &next, started.elapsed());
            drop(last);
            // A folder that was read before it was watched may have changed in between.
            let watches_more = watcher.follow(&next.latest);
            changes = if watches_more { Changes::Anything } else { watcher.wait() };
        }
    }

    /// Keeps silent about a build that changed nothing: our own output may be going to a file in the site.
    fn tell(&self, last: &State, next: &State, elapsed: Duration) {
        let (before, build) = (&last.latest, &next.latest);
        let is_same = build.layouts_rendered + build.bodies_rendered == 0
            && build.pages == before.pages
            && Arc::ptr_eq(&last.touched, &next.touched)
            && build.diagnostics == before.diagnostics;
        if is_same {
            return;
        }
        // A warning that an edit above it has moved is no news.
        fn identity(found: &Diagnostic) -> (Option<&str>, &str) {
            (found.file(), found.message())
        }
        let known: foldhash::HashSet<_> =
            last.shown.diagnostics.iter().chain(&before.diagnostics).map(identity).collect();
        let is_news = |found: &&Diagnostic| found.is_error() || !known.contains(&identity(found));
        let news: Vec<_> = build.diagnostics.iter().filter(is_news).cloned().collect();
        (self.report)(Notice::Built { build, news: &news, is_first: last.number == 0, elapsed });
    }
}
