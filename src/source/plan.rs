//! Which files belong to the site.

use std::path::PathBuf;

use globset::GlobSet;

use super::path;
use super::root::Root;

/// The folders of a site, or of a theme, that are not content.
pub(super) const SUPPORT_FOLDERS: [&str; 7] =
    ["components", "elements", "layouts", "data", "static", "assets", "syntaxes"];

/// Which files belong to the site, as the settings say.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub root: Root,
    /// The content folder as a path of the site; empty if the site's folder is the content.
    pub content: String,
    /// The folders of components, as paths of the site.
    pub components: Vec<String>,
    /// Whether the folder was not made for Marquetry, so that its `layouts/` and such are not ours.
    pub is_bare: bool,
    /// The folder that holds the `static/` of another tool's site, if that tool has one.
    pub foreign_static: Option<&'static str>,
    pub output: PathBuf,
    pub ignore: GlobSet,
}

impl Plan {
    /// The real paths of the folders that a build reads, apart from the site's folder itself.
    pub fn source_folders(&self) -> Vec<PathBuf> {
        let support = SUPPORT_FOLDERS.into_iter().chain(["themes"]).filter(|_| !self.is_bare);
        let folders = support.chain(Some(self.content.as_str()).filter(|content| !content.is_empty()));
        let components = self.components.iter().map(String::as_str).filter(|folder| *folder != "components");
        folders.chain(components).map(|folder| Root::real_path(&self.root.join(folder))).collect()
    }
}

/// Whether a file is one in which Docusaurus describes a folder.
pub(super) fn is_category(path: &str) -> bool {
    matches!(path::file_name(path), "_category_.json" | "_category_.yml")
}
