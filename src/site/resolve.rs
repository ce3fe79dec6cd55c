//! Finds what a link or a wikilink means.

use std::sync::Arc;

use foldhash::HashMap;

use super::edition::{Edition, split_version};
use super::model::{Site, Target};
use super::page::PageId;
use super::slug::slugify;
use crate::config::Config;
use crate::source::path::{self, MARKDOWN_EXTENSIONS};
use crate::url;

/// Where an internal link leads.
#[derive(Debug)]
pub(crate) struct Resolved {
    /// From the site's root and not encoded. `None` if the link climbs out of the site.
    pub route: Option<String>,
    /// Absent for what is broken, and for files that are generated later.
    pub target: Option<Target>,
}

impl Site {
    /// Resolves the path of a link that stands in `file`, a path of the site, and is shown on page `on`.
    pub fn resolve(&self, typed: &str, file: &str, on: PageId, config: &Config) -> Resolved {
        let decoded = url::decode(typed);
        let typed = &*path::nfc(&decoded);
        let in_project = typed.strip_prefix("@site/").map(|rest| path::join(config.project_folder(), rest));
        if let Some(target) = in_project.and_then(|path| self.find_in_site(&path, config)) {
            return Resolved { route: Some(self.route(target).to_owned()), target: Some(target) };
        }
        let typed = typed.strip_prefix("@site/static").unwrap_or(typed);
        let slash = if typed.ends_with('/') { "/" } else { "" };
        let as_route = |path: &str| {
            (!path::climbs_out(path)).then(|| format!("/{path}{}", if path.is_empty() { "" } else { slash }))
        };
        let (target, guess) = if typed.starts_with('/') {
            let path = path::join("", typed);
            let in_site = || {
                let mut roots = config.settings.links.roots.iter();
                self.find_in_site(&path, config).or_else(|| {
                    roots.find_map(|root| self.at_route(&format!("/{}", path::join(root, &path))))
                })
            };
            let anywhere = || self.find_route(&path).or_else(|| self.find_source(&path)).or_else(in_site);
            (
                self.find_in_version_of(on, &path)
                    .or_else(anywhere)
                    .map(|target| self.as_fallback_for(on, target)),
                as_route(&path),
            )
        } else {
            let in_site = path::join(path::parent(file), typed);
            // Authors used to other generators write links as the browser follows them.
            let from_url = || self.find_route(&path::join(path::parent(&self.pages[on].route), typed));
            let by_name = || {
                if config.settings.links.by_name { self.find_name(typed, file, on, config) } else { None }
            };
            let address = config.in_content(&in_site).map(|path| {
                let (version, below) = split_version(&self.editions, &path);
                path::join(&self.editions[version].version_url, below)
            });
            let target = self
                .find_in_site(&in_site, config)
                .or_else(from_url)
                .or_else(|| self.find_route(address.as_ref()?))
                .or_else(by_name)
                .or_else(|| self.beside_original(&in_site, on, config));
            (
                target.map(|target| self.as_fallback_for(on, self.in_language_of(on, target))),
                address.as_deref().and_then(as_route),
            )
        };
        Resolved { route: target.map(|target| self.route(target).to_owned()).or(guess), target }
    }

    /// The main language's file for one that a language's folder lacks, so that translations need no copies.
    fn beside_original(&self, in_site: &str, on: PageId, config: &Config) -> Option<Target> {
        let (edition, in_content) = (self.edition(on), config.in_content(in_site)?);
        let (folder, rest) = path::below(&edition.folder, &in_content)?.split_once('/')?;
        if edition.is_main_language || !folder.eq_ignore_ascii_case(&edition.code) {
            return None;
        }
        let in_main_folder = path::join(&self.editions[edition.original].code, rest);
        [&in_main_folder, rest]
            .into_iter()
            .filter_map(|path| self.by_source.get(path::join(&edition.folder, path).as_str()).copied())
            .find(|target| matches!(target, Target::File(_)))
    }

    /// From `a.de.md`, a link to `b.md` means `b.de.md`.
    fn in_language_of(&self, on: PageId, target: Target) -> Target {
        let (Target::Page(id), from) = (target, &self.pages[on]) else { return target };
        let edition = self.edition(on);
        let has_suffix = from
            .source
            .as_ref()
            .and_then(|source| path::below(&edition.folder, &source.path))
            .is_some_and(|path| path.starts_with(&from.key));
        let translated = self.translated(id, from.edition);
        Target::Page(if has_suffix && self.pages[id].edition == edition.original && translated != on {
            translated
        } else {
            id
        })
    }

    /// A reader stays in a language that has fallbacks: a fallback's links lead there, and so do links to its original.
    fn as_fallback_for(&self, on: PageId, target: Target) -> Target {
        let (Target::Page(id), from) = (target, &self.pages[on]) else { return target };
        let translated = self.translated(id, from.edition);
        let is_for_original =
            from.fallback_of.is_some() && self.pages[id].edition == self.edition(on).original;
        Target::Page(if is_for_original || self.pages[translated].fallback_of == Some(id) {
            translated
        } else {
            id
        })
    }

