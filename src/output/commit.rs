//! Moves staged files into the output, and removes those that the site no longer has.

use std::path::Path;
use std::{fs, io};

use super::journal::Journal;
use super::staging::Staging;
use super::workspace::write_error;
use super::{manifest, replaced};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::path;

type Outcome = Result<(), Diagnostic>;

fn at(path: &Path) -> impl Fn(io::Error) -> Diagnostic {
    move |error| write_error(path, &error)
}

impl Staging {
    /// Either all of the output changes, or none of it. `site` is where copies of other people's files are kept.
    pub fn commit(mut self, site: &Path) -> Result<Option<Diagnostic>, Diagnostic> {
        self.failure.get_mut().take().map_or(Ok(()), Err)?;
        let mut current = std::mem::take(self.current.get_mut());
        // Pages come in long runs that are in order, and a merge sort makes use of that.
        rayon::join(|| current.sort(), || self.cache.digests.save());
        let (staged, output) = (self.workspace.files(), &self.output);
        if !output.exists() {
            manifest::write(&staged.join(manifest::NAME), &current).map_err(at(output))?;
            return Journal::new(self.workspace.scratch())
                .add(&staged, output)
                .map(|()| None)
                .map_err(at(output));
        }
        let stale: Vec<&String> =
            self.previous.files.iter().filter(|path| current.binary_search(path).is_err()).collect();
        let mut foreign = Vec::new();
        self.check_way("", &stale, &mut foreign)?;
        let report = replaced::keep(&foreign, output, site)?;
        let mut journal = Journal::new(self.workspace.scratch());
        if let Err(error) = self.change(&current, &stale, &mut journal) {
            journal.undo();
            return Err(error);
        }
        for path in stale {
            remove_empty_folders(output, &output.join(path));
        }
        Ok(report)
    }

    fn change(&self, current: &[String], stale: &[&String], journal: &mut Journal) -> Outcome {
        if current != self.previous.files || self.previous.is_damaged {
            // If the build is killed from here on, the list still names every file that may be there.
            self.replace_manifest(
                &current.iter().chain(stale.iter().copied()).collect::<Vec<_>>(),
                "all",
                journal,
            )?;
        }
        stale.iter().try_for_each(|path| remove(&self.output, path, journal))?;
        merge(&self.workspace.files(), &self.output, journal)?;
        if stale.is_empty() { Ok(()) } else { self.replace_manifest(current, "current", journal) }
    }

    fn replace_manifest(
        &self,
        paths: &[impl serde::Serialize],
        name: &str,
        journal: &mut Journal,
    ) -> Outcome {
        let (scratch, target) = (self.workspace.scratch().join(name), self.output.join(manifest::NAME));
        manifest::write(&scratch, paths).and_then(|()| put(&scratch, &target, journal)).map_err(at(&target))
    }

    /// Looks through a staged folder before anything is changed. A file that is not ours is an error where a
    /// folder must go, or the reverse; where a different file must go, it is noted as `foreign`.
    fn check_way(&self, folder: &str, stale: &[&String], foreign: &mut Vec<String>) -> Outcome {
        let staged = self.workspace.files().join(folder);
        for entry in fs::read_dir(&staged).map_err(at(&staged))?.flatten() {
            let path = path::join(folder, &entry.file_name().to_string_lossy());
            let target = self.output.join(&path);
            let Ok(existing) = fs::symlink_metadata(&target) else { continue };
            match (entry.file_type().is_ok_and(|kind| kind.is_dir()), existing.is_dir()) {
                (true, true) => self.check_way(&path, stale, foreign)?,
                (false, false) => {
                    let digest = |file: &Path| self.cache.digests.of(file).ok();
                    let is_ours = self.previous.files.binary_search(&path).is_ok();
                    if !is_ours && existing.is_file() && digest(&target) != digest(&entry.path()) {
                        foreign.push(path);
                    }
                }
                _ if self.is_all_stale(&target, stale) => {}
                _ => {
                    let error = Diagnostic::error(
                        Code::Output,
                        format!("`{}` is in the way, and Marquetry did not write it", target.display()),
                    );
                    return Err(error.with_hint("move it out of the output"));
                }
            }
        }
        Ok(())
    }

    fn is_all_stale(&self, path: &Path, stale: &[&String]) -> bool {
        match fs::read_dir(path) {
            Ok(entries) if !path.is_symlink() => {
                entries.flatten().all(|entry| self.is_all_stale(&entry.path(), stale))
            }
            _ => path
                .strip_prefix(&self.output)
                .is_ok_and(|below| stale.binary_search(&&below.to_string_lossy().replace('\\', "/")).is_ok()),
        }
    }
}

fn folders_between<'a>(output: &'a Path, file: &'a Path) -> impl Iterator<Item = &'a Path> {
    file.ancestors().skip(1).take_while(move |&folder| folder != output)
}

/// Never follows a link out of the output.
fn remove(output: &Path, path: &str, journal: &mut Journal) -> Outcome {
    let file = output.join(path);
    if folders_between(output, &file).any(Path::is_symlink) || file.is_dir() {
        return Ok(());
    }
    match journal.remove(&file) {
        Err(error) if !matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
            Err(write_error(&file, &error))
        }
        _ => Ok(()),
    }
}

fn remove_empty_folders(output: &Path, removed: &Path) {
    if !folders_between(output, removed).any(Path::is_symlink) {
        let _ = folders_between(output, removed).try_for_each(fs::remove_dir);
    }
}

/// Moves each staged file into place, and each folder that is new as a whole.
fn merge(staged: &Path, target: &Path, journal: &mut Journal) -> Outcome {
    for entry in fs::read_dir(staged).and_then(Iterator::collect::<io::Result<Vec<_>>>).map_err(at(staged))? {
        let (source, target) = (entry.path(), target.join(entry.file_name()));
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) && target.is_dir() {
            merge(&source, &target, journal)?;
        } else {
            put(&source, &target, journal).map_err(at(&target))?;
        }
    }
    Ok(())
}

fn put(source: &Path, target: &Path, journal: &mut Journal) -> io::Result<()> {
    match fs::symlink_metadata(target) {
        Ok(existing) if existing.is_file() => journal.replace(source, target),
        // A link, or the empty folders that stale files have left.
        Ok(_) => journal.remove(target).and_then(|()| journal.add(source, target)),
        Err(_) => journal.add(source, target),
    }
}
