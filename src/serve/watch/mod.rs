//! Waits until something that the site is made of has changed.

mod batch;
mod folders;
mod mounts;
mod scope;

use std::path::Path;
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use self::batch::Batch;
use self::folders::Folders;
use self::scope::Scope;
use super::Reporter;
use crate::build::Build;
use crate::source::{Changes, Plan, Root};

pub(super) struct Watcher {
    scope: Scope,
    folders: Folders,
    events: Receiver<notify::Result<notify::Event>>,
    /// What has happened since the last changes were taken.
    batch: Batch,
    /// Whether the last changes only altered the text of pages, so that the same files exist.
    were_edits: bool,
}

impl Watcher {
    /// `folder` is the site's as the user named it. `plan` is absent if the settings cannot be read.
    pub fn new(folder: &Path, plan: Option<Plan>, polls: bool, report: Reporter) -> Self {
        let (sender, events) = mpsc::channel();
        let folders = Folders::new(Root::real_path(folder), sender, polls, report);
        let mut watcher = Self {
            scope: Scope::new(folder, plan),
            folders,
            events,
            batch: Batch::default(),
            were_edits: false,
        };
        watcher.watch_scope();
        watcher
    }

    /// Whether a symbolic link on the way to the site now leads to another folder.
    pub fn has_lost_root(&self) -> bool {
        self.scope.has_lost_root()
    }

    /// Takes note of what a build has read for its bodies. Says whether some of that was not being watched.
    pub fn follow(&mut self, build: &Build) -> bool {
        let names_others = self.scope.learn_names(build, false);
        if !self.were_edits {
            self.scope.learn_files(build);
        }
        (names_others || !self.were_edits) && self.watch_scope()
    }

    /// The same once it is finished, when the layouts may have included more.
    pub fn follow_finished(&mut self, build: &Build) -> bool {
        self.scope.learn_names(build, true) && self.watch_scope()
    }

    /// Whether something has changed, or does so within this time.
    pub fn has_news_within(&mut self, time: Duration) -> bool {
        self.batch.has_begun_within(&self.events, &self.scope, time)
    }

    /// Blocks until there is a change.
    pub fn wait(&mut self) -> Changes {
        loop {
            self.batch.wait_for_event(&self.events, &self.scope);
            let changes = self.take();
            if !changes.is_none() {
                return changes;
            }
        }
    }

    /// The changes that have begun, once their files are whole. They may come to nothing.
    pub fn take(&mut self) -> Changes {
        let changes = std::mem::take(&mut self.batch).complete(&self.events, &self.scope);
        if changes.is_none() {
            return changes;
        }
        self.were_edits =
            matches!(&changes, Changes::Paths(paths) if paths.iter().all(|path| self.scope.is_page(path)));
        // A new folder is watched before it is read, so that no file can slip into it unseen.
        let has_folder =
            !matches!(&changes, Changes::Paths(paths) if !paths.iter().any(|path| path.is_dir()));
        if !self.were_edits {
            self.folders.forget(&changes);
        }
        if has_folder {
            self.watch_scope();
        }
        changes
    }

    /// Says whether any folder is new. One that was made just before its parent was watched takes a second look.
    fn watch_scope(&mut self) -> bool {
        let has_new = self.folders.set(self.scope.folders());
        while has_new && self.folders.set(self.scope.folders()) {}
        has_new
    }
}
