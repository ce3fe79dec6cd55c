//! The content folder at one moment: the pages, and the files beside them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use rayon::prelude::*;

use super::file::{File, Text};
use super::plan::{Mount, Plan, in_one_place};
use super::walk::{Found, Walk};
use crate::diagnostic::Diagnostic;
use crate::shared_list::SharedList;

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// The path in the content, which is the same as in the content folder unless the file is mounted.
    pub path: Arc<str>,
    pub file: Arc<File>,
}

/// A copy is cheap, and so is an edit to one.
#[derive(Clone, Debug, Default)]
pub(crate) struct Content {
    /// Sorted by path.
    pub entries: SharedList<Entry>,
    pub diagnostics: Arc<[Diagnostic]>,
    /// The entries for each place on disk. Symbolic links can give one several.
    by_place: Arc<OnceLock<HashMap<PathBuf, Vec<usize>>>>,
}

impl Content {
    pub fn read(plan: &Plan) -> Self {
        let mut diagnostics = Vec::new();
        let mut found = Vec::new();
        for Mount { folder, at, .. } in &plan.mounts {
            let wanted =
                |below: &str, is_folder| super::publication::is_content(plan, folder, below, is_folder);
            let inside = |top: &str, below: &str| {
                if top.is_empty() { below.to_owned() } else { [top, "/", below].concat() }
            };
            let files = Walk::of(plan, folder, &wanted, &mut diagnostics).into_iter();
            found.extend(files.map(|Found { path, disk }| (inside(at, &path), inside(folder, &path), disk)));
        }
        for path in &plan.patterns {
            found.extend(
                plan.names_of(path)
                    .find_map(|name| Some((path.clone(), name.clone(), plan.root.locate(&name).ok()?))),
            );
        }
        if plan.mounts.len() + plan.patterns.len() > 1 {
            found.sort_by(|a, b| a.0.cmp(&b.0));
            found.dedup_by(|(second, name, _), (first, first_name, _)| {
                if second == first && name != first_name {
                    diagnostics.push(in_one_place(name, first_name));
                }
                second == first
            });
        }
        let read = |(path, name, disk): (String, _, _)| {
            Ok(Entry { path: path.into(), file: Arc::new(File::read_content(name, disk)?) })
        };
        let mut entries = Vec::with_capacity(found.len());
        for entry in found.into_par_iter().map(read).collect::<Vec<_>>() {
            match entry {
                Ok(entry) => entries.push(entry),
                Err(error) => diagnostics.push(error),
            }
        }
        Self { entries: entries.into_iter().collect(), diagnostics: diagnostics.into(), ..Self::default() }
    }

    /// The content of a site that has only this home page.
    pub fn of_page(file: Arc<File>) -> Self {
        Self { entries: [Entry { path: "index.md".into(), file }].into_iter().collect(), ..Self::default() }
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
            let Entry { path, file } = self.entries[index].clone();
            let file = Arc::new(File::read_content(file.name.clone(), place.to_owned()).ok()?);
            self.entries.set(index, Entry { path, file });
        }
        Some(!indexes.is_empty())
    }

    /// Adds or replaces a page, by its path in the site, with text that is not on disk.
    pub fn put_page(&mut self, plan: &Plan, name: &str, text: &str) {
        let path = &plan.in_content(name).unwrap_or_else(|| name.to_owned());
        let entry = Entry { path: path.as_str().into(), file: File::in_memory(name, text) };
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
