//! Lists the files under a folder, following the symbolic links that stay in the site.

use std::fs;
use std::path::{Path, PathBuf};

use super::canonical::canonical;
use super::path;
use super::plan::Plan;
use super::root::{ReadError, Root};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::limits;

pub(super) struct Found {
    /// The path below the folder that was walked.
    pub path: String,
    pub disk: PathBuf,
}

pub(super) struct Walk<'a> {
    root: &'a Root,
    folder: &'a str,
    /// A real path that is never entered.
    output: &'a Path,
    wanted: &'a dyn Fn(&str, bool) -> bool,
    diagnostics: &'a mut Vec<Diagnostic>,
}

impl Walk<'_> {
    /// The files under a folder of the site, sorted by path. `wanted` says whether to take a path below the
    /// folder, and is told whether that is itself a folder.
    pub fn of(
        plan: &Plan,
        folder: &str,
        wanted: &dyn Fn(&str, bool) -> bool,
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Vec<Found> {
        Walk { root: &plan.root, folder, output: &plan.output, wanted, diagnostics }.files()
    }

    fn files(mut self) -> Vec<Found> {
        let mut found = Vec::new();
        match canonical(&self.root.join(self.folder)) {
            Ok(real) if real.is_dir() => self.enter("", &mut vec![real], &mut found),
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
    fn enter(&mut self, folder: &str, chain: &mut Vec<PathBuf>, found: &mut Vec<Found>) {
        let Some(real) = chain.last() else { return };
        let entries = match fs::read_dir(real).and_then(Iterator::collect::<Result<Vec<_>, _>>) {
            Ok(entries) => entries,
            Err(error) => return self.fail(folder, &error.into()),
        };
        for entry in entries {
            let name = entry.file_name();
            let name = name.to_string_lossy();
            let name = path::nfc(&name);
            let below = if folder.is_empty() { name.into_owned() } else { format!("{folder}/{name}") };
            let Some((disk, kind)) = self.resolve(&entry, &below) else { continue };
            if kind.is_file() {
                found.push(Found { path: below, disk });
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
                self.enter(&below, chain, found);
                chain.pop();
            }
        }
    }

    /// The real path and the kind of an entry that is wanted.
    fn resolve(&mut self, entry: &fs::DirEntry, below: &str) -> Option<(PathBuf, fs::FileType)> {
        let (mut disk, mut kind) = (entry.path(), entry.file_type().ok()?);
        let is_link = kind.is_symlink();
        if is_link {
            let Ok((real, metadata)) = canonical(&disk).and_then(|real| Ok((real, fs::metadata(&disk)?)))
            else {
                if (self.wanted)(below, false) {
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
        if !is_ordinary || !(self.wanted)(below, kind.is_dir()) {
            return None;
        }
        if is_link && !self.root.permits(&disk) {
            self.fail(below, &ReadError::Refused);
            return None;
        }
        Some((disk, kind))
    }

    fn fail(&mut self, below: &str, error: &ReadError) {
        self.diagnostics.push(error.at_file(&path::join(self.folder, below)));
    }

    fn skip(&mut self, below: &str, message: &str, hint: &str) {
        let place = Location::of_file(path::join(self.folder, below));
        self.diagnostics.push(Diagnostic::warning(Code::Io, message).at(place).with_hint(hint));
    }
}
