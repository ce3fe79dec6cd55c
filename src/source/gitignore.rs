//! What git ignores, by the `.gitignore` files in and under the site's folder.
//!
//! Those above it and the user's own are not read: they are not part of the site, and differ between machines.

use std::path::Path;

use ignore::gitignore::{Gitignore, GitignoreBuilder};

use super::path;
use super::root::Root;

pub(crate) const GITIGNORE: &str = ".gitignore";

/// The rules in force at one place of a walk.
#[derive(Default)]
pub(super) struct GitIgnores {
    /// Each file's folder as a path of the site, and its rules. The innermost comes last.
    files: Vec<(String, Gitignore)>,
}

impl GitIgnores {
    /// The rules of the folders around `folder`, and whether they ignore it.
    pub fn around(root: &Root, folder: &str) -> (Self, bool) {
        let mut rules = Self::default();
        let (mut above, mut is_ignored) = ("", false);
        for inner in path::folders_around(folder).chain([folder]).filter(|it| !it.is_empty()) {
            rules.enter(above, &root.join(above));
            is_ignored |= rules.has(inner, true);
            above = inner;
        }
        (rules, is_ignored)
    }

    /// Adds the rules of a folder, which is at `place` on disk.
    pub fn enter(&mut self, folder: &str, place: &Path) {
        let Ok(decoded) = Root::read_text(&place.join(GITIGNORE), GITIGNORE) else { return };
        let mut builder = GitignoreBuilder::new(".");
        for line in decoded.source.text.lines() {
            // Git passes over a faulty pattern too.
            let _ = builder.add_line(None, line);
        }
        self.files.extend(builder.build().map(|rules| (folder.to_owned(), rules)));
    }

    pub fn leave(&mut self, folder: &str) {
        self.files.pop_if(|(innermost, _)| innermost == folder);
    }

    pub fn is_empty(&self) -> bool {
        self.files.is_empty()
    }

    /// By a path of the site, whose folder is not ignored.
    pub fn has(&self, name: &str, is_folder: bool) -> bool {
        let verdict = |(folder, rules): &(String, Gitignore)| {
            let found = rules.matched(path::below(folder, name)?, is_folder);
            (!found.is_none()).then(|| found.is_ignore())
        };
        self.files.iter().rev().find_map(verdict).unwrap_or(false)
    }
}
