//! Finds what a link means.

use super::edition::{Edition, split_version};
use super::model::{Site, Target};
use super::page::PageId;
use crate::config::Config;
use crate::source::path;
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
        let part = &self.editions[0].versioned_folder;
        let moved = |other: &Edition| {
            let below = path::below(other.language_prefix.trim_start_matches('/'), path)?;
            Some(path::join(&other.versioned_prefix, path::below(part, below)?))
        };
        let by_source = || self.find_source(&path::join(&edition.versioned_folder, path::below(part, path)?));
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
}
