//! Moves staged files into the output, and removes those that the site no longer has.

use std::path::Path;
use std::sync::atomic::Ordering::Relaxed;
use std::{fs, io};

use super::journal::Journal;
use super::manifest::{self, List, Name, Previous, State};
use super::replaced;
use super::staging::Staging;
use super::workspace::write_error;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Secret, path};

type Outcome = Result<(), Diagnostic>;

fn at(path: &Path) -> impl Fn(io::Error) -> Diagnostic {
    move |error| write_error(path, &error)
}

impl Staging {
    /// Either all of the output changes, or none of it. `site` is where copies of other people's files are kept.
    pub fn commit(mut self, site: &Path, has_pages: bool) -> Result<Vec<Diagnostic>, Diagnostic> {
        self.failure.get_mut().take().map_or(Ok(()), Err)?;
        let current = List::new(std::mem::take(self.current.get_mut()), has_pages);
        self.cache.digests.save();
        let reports =
            if self.output.exists() { self.update(&current, site)? } else { self.create(&current)? };
        current.keep_copy(&self.output, &self.cache.folder);
        Ok(reports)
    }

    fn create(&self, current: &List) -> Result<Vec<Diagnostic>, Diagnostic> {
        let (staged, output) = (self.workspace.files(), &self.output);
        fs::write(staged.join(manifest::NAME), current.to_bytes()).map_err(at(output))?;
        Journal::new(self.workspace.scratch()).add(&staged, output).map_err(at(output))?;
        Ok(Vec::new())
    }

    fn update(&self, current: &List, site: &Path) -> Result<Vec<Diagnostic>, Diagnostic> {
        let (output, Previous { list, state, is_unknown }) = (&self.output, &self.previous);
        // Without its list, whatever an output of ours has beyond this build's files may be a withdrawn page.
        let has_lost_list = *is_unknown && (*state == State::Damaged || self.is_recognised.load(Relaxed));
        let mut stale = Vec::new();
        if has_lost_list || list.names().any(|name| !current.has(name)) {
            let is_stale = |path: &str| {
                let name = Name::of(path);
                !current.has(name) && (list.has(name) || (has_lost_list && !is_for_host(path)))
            };
            find_files(output, "", &is_stale, &mut stale);
            // A link cannot be copied aside, and no build writes one.
            stale.retain(|path| !has_lost_list || !output.join(path).is_symlink());
            stale.sort_unstable();
        }
        let mut foreign = Vec::new();
        self.check_way("", &stale, &mut foreign)?;
        let mut reports = Vec::new();
        if has_lost_list {
            reports.extend(replaced::keep_unlisted(&stale, &foreign, output, site)?);
        } else {
            reports.extend(replaced::keep_foreign(&foreign, output, site)?);
        }
        if *state == State::Damaged && reports.is_empty() {
            let hint =
                Diagnostic::advice(Code::Output, format!("the output's `{}` was damaged", manifest::NAME));
            reports.push(hint.with_hint("it is written anew, and no file is left behind"));
        }
        let mut journal = Journal::new(self.workspace.scratch());
        if let Err(error) = self.change(current, &stale, &mut journal) {
            journal.undo();
            return Err(error);
        }
        for path in stale {
            remove_empty_folders(output, &output.join(path));
        }
        Ok(reports)
    }

    fn change(&self, current: &List, stale: &[String], journal: &mut Journal) -> Outcome {
        if *current != self.previous.list || self.previous.state != State::Current {
            // If the build is killed from here on, the list still names every file that may be there.
            let names = current.names().chain(stale.iter().map(|path| Name::of(path)));
            self.replace_manifest(&List::new(names, current.has_pages), "all", journal)?;
        }
        stale.iter().try_for_each(|path| remove(&self.output.join(path), journal))?;
        merge(&self.workspace.files(), &self.output, journal)?;
        if stale.is_empty() { Ok(()) } else { self.replace_manifest(current, "current", journal) }
    }

    fn replace_manifest(&self, list: &List, name: &str, journal: &mut Journal) -> Outcome {
        let (scratch, target) = (self.workspace.scratch().join(name), self.output.join(manifest::NAME));
        fs::write(&scratch, list.to_bytes())
            .and_then(|()| put(&scratch, &target, journal))
            .map_err(at(&target))
    }

    /// Looks through a staged folder before anything is changed. A file that is not ours is an error where a
    /// folder must go, or the reverse; where a different file must go, it is noted as `foreign`.
    fn check_way(&self, folder: &str, stale: &[String], foreign: &mut Vec<String>) -> Outcome {
        let staged = self.workspace.files().join(folder);
        for entry in fs::read_dir(&staged).map_err(at(&staged))?.flatten() {
            let path = path::join(folder, &entry.file_name().to_string_lossy());
            let target = self.output.join(&path);
            let Ok(existing) = fs::symlink_metadata(&target) else { continue };
            match (entry.file_type().is_ok_and(|kind| kind.is_dir()), existing.is_dir()) {
                (true, true) => self.check_way(&path, stale, foreign)?,
                (false, false) => {
                    let digest = |file: &Path| self.cache.digests.of(file).ok();
                    let is_ours = self.previous.list.has(Name::of(&path));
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

    fn is_all_stale(&self, path: &Path, stale: &[String]) -> bool {
        match fs::read_dir(path) {
            Ok(entries) if !path.is_symlink() => {
                entries.flatten().all(|entry| self.is_all_stale(&entry.path(), stale))
            }
            _ => path
                .strip_prefix(&self.output)
                .is_ok_and(|below| stale.binary_search(&below.to_string_lossy().replace('\\', "/")).is_ok()),
        }
    }
}

/// What a host or another tool reads, and people put into an output by hand.
fn is_for_host(path: &str) -> bool {
    (path.starts_with('.') && Secret::named(path::file_name(path), false).is_none())
        || ["CNAME", "_headers", "_redirects"].contains(&path)
}

/// Adds the paths of the files under a folder of the output that are `wanted`. It follows no link.
fn find_files(output: &Path, folder: &str, wanted: &dyn Fn(&str) -> bool, found: &mut Vec<String>) {
    for entry in fs::read_dir(output.join(folder)).into_iter().flatten().flatten() {
        let (name, Ok(kind)) = (entry.file_name(), entry.file_type()) else { continue };
        let path = path::join(folder, &name.to_string_lossy());
        if name == ".git" || name == ".marquetry-staging" {
            continue;
        }
        if kind.is_dir() {
            find_files(output, &path, wanted, found);
        } else if wanted(&path) {
            found.push(path);
        }
    }
}

fn remove(file: &Path, journal: &mut Journal) -> Outcome {
    match journal.remove(file) {
        Err(error) if error.kind() != io::ErrorKind::NotFound => Err(write_error(file, &error)),
        _ => Ok(()),
    }
}

fn remove_empty_folders(output: &Path, removed: &Path) {
    let _ = removed.ancestors().skip(1).take_while(|&folder| folder != output).try_for_each(fs::remove_dir);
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
