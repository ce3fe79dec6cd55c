//! The content folder at one moment: the pages, and the files beside them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use rayon::prelude::*;

use super::file::{File, Text};
use super::plan::{Mount, Plan, in_one_place};
use super::publication::Gate;
use super::walk::{Found, Walk};
use crate::diagnostic::Diagnostic;
use crate::shared_list::SharedList;

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// The path in the content, which is the same as in the content folder unless the file is mounted.
    pub path: Arc<str>,
    pub file: Arc<File>,
    /// Such a file, unless it is a page, is published only if something refers to it.
    pub is_ignored_by_git: bool,
}

/// An entry whose file has only been seen. `name` is its path in the site.
struct Unread {
    path: String,
    name: String,
    disk: PathBuf,
    is_ignored_by_git: bool,
}

/// A copy is cheap, and so is an edit to one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Content {
    /// Sorted by path.
    pub entries: SharedList<Entry>,
    pub diagnostics: Arc<[Diagnostic]>,
    /// The vaults and books that lie below the top of a folder of pages, as paths of the site.
    pub nested: Arc<[String]>,
    /// The entries for each place on disk. Symbolic links can give one several.
    by_place: Arc<OnceLock<HashMap<PathBuf, Vec<usize>>>>,
}

impl Content {
    pub fn read(plan: &Plan) -> Self {
        let (mut diagnostics, mut nested, mut found) = (Vec::new(), Vec::new(), Vec::new());
        for Mount { folder, at, .. } in &plan.mounts {
            let mut gate = Gate::new(plan, folder);
            let files =
                Walk::new(plan, folder, &mut |visit| gate.admits(visit), &mut diagnostics).files_by_git();
            let inside = |top: &str, below: &str| {
                if top.is_empty() { below.to_owned() } else { [top, "/", below].concat() }
            };
            found.extend(files.into_iter().map(|Found { path, disk, is_ignored_by_git }| Unread {
                is_ignored_by_git: is_ignored_by_git && !gate.takes_back(&path),
                name: inside(folder, &path),
                path: inside(at, &path),
                disk,
            }));
            gate.close();
            diagnostics.append(&mut gate.diagnostics);
            nested.append(&mut gate.nested);
        }
        nested.sort_unstable();
        for path in &plan.patterns {
            found.extend(plan.names_of(path).find_map(|name| {
                let disk = plan.root.locate(&name).ok()?;
                Some(Unread { path: path.clone(), name, disk, is_ignored_by_git: false })
            }));
        }
        if plan.mounts.len() + plan.patterns.len() > 1 {
            found.sort_by(|a, b| a.path.cmp(&b.path));
            found.dedup_by(|second, first| {
                if second.path == first.path && second.name != first.name {
                    diagnostics.push(in_one_place(&second.name, &first.name));
                }
                second.path == first.path
            });
        }
        let read = |Unread { path, name, disk, is_ignored_by_git }| {
            Ok(Entry {
                path: path.into(),
                file: Arc::new(File::read_content(name, disk)?),
                is_ignored_by_git,
            })
        };
        let mut entries = Vec::with_capacity(found.len());
        for entry in found.into_par_iter().map(read).collect::<Vec<_>>() {
            match entry {
                Ok(entry) => entries.push(entry),
                Err(error) => diagnostics.push(error),
            }
        }
        let (entries, diagnostics) = (entries.into_iter().collect(), diagnostics.into());
        Self { entries, diagnostics, nested: nested.into(), ..Self::default() }
    }

    /// The content of a site that has only this home page.
    pub fn of_page(file: Arc<File>) -> Self {
        let entry = Entry { path: "index.md".into(), file, is_ignored_by_git: false };
        Self { entries: [entry].into_iter().collect(), ..Self::default() }
    }

    fn indexes_at(&self, place: &Path) -> &[usize] {
        let by_place = self.by_place.get_or_init(|| {
            let mut by_place: HashMap<_, Vec<_>> = HashMap::default();
            for (index, entry) in self.entries.iter().enumerate() {
                if let Some(place) = entry.file.disk_path() {
                    by_place.entry(place.to_owned()).or_default().push(index);
                }
            }
            by_place
        });
        by_place.get(place).map_or(&[], Vec::as_slice)
    }

    pub fn has_page_at(&self, place: &Path) -> bool {
        self.indexes_at(place).iter().any(|&index| self.entries[index].file.page_text().is_some())
    }

    /// Reads the file at a place on disk again, and says whether it is one of these. `None` if that fails.
    pub fn read_again(&mut self, place: &Path) -> Option<bool> {
        let indexes = self.indexes_at(place).to_vec();
        for &index in &indexes {
            let entry = self.entries[index].clone();
            let file = Arc::new(File::read_content(entry.file.name.clone(), place.to_owned()).ok()?);
            self.entries.set(index, Entry { file, ..entry });
        }
        Some(!indexes.is_empty())
    }

    /// Adds or replaces a page, by its path in the site, with text that is not on disk.
    pub fn put_page(&mut self, plan: &Plan, name: &str, text: &str) {
        let path = &plan.in_content(name).unwrap_or_else(|| name.to_owned());
        let entry =
            Entry { path: path.as_str().into(), file: File::in_memory(name, text), is_ignored_by_git: false };
        match self.search(path) {
            Ok(index) => self.entries.set(index, entry),
            Err(index) => {
                let mut entries: Vec<Entry> = self.entries.iter().cloned().collect();
                entries.insert(index, entry);
                (self.entries, self.by_place) = (entries.into_iter().collect(), Arc::default());
            }
        }
    }

    /// A text file, by its path in the content folder.
    pub fn text(&self, path: &str) -> Option<&Text> {
        self.entries[self.search(path).ok()?].file.text.as_ref()
    }

    pub fn index_of(&self, path: &str) -> Option<usize> {
        self.search(path).ok()
    }

    /// Where a path is, or else where it would go.
    fn search(&self, path: &str) -> Result<usize, usize> {
        let index = self.entries.partition_point(|entry| *entry.path < *path);
        if index < self.entries.len() && *self.entries[index].path == *path { Ok(index) } else { Err(index) }
    }
}
