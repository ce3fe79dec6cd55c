//! Gives the files that are copied their places in the output.

use super::address::folder_route;
use super::edition::split_version;
use super::model::{CopiedFile, FileOrigin, Site};
use super::source_page::is_index;
use super::sources::Sources;
use crate::hash;
use crate::source::{Entry, path, publication};

impl Site {
    /// Lists the static files, and the files of the content beside their pages.
    pub(super) fn route_files(&mut self, sources: &Sources) {
        for (name, _) in sources.support.folder("static") {
            let (stem, _) = path::split_extension(name);
            let is_sass = path::has_extension(name, &["scss", "sass"]);
            if !(is_sass && path::file_name(name).starts_with('_')) {
                let route = if is_sass { format!("/{stem}.css") } else { format!("/{name}") };
                self.files.push(CopiedFile { route, origin: FileOrigin::Static(format!("static/{name}")) });
            }
        }
        let entries = &sources.content.entries;
        let draft_indexes = self
            .drafts
            .iter()
            .map(|&index| &*entries[index].path)
            .filter(|path| is_index(path, sources.config));
        let held_back =
            publication::folders_of_drafts(draft_indexes, &self.source_paths().collect::<Vec<_>>());
        let mut taken = foldhash::HashSet::default();
        for (index, Entry { path: source, file }) in entries.iter().enumerate() {
            if file.text.is_some() || held_back.iter().any(|folder| path::below(folder, source).is_some()) {
                continue;
            }
            let (version, below) = split_version(&self.editions, source);
            let mut route =
                folder_route(&self.editions[version].version_url, path::parent(below), sources.config)
                    + path::file_name(below);
            if !taken.insert(route.to_lowercase()) {
                let (stem, extension) = path::split_extension(&route);
                route = format!("{stem}-{}.{extension}", hash::suffix(source, &[]));
            }
            self.files.push(CopiedFile { route, origin: FileOrigin::Content(index) });
        }
    }
}
