//! Which files belong to the site.

use std::path::PathBuf;

use super::globs::{Ignore, Include};
use super::path;
use super::root::Root;
use crate::diagnostic::{Code, Diagnostic, Location};

/// The folders of a site, or of a theme, that are not content.
pub(super) const SUPPORT_FOLDERS: [&str; 8] =
    ["components", "elements", "layouts", "data", "static", "assets", "syntaxes", "icons"];

/// A folder of pages. All of them together are the content, in which each file has one path.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Mount {
    /// As a path of the site.
    pub folder: String,
    /// Its path in the content. That of an old version is hidden, so that no other file can have it.
    pub at: String,
    /// An index into the setting `versions`, and where that version appears, without slashes around it.
    pub version: usize,
    pub version_url: String,
}

/// Which files belong to the site, as the settings say.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub root: Root,
    /// The content folder as a path of the site; empty if the site's folder is the content.
    pub content: String,
    /// Whether it is the site's folder only because nothing says otherwise.
    pub is_guessed: bool,
    /// The content folder first, then the old versions, then those of the setting `mounts`.
    pub mounts: Vec<Mount>,
    /// The page of each `generate`, by its path in the content.
    pub patterns: Vec<String>,
    pub statics: Vec<String>,
    /// The folders of components, as paths of the site.
    pub components: Vec<String>,
    /// The part of the content that has versions; empty for all of it.
    pub versioned: String,
    /// The folder that holds `layouts/` and its kin, as a path of the site. A bare folder has none.
    pub templates: Option<String>,
    /// The folder of data, if it is not among those.
    pub data: Option<String>,
    /// Whether the site's folder was not made for Marquetry, so that its `layouts/` and such are not ours.
    pub is_foreign: bool,
    /// Whether the files beside the pages are published even if no page uses them.
    pub copies_all: bool,
    pub output: PathBuf,
    pub ignore: Ignore,
    pub include: Include,
}

impl Plan {
    /// The real paths of the folders that a build reads, apart from the site's folder itself.
    pub fn source_folders(&self) -> Vec<PathBuf> {
        let own = SUPPORT_FOLDERS.into_iter().chain(["themes"]);
        let support = own.filter_map(|folder| Some(path::join(self.templates.as_ref()?, folder)));
        let components = self.components.iter().filter(|folder| *folder != "components");
        let named = self
            .mounts
            .iter()
            .map(|mount| &mount.folder)
            .chain(components)
            .chain(&self.statics)
            .chain(&self.data);
        let folders = support.chain(named.cloned()).filter(|folder| !folder.is_empty());
        folders.map(|folder| Root::real_path(&self.root.join(&folder))).collect()
    }

    /// A file's path in the content, by its path in the site.
    pub fn in_content(&self, name: &str) -> Option<String> {
        // From a folder beside the site's, a link leads back in through the site's own name.
        let own = self
            .root
            .folder()
            .file_name()
            .and_then(|own| name.strip_prefix("../")?.strip_prefix(own.to_str()?)?.strip_prefix('/'));
        let within = |mount: &'_ Mount| {
            let below = own
                .and_then(|name| path::below(&mount.folder, name))
                .or_else(|| path::below(&mount.folder, name))?;
            Some((below.len(), path::join(&mount.at, below)))
        };
        self.mounts.iter().filter_map(within).min_by_key(|(length, _)| *length).map(|(_, path)| path)
    }

    /// The paths in the site that a path in the content can come from.
    pub fn names_of(&self, path: &str) -> impl Iterator<Item = String> {
        self.mounts
            .iter()
            .filter_map(move |mount| Some(path::join(&mount.folder, path::below(&mount.at, path)?)))
    }

    /// The folders of the versions, the current one first.
    pub fn versions(&self) -> impl Iterator<Item = &Mount> {
        self.mounts
            .iter()
            .enumerate()
            .filter(|(index, mount)| *index == 0 || mount.version > 0)
            .map(|(_, mount)| mount)
    }
}

/// The files that give their folder a label and a position.
pub(crate) const CATEGORY_FILES: [&str; 3] = ["_category_.json", "_category_.yml", "_category_.yaml"];

pub(super) fn is_category(path: &str) -> bool {
    CATEGORY_FILES.contains(&path::file_name(path))
}

/// The error for two files, by their paths in the site, that the settings put in one place.
pub(super) fn in_one_place(name: &str, other: &str) -> Diagnostic {
    Diagnostic::error(Code::UrlConflict, format!("`{other}` and `{name}` would have one address"))
        .at(Location::of_file(name))
        .with_hint("rename or remove one of them")
}
