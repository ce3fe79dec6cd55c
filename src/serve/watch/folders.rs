//! The folders that are being watched, by the system's events or else by polling.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::mpsc::Sender;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use notify::event::Flag;
use notify::{
    Config, ErrorKind, Event, EventKind, EventKindMask, PollWatcher, RecommendedWatcher, RecursiveMode,
    Watcher,
};

use super::mounts;
use crate::serve::{Notice, Reporter};
use crate::source::Changes;

const POLL_INTERVAL: Duration = Duration::from_millis(250);

pub(super) struct Folders {
    root: PathBuf,
    watcher: Option<Box<dyn Watcher + Send>>,
    is_polling: bool,
    watched: BTreeSet<PathBuf>,
    sender: Sender<notify::Result<Event>>,
    report: Reporter,
    /// Why the system's watcher can no longer be relied on.
    failure: Arc<OnceLock<String>>,
}

/// A folder that is gone or unreadable is no reason to poll: a change in its parent brings it up again.
fn is_failure(error: &notify::Error) -> bool {
    use std::io::ErrorKind::{NotADirectory, NotFound, PermissionDenied};
    match &error.kind {
        ErrorKind::Io(error) => !matches!(error.kind(), NotFound | NotADirectory | PermissionDenied),
        kind => !matches!(kind, ErrorKind::PathNotFound | ErrorKind::WatchNotFound),
    }
}

/// Passes events on. A failure is noted, and goes on as the news that events have been lost.
fn relay(
    sender: Sender<notify::Result<Event>>,
    failure: Arc<OnceLock<String>>,
) -> impl Fn(notify::Result<Event>) {
    move |event| {
        let event = match event {
            Err(error) if is_failure(&error) => {
                failure.get_or_init(|| error.to_string());
                Ok(Event::new(EventKind::Other).set_flag(Flag::Rescan))
            }
            other => other,
        };
        let _ = sender.send(event);
    }
}

impl Folders {
    pub fn new(root: PathBuf, sender: Sender<notify::Result<Event>>, polls: bool, report: Reporter) -> Self {
        let mut folders = Self {
            root,
            watcher: None,
            is_polling: false,
            watched: BTreeSet::new(),
            sender,
            report,
            failure: Arc::default(),
        };
        if polls {
            folders.poll("`--poll` was given");
        } else if let Some(kind) = mounts::silent_file_system(&folders.root) {
            folders.poll(&format!("a {kind} file system does not report changes"));
        } else {
            let config =
                Config::default().with_event_kinds(EventKindMask::CORE | EventKindMask::ACCESS_CLOSE);
            match RecommendedWatcher::new(relay(folders.sender.clone(), folders.failure.clone()), config) {
                Ok(watcher) => folders.watcher = Some(Box::new(watcher)),
                Err(error) => folders.poll(&format!("the system does not report changes ({error})")),
            }
        }
        folders
    }

    fn poll(&mut self, reason: &str) {
        (self.report)(Notice::Polling { reason });
        let watcher =
            PollWatcher::new(self.sender.clone(), Config::default().with_poll_interval(POLL_INTERVAL));
        self.watcher = watcher.ok().map(|watcher| Box::new(watcher) as _);
        self.is_polling = true;
        self.watched.clear();
    }

    /// On Linux every folder costs a watch, so those of no interest are left out. Elsewhere one watch
    /// covers a tree, and on Windows a watch on each folder would keep its parent from being renamed.
    fn watches_whole_root(&self) -> bool {
        !self.is_polling && !cfg!(target_os = "linux")
    }

    /// Watches exactly these folders. Says whether any is new.
    pub fn set(&mut self, mut wanted: BTreeSet<PathBuf>) -> bool {
        if !self.is_polling
            && let Some(failure) = self.failure.get()
        {
            self.poll(&format!("the system has stopped reporting changes ({failure})"));
        }
        let all = wanted.clone();
        wanted.retain(|folder| {
            !self.watches_whole_root() || *folder == self.root || !folder.starts_with(&self.root)
        });
        self.unwatch(|folder| !wanted.contains(folder));
        let new: Vec<PathBuf> = wanted.difference(&self.watched).cloned().collect();
        for folder in &new {
            let is_tree = self.watches_whole_root() && *folder == self.root;
            let mode = if is_tree { RecursiveMode::Recursive } else { RecursiveMode::NonRecursive };
            let error = self.watcher.as_mut().and_then(|watcher| watcher.watch(folder, mode).err());
            if !self.is_polling
                && let Some(error) = error.filter(is_failure)
            {
                self.poll(&match error.kind {
                    ErrorKind::MaxFilesWatch => "the system's limit on watched folders is reached".to_owned(),
                    _ => format!("a folder cannot be watched ({error})"),
                });
                return self.set(all);
            }
        }
        self.watched = wanted;
        !new.is_empty()
    }

    /// Drops the folders that may have been replaced: a watch follows the old folder, not its name.
    pub fn forget(&mut self, changes: &Changes) {
        self.unwatch(|folder| changes.may_touch(folder));
    }

    fn unwatch(&mut self, is_unwanted: impl Fn(&Path) -> bool) {
        for folder in self.watched.extract_if(.., |folder| is_unwanted(folder)) {
            // The watch of a deleted folder is gone already.
            let _ = self.watcher.as_mut().map(|watcher| watcher.unwatch(&folder));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_failure_of_the_system_leads_to_polling() {
        let (scratch, (sender, events)) = (tempfile::tempdir().unwrap(), std::sync::mpsc::channel());
        let mut folders = Folders::new(scratch.path().to_owned(), sender.clone(), false, Arc::new(|_| {}));
        let (tell, wanted) =
            (relay(sender, folders.failure.clone()), BTreeSet::from([scratch.path().to_owned()]));
        tell(Err(notify::Error::path_not_found()));
        folders.set(wanted.clone());
        assert!(events.recv().unwrap().is_err() && !folders.is_polling);
        tell(Err(notify::Error::generic("the stream has ended")));
        folders.set(wanted);
        assert!(events.recv().unwrap().unwrap().need_rescan() && folders.is_polling);
    }
}
