//! The loop that waits for changes, builds, and publishes.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::editor::Editor;
use super::notice::{Notice, Reporter};
use super::pipeline::PreviewPipeline;
use super::state::{Announcer, State};
use super::watch::Watcher;
use crate::build::Build;
use crate::diagnostic::Diagnostic;
use crate::source::Changes;

/// How long an open page has to ask for itself, before the rest of the site takes every core.
const HEAD_START: Duration = Duration::from_millis(10);
/// For how long new changes may cut builds short. Then one is finished, so that no request waits for ever.
const LONGEST_DELAY: Duration = Duration::from_secs(2);

pub(super) struct Rebuilder {
    pub pipeline: PreviewPipeline,
    pub announcer: Announcer,
    pub editor: Option<Arc<Editor>>,
    pub report: Reporter,
}

impl Rebuilder {
    pub fn run(mut self, folder: PathBuf, polls: bool) {
        // Watching starts first, so that a save during the first build is not missed.
        let mut watcher = self.watch(&folder, polls);
        let (mut changes, mut is_first, mut behind_since) = (Changes::Anything, true, None);
        loop {
            if watcher.has_lost_root() {
                (watcher, changes) = (self.watch(&folder, polls), Changes::Anything);
            }
            let started = Instant::now();
            let mut build = self.start(&changes);
            // A folder that was read before it was watched may have changed in between.
            let mut watches_more = watcher.follow(&build);
            let may_stop = !is_first && behind_since.get_or_insert(started).elapsed() < LONGEST_DELAY;
            let is_finished = if may_stop {
                self.finish_unless_overtaken(&mut build, &mut watcher)
            } else {
                self.pipeline.finish(&mut build, &|| false)
            };
            let build = Arc::new(build);
            if is_finished {
                let (last, next) = self.announcer.finish(build.clone());
                self.tell(&last, &next, started.elapsed());
                (is_first, behind_since) = (false, None);
                watches_more |= watcher.follow_finished(&build);
            }
            changes = match watches_more {
                true => Changes::Anything,
                false if is_finished => watcher.wait(),
                false => watcher.take(),
            };
        }
    }

    fn watch(&self, folder: &Path, polls: bool) -> Watcher {
        let plan = self.pipeline.config().and_then(|config| config.plan);
        Watcher::new(folder, plan, polls, self.report.clone())
    }

    /// Takes a build as far as a single page needs.
    fn start(&mut self, changes: &Changes) -> Build {
        self.announcer.fall_behind(changes);
        if let Some(editor) = &self.editor {
            editor.note(changes);
        }
        let mut build = self.pipeline.read(changes, None);
        self.announcer.look_ahead(&build);
        self.pipeline.render_bodies(&mut build);
        self.announcer.nudge();
        build
    }

    fn finish_unless_overtaken(&mut self, build: &mut Build, watcher: &mut Watcher) -> bool {
        if watcher.has_news_within(HEAD_START) {
            return false;
        }
        let watcher = Mutex::new(watcher);
        self.pipeline.finish(build, &|| {
            watcher.try_lock().is_some_and(|mut watcher| watcher.has_news_within(Duration::ZERO))
        })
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
