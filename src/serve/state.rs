//! What is being served: the last good site, and what has happened since.

use std::collections::BTreeMap;
use std::sync::Arc;

use foldhash::HashMap;
use parking_lot::Mutex;
use tokio::sync::watch;

use crate::build::{Build, Payload};
use crate::diagnostic::Diagnostic;
use crate::render::SiteState;
use crate::site::output_path;
use crate::source::Changes;

/// The latest state. Its `number` is 0 until the first build is over.
pub(super) type States = watch::Receiver<Arc<State>>;

#[derive(Clone, Default)]
pub(super) struct State {
    /// Tells this process from an earlier one on the same port.
    run: u64,
    /// Whether readers may see what is not published. An error can quote it.
    pub shows_private: bool,
    /// Counts the builds.
    pub number: u64,
    /// The last build without errors. Until there is one, as much of the site as could be built.
    pub shown: Arc<Build>,
    pub latest: Arc<Build>,
    /// The number of the build that last changed each file without a fingerprint, by its URL.
    pub touched: Arc<BTreeMap<String, u64>>,
    /// Whether files have changed since the latest build, so that what it holds may be stale.
    pub is_behind: bool,
    /// The build under way, once it can give single pages.
    pub ahead: Option<Arc<Ahead>>,
}

/// A build that is not finished.
pub(super) struct Ahead {
    pub site: Arc<SiteState>,
    /// Counts such builds.
    number: u64,
    /// What the pages that were served from it need, by paths in the output.
    pub files: Mutex<HashMap<String, Payload>>,
}

impl State {
    /// What a page remembers, to ask later what it has missed.
    pub fn version(&self) -> String {
        match &self.ahead {
            Some(ahead) => format!("{:x}-{}+{}", self.run, self.number, ahead.number),
            None => format!("{:x}-{}", self.run, self.number),
        }
    }

    /// The number of the last finished build in a version, if that is one of this run's.
    pub fn number_in(&self, version: &str) -> Option<u64> {
        version.strip_prefix(&format!("{:x}-", self.run))?.split('+').next()?.parse().ok()
    }

    pub fn errors(&self) -> impl Iterator<Item = &Diagnostic> {
        self.latest.diagnostics.iter().filter(|found| found.is_error())
    }

    /// Encoded and without its last slash.
    pub fn base_path(&self) -> &str {
        self.shown.state.as_ref().map_or("", |site| site.config().base_url.path())
    }
}

pub(super) struct Announcer {
    sender: watch::Sender<Arc<State>>,
    /// What has changed on disk since the build that is shown.
    unshown: Changes,
    started: u64,
}

pub(super) fn channel(shows_private: bool) -> (Announcer, States) {
    let started = std::time::UNIX_EPOCH.elapsed().unwrap_or_default();
    let (sender, states) = watch::channel(Arc::new(State {
        run: started.as_micros() as u64,
        shows_private,
        ..State::default()
    }));
    (Announcer { sender, unshown: Changes::none(), started: 0 }, states)
}

impl Announcer {
    /// Makes requests wait, because files have changed.
    pub fn fall_behind(&mut self, changes: &Changes) {
        self.unshown.add(changes);
        self.update(|state| (state.is_behind, state.ahead) = (true, None));
    }

    /// Lets pages be served from a build that has been read. While the site has an error, the last good
    /// one is shown until a whole build proves it mended.
    pub fn look_ahead(&mut self, build: &Build) {
        let is_sound = {
            let latest = &self.sender.borrow().latest;
            latest.state.is_some() && !latest.has_errors()
        };
        if is_sound && let Some(site) = &build.state {
            self.started += 1;
            let ahead = Ahead { site: site.clone(), number: self.started, files: Mutex::default() };
            self.update(|state| state.ahead = Some(Arc::new(ahead)));
        }
    }

    /// Has the requests that are waiting try again.
    pub fn nudge(&self) {
        self.update(|_| {});
    }

    fn update(&self, change: impl FnOnce(&mut State)) {
        self.sender.send_modify(|state| change(Arc::make_mut(state)));
    }

    /// Makes a finished build the latest. Gives the state before and the state after.
    pub fn finish(&mut self, latest: Arc<Build>) -> (Arc<State>, Arc<State>) {
        let last = self.sender.borrow().clone();
        let number = last.number + 1;
        let mut next = State { number, latest, is_behind: false, ahead: None, ..State::clone(&last) };
        let has_good = last.shown.state.is_some() && !last.shown.has_errors();
        if next.latest.state.is_some() && !(has_good && next.latest.has_errors()) {
            next.shown = next.latest.clone();
            let changes = std::mem::replace(&mut self.unshown, Changes::none());
            // No page is open that could be behind the first build.
            if last.number > 0 {
                for url in changed_files(&last.shown, &next.shown, &changes) {
                    Arc::make_mut(&mut next.touched).insert(url, next.number);
                }
            }
        }
        let next = Arc::new(next);
        self.sender.send_replace(next.clone());
        (last, next)
    }
}

/// The URLs of the copied and compiled files that differ. They keep their names, so no page shows the change.
fn changed_files<'a>(old: &'a Build, new: &'a Build, changes: &'a Changes) -> impl Iterator<Item = String> {
    new.state.iter().flat_map(move |site| {
        let differs = move |route: &&String| {
            let path = output_path(route);
            match (old.outputs.get(&path), new.outputs.get(&path)) {
                (Some(Payload::Copy(old)), Some(Payload::Copy(new)))
                | (Some(Payload::WithoutLocation(old)), Some(Payload::WithoutLocation(new))) => {
                    old != new || changes.may_touch(new)
                }
                (Some(Payload::Bytes(old)), Some(Payload::Bytes(new))) => old != new,
                (_, new) => new.is_some(),
            }
        };
        let routes = site.site().files.iter().map(|file| &file.route);
        routes.filter(differs).map(|route| site.config().base_url.href(route))
    })
}
