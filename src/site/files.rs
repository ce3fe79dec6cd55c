//! Gives the files that are copied their places in the output.

use foldhash::HashMap;

use super::address::folder_route;
use super::edition::split_version;
use super::model::{CopiedFile, FileOrigin, Site};
use super::page::{Page, PageKind};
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
        let bundles = if sources.config.settings.urls.bundles { self.bundles() } else { HashMap::default() };
        for (index, Entry { path: source, file, .. }) in entries.iter().enumerate() {
            if file.text.is_some() || held_back.iter().any(|folder| path::below(folder, source).is_some()) {
                continue;
            }
            let (version, below) = split_version(&self.editions, source);
            let in_bundle = source.rmatch_indices('/').find_map(|(end, _)| {
                Some([bundles.get(&source[..end])?.as_str(), &source[end + 1..]].concat())
            });
            let mut route = in_bundle.unwrap_or_else(|| {
                folder_route(&self.editions[version].version_url, path::parent(below), sources.config)
                    + path::file_name(below)
            });
            if !taken.insert(route.to_lowercase()) {
                let (stem, extension) = path::split_extension(&route);
                route = format!("{stem}-{}.{extension}", hash::suffix(source, &[]));
            }
            self.files.push(CopiedFile { route, origin: FileOrigin::Content(index) });
        }
    }

    /// The route of each page that has a folder to itself, by that folder. Of translations, the original counts.
    fn bundles(&self) -> HashMap<String, String> {
        let mut own: Vec<&Page> = self
            .pages
            .iter()
            .filter(|page| page.is_index && page.kind == PageKind::Page && page.route.ends_with('/'))
            .collect();
        own.sort_by_key(|page| std::cmp::Reverse(page.edition));
        let folder = |page: &Page| Some(path::parent(&page.source.as_ref()?.path).to_owned());
        own.into_iter().filter_map(|page| Some((folder(page)?, page.route.clone()))).collect()
    }
}
