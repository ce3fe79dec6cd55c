//! Builds the model from the pages' heads.

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use rayon::prelude::*;
use serde_json::{Map, Value};

use super::address::folder_route;
use super::edition::Edition;
use super::idle_settings;
use super::model::{FileOrigin, Site, Target};
use super::page::{Page, PageId, PageKind};
use super::routes::Owners;
use super::slug::heading_from;
use super::source_page::{Name, SourcePages};
use super::sources::Sources;
use crate::diagnostic::{Code, Severity};
use crate::source::data::{Document, Syntax};
use crate::source::{CATEGORY_FILES, path};

impl Site {
    pub fn assemble(
        SourcePages { pages, editions, drafts, mut diagnostics }: SourcePages,
        sources: &Sources,
    ) -> Self {
        let config = sources.config;
        diagnostics.extend(drafts.diagnostics);
        let mut site = Self { pages, editions, drafts: drafts.entries, diagnostics, ..Self::default() };
        let folders = site.mark_sections();
        site.diagnostics.extend(idle_settings::warnings(&site.pages, &folders, config));
        let mut owners = site.route_pages(sources);
        site.add_special_pages(sources, &mut owners);
        site.build_sections(sources, &folders, &mut owners);
        site.leave_unlisted_sections();
        site.title_unlisted_pages();
        site.sort();
        site.build_taxonomies(sources, &mut owners);
        site.route_aliases(&mut owners, config);
        site.add_extra_pages(sources, &mut owners);
        site.check_portability();
        site.route_files(sources);
        site.link_translations();
        site.index(sources);
        site.route_redirects(sources, &mut owners);
        site.build_navigation(sources);
        site.fill_print_pages();
        let digest = |page: &Page| {
            let file = page.source.as_ref().map(|source| &*sources.content.entries[source.index].file.name);
            page.own_digest(file, page.fallback_of.map(|id| &*site.pages[id].route))
        };
        let digests: Vec<_> = site.pages.par_iter().with_min_len(256).map(digest).collect();
        site.pages.iter_mut().zip(digests).for_each(|(page, digest)| page.digest = digest);
        site
    }

    /// Finds the folders that hold pages, by edition. A page with such a folder's key is its section.
    fn mark_sections(&mut self) -> BTreeSet<(usize, String)> {
        let mut folders: BTreeSet<(usize, String)> =
            (0..self.editions.len()).map(|edition| (edition, String::new())).collect();
        let mut last = None;
        for page in &self.pages {
            let mut folder = path::parent(&page.key);
            if last.replace((page.edition, folder)) != Some((page.edition, folder)) {
                while folders.insert((page.edition, folder.to_owned())) {
                    folder = path::parent(folder);
                }
            }
        }
        let mut free: HashSet<(usize, &str)> =
            folders.iter().map(|(edition, key)| (*edition, key.as_str())).collect();
        // An index file comes after a file of its folder's name, and has the better claim.
        let takes_folder = |&id: &PageId| free.remove(&(self.pages[id].edition, self.pages[id].key.as_str()));
        let sections: Vec<PageId> = (0..self.pages.len()).rev().filter(takes_folder).collect();
        sections.into_iter().for_each(|id| self.pages[id].kind = PageKind::Section);
        folders
    }

    fn add_special_pages(&mut self, sources: &Sources, owners: &mut Owners) {
        for edition in 0..self.editions.len() {
            let route = self.editions[edition].not_found_route();
            if (self.editions[edition].version == 0 && sources.has_layout(PageKind::NotFound))
                || owners.get(&route).is_some()
            {
                self.adopt_or_add(
                    Page {
                        kind: PageKind::NotFound,
                        edition,
                        key: "404".into(),
                        title: "404".into(),
                        route,
                        ..Page::default()
                    },
                    owners,
                );
            }
        }
    }

