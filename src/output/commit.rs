//! Moves staged files into the output, and removes those that the site no longer has.

use std::path::Path;
use std::{fs, io};

use super::manifest;
use super::staging::Staging;
use super::workspace::write_error;
use crate::diagnostic::{Code, Diagnostic};

type Outcome = Result<(), Diagnostic>;

fn at(path: &Path) -> impl Fn(io::Error) -> Diagnostic {
    move |error| write_error(path, &error)
}

impl Staging {
    pub fn commit(mut self) -> Outcome {
        self.failure.get_mut().take().map_or(Ok(()), Err)?;
        self.cache.digests.save();
        let mut current = std::mem::take(self.current.get_mut());
        current.sort_unstable();
        let (staged, output) = (self.workspace.files(), &self.output);
        if !output.exists() {
            manifest::write(&staged.join(manifest::NAME), &current).map_err(at(output))?;
            return fs::rename(&staged, output).map_err(at(output));
        }
        let stale: Vec<&String> =
            self.previous.iter().filter(|path| current.binary_search(path).is_err()).collect();
        self.check_way(&staged, output, &stale)?;
        if current != self.previous {
            // If the build is killed from here on, the list still names every file that may be there.
            self.replace_manifest(&current.iter().chain(stale.iter().copied()).collect::<Vec<_>>())?;
        }
        stale.iter().try_for_each(|path| remove(output, path))?;
        merge(&staged, output)?;
        if stale.is_empty() { Ok(()) } else { self.replace_manifest(&current) }
    }

    fn replace_manifest(&self, paths: &[impl serde::Serialize]) -> Outcome {
        let (scratch, target) = (self.workspace.scratch_file(), self.output.join(manifest::NAME));
        manifest::write(&scratch, paths).and_then(|()| fs::rename(&scratch, &target)).map_err(at(&target))
    }

    /// Finds, before anything is changed, a file that is not ours where a folder must go, or the reverse.
    fn check_way(&self, staged: &Path, target: &Path, stale: &[&String]) -> Outcome {
        for entry in fs::read_dir(staged).map_err(at(staged))?.flatten() {
            let target = target.join(entry.file_name());
            let Ok(existing) = fs::symlink_metadata(&target) else { continue };
            match (entry.file_type().is_ok_and(|kind| kind.is_dir()), existing.is_dir()) {
                (true, true) => self.check_way(&entry.path(), &target, stale)?,
                (false, false) => {}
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

/// Removes a file, and the folders that this leaves empty. It never follows a link out of the output.
fn remove(output: &Path, path: &str) -> Outcome {
    let file = output.join(path);
    let folders = || file.ancestors().skip(1).take_while(|&folder| folder != output);
    if folders().any(Path::is_symlink) || file.is_dir() {
        return Ok(());
    }
    match fs::remove_file(&file) {
        Err(error) if !matches!(error.kind(), io::ErrorKind::NotFound | io::ErrorKind::NotADirectory) => {
            return Err(write_error(&file, &error));
        }
        _ => {}
    }
    let _ = folders().try_for_each(fs::remove_dir);
    Ok(())
}

/// Renames each staged file into place, and each folder that is new as a whole.
fn merge(staged: &Path, target: &Path) -> Outcome {
    for entry in fs::read_dir(staged).and_then(Iterator::collect::<io::Result<Vec<_>>>).map_err(at(staged))? {
        let (source, target) = (entry.path(), target.join(entry.file_name()));
        match (entry.file_type().is_ok_and(|kind| kind.is_dir()), target.is_dir()) {
            (true, true) => merge(&source, &target)?,
            // Only empty folders can be left where a file must go.
            (false, true) if !target.is_symlink() => fs::remove_dir_all(&target)
                .and_then(|()| fs::rename(&source, &target))
                .map_err(at(&target))?,
            _ => exchange(&source, &target).or_else(|_| fs::rename(&source, &target)).map_err(at(&target))?,
        }
    }
    Ok(())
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
