//! Lists the files under a folder, following the symbolic links that stay in the site.

use std::fs;
use std::path::{Path, PathBuf};

use super::canonical::canonical;
use super::gitignore::{GITIGNORE, GitIgnores};
use super::path;
use super::plan::Plan;
use super::root::{ReadError, Root};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::limits;

pub(super) struct Found {
    /// The path below the folder that was walked.
    pub path: String,
    pub disk: PathBuf,
    pub is_ignored_by_git: bool,
}

/// A file or folder that a walk has come to.
#[derive(Clone, Copy)]
pub(super) struct Visit<'a> {
    /// The path below the folder that is walked.
    pub below: &'a str,
    pub is_folder: bool,
    pub is_ignored_by_git: bool,
}

pub(super) struct Walk<'a> {
    root: &'a Root,
    folder: &'a str,
    /// A real path that is never entered.
    output: &'a Path,
    wanted: &'a mut dyn FnMut(Visit) -> bool,
    /// Absent where git has no say.
    git: Option<GitIgnores>,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl<'a> Walk<'a> {
    /// A walk of a folder of the site. `wanted` says which files to take, and which folders to enter.
    pub fn new(
        plan: &'a Plan,
        folder: &'a str,
        wanted: &'a mut dyn FnMut(Visit) -> bool,
        diagnostics: &'a mut Vec<Diagnostic>,
    ) -> Self {
        Self { root: &plan.root, folder, output: &plan.output, wanted, git: None, diagnostics }
    }

    /// The files, each with what git says of it.
    pub fn files_by_git(mut self) -> Vec<Found> {
        if path::climbs_out(self.folder) {
            return self.files();
        }
        let (git, is_ignored) = GitIgnores::around(self.root, self.folder);
        self.git = Some(git);
        self.run(is_ignored)
    }

    pub fn files(self) -> Vec<Found> {
        self.run(false)
    }

    /// The files, sorted by path.
    fn run(mut self, is_ignored: bool) -> Vec<Found> {
        let mut found = Vec::new();
        match canonical(&self.root.join(self.folder)) {
            Ok(real) if real.is_dir() => self.enter("", is_ignored, &mut vec![real], &mut found),
            _ => {}
        }
        found.sort_unstable_by(|a, b| a.path.cmp(&b.path).then_with(|| a.disk.cmp(&b.disk)));
        found.dedup_by(|second, first| {
            let same = second.path == first.path;
            if same {
                self.skip(
                    &first.path,
                    "two files have this name, with accents encoded in different ways; one is skipped",
                    "rename one of them",
                );
            }
            same
        });
        found
    }

    /// Lists the last of `chain`, which holds the real path of every folder on the way here.
    fn enter(&mut self, folder: &str, is_ignored: bool, chain: &mut Vec<PathBuf>, found: &mut Vec<Found>) {
        let Some(real) = chain.last() else { return };
        let entries = match fs::read_dir(real).and_then(Iterator::collect::<Result<Vec<_>, _>>) {
            Ok(entries) => entries,
            Err(error) => return self.fail(folder, &error.into()),
        };
        let in_site = path::join(self.folder, folder);
        if let Some(git) = &mut self.git
            && entries.iter().any(|entry| entry.file_name() == GITIGNORE)
        {
            git.enter(&in_site, real);
        }
        for entry in entries {
            let name = entry.file_name();
            let name = name.to_string_lossy();
            let name = path::nfc(&name);
            let below = if folder.is_empty() { name.into_owned() } else { format!("{folder}/{name}") };
            let Some((disk, visit)) = self.resolve(&entry, &below, is_ignored) else { continue };
            let Visit { is_folder, is_ignored_by_git, .. } = visit;
            if !is_folder {
                found.push(Found { path: below, disk, is_ignored_by_git });
            } else if chain.iter().any(|ancestor| ancestor.starts_with(&disk))
                || chain.len() > limits::NESTING
            {
                self.skip(
                    &below,
                    "this folder holds itself, and is skipped",
                    "remove the symbolic link, or name it in the setting `ignore`",
                );
            } else {
                chain.push(disk);
                self.enter(&below, is_ignored_by_git, chain, found);
                chain.pop();
            }
        }
        if let Some(git) = &mut self.git {
            git.leave(&in_site);
        }
    }

    fn visit<'b>(&self, below: &'b str, is_folder: bool, is_in_ignored: bool) -> Visit<'b> {
        let is_ignored =
            |git: &GitIgnores| !git.is_empty() && git.has(&path::join(self.folder, below), is_folder);
        Visit {
            below,
            is_folder,
            is_ignored_by_git: is_in_ignored || self.git.as_ref().is_some_and(is_ignored),
        }
    }

    /// The real path of an entry that is wanted, and what it is.
    fn resolve<'b>(
        &mut self,
        entry: &fs::DirEntry,
        below: &'b str,
        is_in_ignored: bool,
    ) -> Option<(PathBuf, Visit<'b>)> {
        let (mut disk, mut kind) = (entry.path(), entry.file_type().ok()?);
        let is_link = kind.is_symlink();
        if is_link {
            let Ok((real, metadata)) = canonical(&disk).and_then(|real| Ok((real, fs::metadata(&disk)?)))
            else {
                let visit = self.visit(below, false, is_in_ignored);
                if (self.wanted)(visit) {
                    self.skip(
                        below,
                        "this symbolic link leads nowhere, and is skipped",
                        "mend it or remove it",
                    );
                }
                return None;
            };
            (disk, kind) = (real, metadata.file_type());
        }
        let is_ordinary = kind.is_file() || (kind.is_dir() && disk != self.output);
        let visit = self.visit(below, kind.is_dir(), is_in_ignored);
        if !is_ordinary || !(self.wanted)(visit) {
            return None;
        }
        if is_link && !self.root.permits(&disk) {
            self.fail(below, &ReadError::Refused);
            return None;
        }
        Some((disk, visit))
    }

    fn fail(&mut self, below: &str, error: &ReadError) {
        self.diagnostics.push(error.at_file(&path::join(self.folder, below)));
    }

    fn skip(&mut self, below: &str, message: &str, hint: &str) {
        let place = Location::of_file(path::join(self.folder, below));
        self.diagnostics.push(Diagnostic::warning(Code::Io, message).at(place).with_hint(hint));
    }
}