    /// Gives every folder a page, and every page its parent.
    fn build_sections(
        &mut self,
        sources: &Sources,
        folders: &BTreeSet<(usize, String)>,
        owners: &mut Owners,
    ) {
        let is_section = |(_, page): &(PageId, &Page)| page.kind == PageKind::Section;
        let mut sections: HashMap<(usize, String), PageId> = self
            .pages
            .iter()
            .enumerate()
            .filter(is_section)
            .map(|(id, page)| ((page.edition, page.key.clone()), id))
            .collect();
        for (edition, key) in folders {
            let id = sections.get(&(*edition, key.clone())).copied().unwrap_or_else(|| {
                let listing = self.listing(sources, *edition, key);
                if key.is_empty()
                    && let Some(error) = self.version_in_the_way(&listing, owners, sources.config)
                {
                    self.diagnostics.push(error);
                }
                let id = self.adopt_or_add(listing, owners);
                self.pages[id].key.clone_from(key);
                id
            });
            sections.insert((*edition, key.clone()), id);
            if key.is_empty() {
                self.name_root(sources, *edition, id);
            }
        }
        self.unlist_empty_folders();
        let mut last: Option<(usize, String, PageId)> = None;
        for id in 0..self.pages.len() {
            let Page { edition, key, kind, .. } = &self.pages[id];
            let (edition, folder, kind) = (*edition, path::parent(key), *kind);
            if id == self.editions[edition].root || kind == PageKind::NotFound {
                continue;
            }
            // Pages of one folder follow each other.
            let known =
                last.take().filter(|(known_edition, known, _)| *known_edition == edition && known == folder);
            let find = || {
                (
                    edition,
                    folder.to_owned(),
                    sections
                        .get(&(edition, folder.to_owned()))
                        .copied()
                        .unwrap_or(self.editions[edition].root),
                )
            };
            let parent = last.insert(known.unwrap_or_else(find)).2;
            self.pages[id].parent = Some(parent);
            // An unlisted section lists the pages that are unlisted with it. Anyone can guess a generated one's address.
            let (page, section) = (&self.pages[id], &self.pages[parent]);
            let is_with_section = section.is_unlisted && section.source.is_some() && !page.is_redirected;
            if page.is_unlisted && !(is_with_section && page.get("unlisted").is_none()) {
                continue;
            }
            let parent = &mut self.pages[parent];
            if kind == PageKind::Section { &mut parent.sections } else { &mut parent.pages }.push(id);
        }
    }

    /// The page of a folder that has none of its own.
    fn listing(&mut self, sources: &Sources, edition: usize, key: &str) -> Page {
        let name = Name::read(path::file_name(key), sources.config);
        let Edition { folder, code, .. } = &self.editions[edition];
        let (for_all, in_language) = (path::join(folder, key), path::join(&path::join(folder, code), key));
        let mut category = self.category(sources, &for_all);
        if self.is_multilingual() {
            category.extend(self.category(sources, &in_language));
        }
        let category = Value::Object(category);
        Page {
            kind: PageKind::Section,
            edition,
            key: key.to_owned(),
            route: folder_route(&self.editions[edition].prefix, key, sources.config),
            title: category["label"].as_str().map_or_else(|| heading_from(name.rest), str::to_owned),
            weight: category["position"].as_f64().or(name.number),
            ..Page::default()
        }
    }

    /// What a folder's own file says of it.
    fn category(&mut self, sources: &Sources, folder: &str) -> Map<String, Value> {
        let file = CATEGORY_FILES.iter().find_map(|name| sources.content.text(&path::join(folder, name)));
        let Some(file) = file else { return Map::new() };
        match Document::parse_whole(&file.source, Syntax::Yaml, Code::Data) {
            Ok(document) => document.value.as_object().cloned().unwrap_or_default(),
            // The folder does without it.
            Err(fault) => {
                self.diagnostics.push(fault.with_severity(Severity::Warning));
                Map::new()
            }
        }
    }

    /// Lets the site and its home page lend each other a title. With neither, the folder gives one.
    fn name_root(&mut self, sources: &Sources, edition: usize, id: PageId) {
        let (edition, root) = (&mut self.editions[edition], &mut self.pages[id]);
        edition.root = id;
        let folder = sources
            .config
            .plan
            .as_ref()
            .and_then(|plan| plan.root.folder().file_name())
            .unwrap_or_default()
            .to_string_lossy();
        if edition.title.is_empty() {
            edition.title = if root.title.is_empty() { folder.into_owned() } else { root.title.clone() };
        }
        if root.title.is_empty() {
            root.title.clone_from(&edition.title);
        }
    }

