//! What is being served: the last good site, and what has happened since.

use std::collections::BTreeMap;
use std::sync::Arc;

use tokio::sync::watch;

use crate::build::{Build, Content};
use crate::diagnostic::Diagnostic;
use crate::site::output_path;
use crate::source::Changes;

/// The latest state. Its `number` is 0 until the first build is over.
pub(super) type States = watch::Receiver<Arc<State>>;

#[derive(Clone, Default)]
pub(super) struct State {
    /// Tells this process from an earlier one on the same port.
    run: u64,
    /// Counts the builds.
    pub number: u64,
    /// The last build without errors. Until there is one, as much of the site as could be built.
    pub shown: Arc<Build>,
    pub latest: Arc<Build>,
    /// The number of the build that last changed each file without a fingerprint, by its URL.
    pub touched: Arc<BTreeMap<String, u64>>,
}

impl State {
    /// What a page remembers, to ask later what it has missed.
    pub fn version(&self) -> String {
        format!("{:x}-{}", self.run, self.number)
    }

    /// The build's number in a version, if that is one of this run's.
    pub fn number_in(&self, version: &str) -> Option<u64> {
        version.strip_prefix(&format!("{:x}-", self.run))?.parse().ok()
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.latest.diagnostics.iter().filter(|found| found.is_error())
    }

    /// Encoded and without its last slash.
    pub fn base_path(&self) -> &str {
        self.shown.world.as_ref().map_or("", |world| world.config().base_url.path())
    }
}

pub(super) struct Publisher {
    sender: watch::Sender<Arc<State>>,
    /// What has changed on disk since the build that is shown.
    unshown: Changes,
}

pub(super) fn channel() -> (Publisher, States) {
    let started = std::time::UNIX_EPOCH.elapsed().unwrap_or_default();
    let (sender, states) =
        watch::channel(Arc::new(State { run: started.as_micros() as u64, ..State::default() }));
    (Publisher { sender, unshown: Changes::none() }, states)
}

impl Publisher {
    /// Makes a build the latest. Gives the state before and the state after.
    pub fn publish(&mut self, build: Build, changes: &Changes) -> (Arc<State>, Arc<State>) {
        let last = self.sender.borrow().clone();
        let mut next = State { number: last.number + 1, latest: Arc::new(build), ..State::clone(&last) };
        self.unshown.add(changes);
        let has_good = last.shown.world.is_some() && !last.shown.has_errors();
        if next.latest.world.is_some() && !(has_good && next.latest.has_errors()) {
            next.shown = next.latest.clone();
            let changes = std::mem::replace(&mut self.unshown, Changes::none());
            // No page is open that could be behind the first build.
            for url in changed_files(&last.shown, &next.shown, &changes).filter(|_| last.number > 0) {
                Arc::make_mut(&mut next.touched).insert(url, next.number);
            }
        }
        let next = Arc::new(next);
        self.sender.send_replace(next.clone());
        (last, next)
    }
}

/// The URLs of the copied and compiled files that differ. They keep their names, so no page shows the change.
fn changed_files<'a>(old: &'a Build, new: &'a Build, changes: &'a Changes) -> impl Iterator<Item = String> {
    new.world.iter().flat_map(move |world| {
        let differs = move |route: &&String| {
            let path = output_path(route);
            match (old.outputs.get(&path), new.outputs.get(&path)) {
                (Some(Content::Copy(old)), Some(Content::Copy(new))) => old != new || changes.may_touch(new),
                (Some(Content::Bytes(old)), Some(Content::Bytes(new))) => old != new,
                (_, new) => new.is_some(),
            }
        };
        let routes = world.site.files.iter().map(|file| &file.route);
        routes.filter(differs).map(|route| world.config().base_url.href(route))
    })
}
