//! Changes to the output that can be taken back, so that a build which fails halfway leaves it as it was.

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{fs, io};

/// On Windows, a virus scanner or an indexer holds a new file for a moment.
const PATIENCE: u32 = if cfg!(windows) { 10 } else { 0 };

pub(super) struct Journal {
    /// Where what has left the output waits until the end.
    aside: PathBuf,
    /// The moves that undo the changes, from the first change to the last.
    undoing: Vec<(PathBuf, PathBuf)>,
}

impl Journal {
    pub fn new(aside: PathBuf) -> Self {
        Self { aside, undoing: Vec::new() }
    }

    fn next_aside(&self) -> PathBuf {
        self.aside.join(self.undoing.len().to_string())
    }

    /// Moves a file or a folder to a place that is free.
    pub fn add(&mut self, staged: &Path, target: &Path) -> io::Result<()> {
        carry(staged, target)?;
        self.undoing.push((target.to_owned(), staged.to_owned()));
        Ok(())
    }

    pub fn remove(&mut self, target: &Path) -> io::Result<()> {
        self.add(target, &self.next_aside())
    }

    /// Puts one file in the place of another, which is never empty meanwhile.
    pub fn replace(&mut self, staged: &Path, target: &Path) -> io::Result<()> {
        let mut old = staged.to_owned();
        if exchange(staged, target).is_err() {
            old = self.next_aside();
            fs::hard_link(target, &old).or_else(|_| fs::copy(target, &old).map(drop))?;
            carry(staged, target)?;
        }
        self.undoing.push((old, target.to_owned()));
        Ok(())
    }

    pub fn undo(self) {
        for (from, to) in self.undoing.iter().rev() {
            // Each of these has just worked the other way round, and the next build repairs what is left.
            let _ = carry(from, to);
        }
    }
}

/// Renames, or copies if the two places are on different file systems.
fn carry(from: &Path, to: &Path) -> io::Result<()> {
    match patiently(PATIENCE, || fs::rename(from, to)) {
        Err(error) if error.kind() == io::ErrorKind::CrossesDevices => {}
        outcome => return outcome,
    }
    let name = to.file_name().unwrap_or_default().as_encoded_bytes();
    let beside = to.with_file_name(format!(".marquetry-{}", crate::hash::fingerprint(name)));
    let outcome = copy_all(from, &beside).and_then(|()| fs::rename(&beside, to));
    let leftover = if outcome.is_ok() { from } else { &beside };
    let removal = if leftover.is_dir() { fs::remove_dir_all(leftover) } else { fs::remove_file(leftover) };
    outcome.and(removal)
}

fn copy_all(from: &Path, to: &Path) -> io::Result<()> {
    if !from.is_dir() {
        return fs::copy(from, to).map(drop);
    }
    fs::create_dir_all(to)?;
    for entry in fs::read_dir(from)? {
        let name = entry?.file_name();
        copy_all(&from.join(&name), &to.join(&name))?;
    }
    Ok(())
}

/// Tries again, after longer and longer pauses, while another program may be holding a file.
fn patiently(retries: u32, mut attempt: impl FnMut() -> io::Result<()>) -> io::Result<()> {
    const SHARING_VIOLATION: i32 = 32;
    for retry in 0..retries {
        match attempt() {
            Err(error)
                if error.kind() == io::ErrorKind::PermissionDenied
                    || error.raw_os_error() == Some(SHARING_VIOLATION) =>
            {
                std::thread::sleep(Duration::from_millis(2 << retry));
            }
            outcome => return outcome,
        }
    }
    attempt()
}

/// Swaps two files in one step. A rename over a file makes ext4 write it out first, which is many times slower.
#[cfg(target_os = "linux")]
fn exchange(staged: &Path, published: &Path) -> io::Result<()> {
    use rustix::fs::{CWD, RenameFlags, renameat_with};
    Ok(renameat_with(CWD, staged, CWD, published, RenameFlags::EXCHANGE)?)
}

#[cfg(not(target_os = "linux"))]
fn exchange(_: &Path, _: &Path) -> io::Result<()> {
    Err(io::ErrorKind::Unsupported.into())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_file_that_is_held_is_waited_for() {
        let attempts = |kind: io::ErrorKind, failures: u32| {
            let mut count = 0;
            let outcome = patiently(3, || {
                count += 1;
                if count > failures { Ok(()) } else { Err(kind.into()) }
            });
            (count, outcome.is_ok())
        };
        assert_eq!(attempts(io::ErrorKind::PermissionDenied, 2), (3, true));
        assert_eq!(attempts(io::ErrorKind::PermissionDenied, 9), (4, false));
        assert_eq!(attempts(io::ErrorKind::NotFound, 2), (1, false));
    }

    #[test]
    fn every_kind_of_change_is_undone() {
        let scratch = tempfile::tempdir().unwrap();
        let at = |name: &str| scratch.path().join(name);
        fs::create_dir(at("aside")).unwrap();
        for name in ["stale", "changed", "staged-new", "staged-changed"] {
            fs::write(at(name), name).unwrap();
        }
        let state =
            || ["stale", "changed", "new"].map(|name| fs::read_to_string(at(name)).unwrap_or_default());
        let mut journal = Journal::new(at("aside"));
        journal.remove(&at("stale")).unwrap();
        journal.add(&at("staged-new"), &at("new")).unwrap();
        journal.replace(&at("staged-changed"), &at("changed")).unwrap();
        assert_eq!(state(), ["", "staged-changed", "staged-new"]);
        journal.undo();
        assert_eq!(state(), ["stale", "changed", ""]);
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn files_and_folders_cross_file_systems() {
        let (here, there) = (tempfile::tempdir().unwrap(), tempfile::tempdir_in("/dev/shm").unwrap());
        let (here, there) = (here.path(), there.path());
        fs::create_dir_all(here.join("folder/inner")).unwrap();
        for file in [here.join("folder/inner/a"), here.join("new"), there.join("file")] {
            fs::write(&file, file.file_name().unwrap().as_encoded_bytes()).unwrap();
        }
        let state = || {
            ["folder/inner/a", "file"].map(|name| fs::read_to_string(there.join(name)).unwrap_or_default())
        };
        let mut journal = Journal::new(here.to_owned());
        journal.add(&here.join("folder"), &there.join("folder")).unwrap();
        journal.replace(&here.join("new"), &there.join("file")).unwrap();
        assert_eq!(state(), ["a", "new"]);
        journal.undo();
        assert_eq!(state(), ["", "file"]);
    }
}