    /// A path from the root was written when its version was the current one, and so means that version's page.
    fn find_in_version_of(&self, on: PageId, path: &str) -> Option<Target> {
        let edition = self.edition(on);
        if edition.version == 0 && edition.version_url.is_empty() {
            return None;
        }
        // The address that it would have in the current version, as one in this.
        let languages = self.editions.iter().filter(|other| other.original == edition.original);
        let part = &self.editions[0].versioned.1;
        let moved = |other: &Edition| {
            let below = path::below(other.language_prefix.trim_start_matches('/'), path)?;
            Some(path::join(&other.versioned.0, path::below(part, below)?))
        };
        let by_source = || self.find_source(&path::join(&edition.versioned.1, path::below(part, path)?));
        languages.rev().find_map(moved).and_then(|route| self.find_route(&route)).or_else(by_source)
    }

    fn find_route(&self, path: &str) -> Option<Target> {
        let folder = path.strip_suffix("index.html").unwrap_or(path).trim_end_matches('/');
        let as_folder = if folder.is_empty() { "/".to_owned() } else { format!("/{folder}/") };
        let as_file =
            || self.at_route(&format!("/{path}")).or_else(|| self.at_route(&format!("/{folder}.html")));
        self.at_route(&as_folder).or_else(as_file)
    }

    /// By a path from the site's folder, which may lead into the content or to a static file.
    fn find_in_site(&self, path: &str, config: &Config) -> Option<Target> {
        let in_static = || {
            let folders = config.plan.iter().flat_map(|plan| &plan.statics).map(String::as_str);
            let mut routes = folders
                .chain(["static"])
                .filter_map(|folder| path.strip_prefix(folder).filter(|rest| rest.starts_with('/')));
            routes.find_map(|route| self.at_route(route))
        };
        config.in_content(path).and_then(|path| self.find_source(&path)).or_else(in_static)
    }

    /// By a path in the content folder, whose extension may be missing or `.html`.
    pub fn find_source(&self, path: &str) -> Option<Target> {
        let exact = |path: &str| self.by_source.get(path).copied();
        exact(path).or_else(|| {
            let stem = path.strip_suffix(".html").or_else(|| path.strip_suffix(".md")).unwrap_or(path);
            let is_index = matches!(path::file_name(stem), "index" | "README");
            let mut with_extension =
                MARKDOWN_EXTENSIONS.iter().chain(&["html"]).map(|extension| format!("{stem}.{extension}"));
            with_extension
                .find_map(|path| exact(&path))
                .or_else(|| exact(path::parent(stem)).filter(|_| is_index))
        })
    }

    /// The paths of the pages' files in the content folder.
    pub fn source_paths(&self) -> impl Iterator<Item = &str> {
        self.pages
            .iter()
            .filter(|page| page.fallback_of.is_none())
            .filter_map(|page| page.source.as_ref())
            .map(|source| &*source.path)
    }

    /// Finds a wikilink's target: by path, then by file name or title anywhere, the nearest to `file` first.
    /// It is one of the version that page `on` belongs to, or else of the current one.
    pub fn find_name(&self, typed: &str, file: &str, on: PageId, config: &Config) -> Option<Target> {
        let (typed, edition) = (path::nfc(typed.trim()), self.edition(on));
        let in_content = config.in_content(file);
        let folder = path::parent(in_content.as_deref().unwrap_or(file));
        let version_of = |path: &str| split_version(&self.editions, path).0;
        let by_path = || {
            self.find_source(&path::join(folder, &typed))
                .or_else(|| self.find_source(&path::join(&edition.folder, &typed)))
        };
        let is_file =
            |target: &Target| !matches!(target, Target::Page(id) if self.pages[*id].source.is_none());
        by_path().filter(is_file).or_else(|| {
            let name = if path::is_markdown(&typed) { path::stem(&typed) } else { path::file_name(&typed) };
            let wanted_folder = path::parent(&typed).trim_start_matches('/').to_lowercase();
            let candidates = self.by_name.get_or_init(|| self.names()).get(&name_key(name))?;
            let shared =
                |path: &str| path.split('/').zip(folder.split('/')).take_while(|(a, b)| a == b).count();
            let fitting = candidates
                .iter()
                .filter(|(path, _)| [0, edition.original].contains(&version_of(path)))
                .filter(|(path, _)| path::ends_with(&path::parent(path).to_lowercase(), &wanted_folder));
            fitting
                .min_by_key(|(path, _)| {
                    (
                        version_of(path) != edition.original,
                        name_key(path::stem(path)) != name_key(name),
                        std::cmp::Reverse(shared(path)),
                        path.len(),
                        path,
                    )
                })
                .map(|(_, target)| *target)
        })
    }

    fn names(&self) -> HashMap<String, Vec<(Arc<str>, Target)>> {
        let mut names: HashMap<String, Vec<_>> = HashMap::default();
        // The order within a name does not matter: the choice among them is by path.
        self.by_source.iter().for_each(|(path, &target)| {
            let known: Vec<&str> = match target {
                Target::File(_) => vec![path::file_name(path)],
                Target::Page(id) => {
                    let page = &self.pages[id];
                    let is_own_file = page.source.as_ref().is_some_and(|source| source.path == *path);
                    [path::stem(path), path::file_name(&page.key), page.typed_title()]
                        .into_iter()
                        .chain(page.texts("aliases"))
                        .filter(|_| is_own_file)
                        .collect()
                }
            };
            known
                .into_iter()
                .for_each(|name| names.entry(name_key(name)).or_default().push((path.clone(), target)));
        });
        names
    }
}

/// `My Note` and `my-note` are one name.
fn name_key(name: &str) -> String {
    if name.contains(char::is_alphanumeric) { slugify(name) } else { name.to_owned() }
}
