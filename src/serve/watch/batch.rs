//! Turns a burst of events into one set of changes, as soon as the files are whole.
//!
//! A fixed delay would have to suit the slowest way of saving. Instead the wait is short, and only
//! grows while a file is missing, empty or still open for writing.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::sync::mpsc::Receiver;
use std::time::{Duration, Instant};

use notify::event::{AccessKind, AccessMode, MetadataKind, ModifyKind};
use notify::{Event, EventKind};

use super::scope::Scope;
use crate::source::Changes;

/// The silence that ends a burst.
const QUIET: Duration = Duration::from_millis(2);
/// The silence that ends it while a save seems to be under way.
const QUIET_WHILE_SAVING: Duration = Duration::from_millis(100);
/// A burst that goes on is built in parts of this length.
const LONGEST: Duration = Duration::from_millis(500);

#[derive(Default)]
pub(super) struct Batch {
    paths: BTreeSet<PathBuf>,
    /// Written to and not closed since. Only Linux tells.
    open: BTreeSet<PathBuf>,
    has_lost_events: bool,
}

impl Batch {
    fn has_begun(&self) -> bool {
        self.has_lost_events || !self.paths.is_empty()
    }

    pub fn has_begun_within(
        &mut self,
        events: &Receiver<notify::Result<Event>>,
        scope: &Scope,
        time: Duration,
    ) -> bool {
        let end = Instant::now() + time;
        while !self.has_begun() {
            let Ok(event) = events.recv_timeout(end.saturating_duration_since(Instant::now())) else { break };
            self.add(event, scope);
        }
        self.has_begun()
    }

    /// Blocks until an event has come that matters.
    pub fn wait_for_event(&mut self, events: &Receiver<notify::Result<Event>>, scope: &Scope) {
        while !self.has_begun() {
            if let Ok(event) = events.recv() {
                self.add(event, scope);
            }
        }
    }

    /// Waits for the end of the burst.
    pub fn complete(mut self, events: &Receiver<notify::Result<Event>>, scope: &Scope) -> Changes {
        let deadline = Instant::now() + LONGEST;
        while self.extend(events, scope, QUIET, deadline)
            || (self.is_unfinished(scope) && self.extend(events, scope, QUIET_WHILE_SAVING, deadline))
        {
        }
        if self.has_lost_events {
            return Changes::Anything;
        }
        self.paths.retain(|path| !scope.came_and_went(path));
        Changes::Paths(self.paths)
    }

    /// Says whether an event that matters came within `quiet`.
    fn extend(
        &mut self,
        events: &Receiver<notify::Result<Event>>,
        scope: &Scope,
        quiet: Duration,
        deadline: Instant,
    ) -> bool {
        let end = deadline.min(Instant::now() + quiet);
        let next = || events.recv_timeout(end.checked_duration_since(Instant::now())?).ok();
        std::iter::from_fn(next).any(|event| self.add(event, scope))
    }

    /// Says whether the event matters.
    fn add(&mut self, event: notify::Result<Event>, scope: &Scope) -> bool {
        // What cannot be watched cannot be read either, and the build reports that.
        let Ok(event) = event else { return false };
        if event.need_rescan() {
            self.has_lost_events = true;
            return true;
        }
        let mut matters = false;
        for path in event.paths {
            match event.kind {
                EventKind::Access(AccessKind::Close(AccessMode::Write)) => matters |= self.open.remove(&path),
                EventKind::Access(_) => {}
                // A folder's time changes with every swap file, and its entries have their own events.
                EventKind::Modify(
                    ModifyKind::Any | ModifyKind::Data(_) | ModifyKind::Metadata(MetadataKind::WriteTime),
                ) if path.is_dir() => {}
                EventKind::Create(_) | EventKind::Modify(ModifyKind::Name(_))
                    if scope.may_be_configuration(&path) =>
                {
                    self.paths.insert(path);
                    matters = true;
                }
                kind if scope.concerns(&path) => {
                    if cfg!(target_os = "linux") && matches!(kind, EventKind::Modify(ModifyKind::Data(_))) {
                        self.open.insert(path.clone());
                    }
                    self.paths.insert(path);
                    matters = true;
                }
                _ => {}
            }
        }
        matters
    }

    fn is_unfinished(&self, scope: &Scope) -> bool {
        self.paths.iter().any(|path| match path.metadata() {
            Ok(metadata) => metadata.is_file() && (metadata.len() == 0 || self.open.contains(path)),
            Err(_) => !scope.came_and_went(path),
        })
    }
}