    fn sort(&mut self) {
        let mut order: Vec<PageId> = (0..self.pages.len()).collect();
        // Pages come by path, in long runs that are nearly in order, and a merge sort makes use of that.
        order.par_sort_by(|&a, &b| self.by_order(a, b));
        let mut rank = vec![0; order.len()];
        for (place, &id) in order.iter().enumerate() {
            rank[id] = place;
            let page = &self.pages[id];
            if page.is_listed() {
                self.editions[page.edition].pages.push(id);
            }
        }
        for page in &mut self.pages {
            page.pages.sort_unstable_by_key(|&id| rank[id]);
            page.sections.sort_unstable_by_key(|&id| rank[id]);
        }
    }

    fn is_multilingual(&self) -> bool {
        self.editions.get(1).is_some_and(|second| second.original == 0)
    }

    fn link_translations(&mut self) {
        if !self.is_multilingual() {
            return;
        }
        let mut order: Vec<PageId> = (0..self.pages.len()).collect();
        let group = |id: PageId| (self.edition(id).version, &self.pages[id].key);
        order.sort_by_key(|&id| (group(id), self.pages[id].edition));
        let groups: Vec<Vec<PageId>> =
            order.chunk_by(|&a, &b| group(a) == group(b)).map(<[_]>::to_vec).collect();
        for group in groups {
            for &id in &group {
                self.pages[id].translations = group
                    .iter()
                    .copied()
                    .filter(|&other| self.pages[other].edition != self.pages[id].edition)
                    .collect();
            }
        }
    }

    fn index(&mut self, sources: &Sources) {
        (self.by_route, self.by_source) = rayon::join(|| self.index_routes(), || self.index_sources(sources));
    }

    fn index_routes(&self) -> HashMap<String, Target> {
        let mut by_route =
            HashMap::with_capacity_and_hasher(self.pages.len() + self.files.len(), Default::default());
        for (index, file) in self.files.iter().enumerate() {
            by_route.entry(file.route.clone()).or_insert(Target::File(index));
        }
        by_route
            .extend(self.pages.iter().enumerate().map(|(id, page)| (page.route.clone(), Target::Page(id))));
        by_route
    }

    fn index_sources(&self, sources: &Sources) -> HashMap<Arc<str>, Target> {
        let mut by_source =
            HashMap::with_capacity_and_hasher(self.pages.len() + self.files.len(), Default::default());
        for (index, file) in self.files.iter().enumerate() {
            if let FileOrigin::Content(source) = file.origin {
                by_source.insert(sources.content.entries[source].path.clone(), Target::File(index));
            }
        }
        for (id, page) in self.pages.iter().enumerate() {
            let edition = &self.editions[page.edition];
            let in_language = |below: &str| path::join(&edition.folder, &path::join(&edition.code, below));
            match &page.source {
                // It has the path that a translation would have.
                Some(source) if page.fallback_of.is_some() => {
                    let below = path::below(&edition.folder, &source.path).unwrap_or_default();
                    let below = path::below(&self.editions[edition.original].code, below).unwrap_or(below);
                    by_source.entry(in_language(below).into()).or_insert(Target::Page(id));
                }
                Some(source) => _ = by_source.insert(source.path.clone(), Target::Page(id)),
                None => {}
            }
            let is_folder = page.kind == PageKind::Section
                || page.is_index
                || page
                    .source
                    .as_ref()
                    .is_some_and(|source| path::ends_with(path::parent(&source.path), &page.key));
            if is_folder {
                let in_language = self.is_multilingual().then(|| in_language(&page.key));
                let plain =
                    (page.edition == edition.original).then(|| path::join(&edition.folder, &page.key));
                for folder in in_language.into_iter().chain(plain) {
                    by_source.entry(folder.into()).or_insert(Target::Page(id));
                }
            }
        }
        by_source
    }
}
