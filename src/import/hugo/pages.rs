//! The files of Hugo's content, as Hugo names its pages.

use serde_json::{Value, json};

use super::configuration::lowered;
use super::mounts::Mount;
use crate::import::project::Project;
use crate::import::values::{entries, is_off, is_on, text};
use crate::source::path;

/// Hugo makes pages of these, and we do not.
pub(super) const OTHER_FORMATS: [&str; 9] =
    ["ad", "adoc", "asciidoc", "htm", "mdown", "org", "pandoc", "pdc", "rst"];

pub(super) fn is_page(file: &str) -> bool {
    path::is_markdown(file)
        || path::has_extension(file, &["html"])
        || path::has_extension(file, &OTHER_FORMATS)
}

pub(super) struct Page {
    /// From the project's folder.
    pub file: String,
    /// `/notes/my-plan` for `Notes/My plan.de.md`, and for `notes/my-plan/index.md`.
    pub path: String,
    pub kind: &'static str,
    pub language: String,
    /// Whether it is an `index` or an `_index`, which owns the files in its folder.
    pub is_index: bool,
    /// Its front matter, with keys in lower case.
    pub own: Value,
    /// The same with what it inherits.
    pub meta: Value,
}

impl Page {
    /// `below` counts from the mount's folder.
    pub fn read(project: &Project, config: &Value, mount: &Mount, below: &str) -> Self {
        let file = path::join(&mount.folder, below);
        let named = path::join(&mount.at, path::split_extension(below).0).to_lowercase().replace(' ', "-");
        let (named, language) = match path::split_extension(&named) {
            (rest, suffix) if config["languages"].get(suffix).is_some() => (rest, suffix),
            _ => (named.as_str(), mount.language.as_str()),
        };
        let name = path::file_name(named);
        let is_index = matches!(name, "index" | "_index");
        let own_path = if is_index { path::parent(named) } else { named };
        let is_taxonomy = |folder: &str| match &config["taxonomies"] {
            Value::Null => matches!(folder, "tags" | "categories"),
            named => entries(named).any(|(_, plural)| *plural == folder),
        };
        let kind = match own_path.split_once('/') {
            _ if own_path.is_empty() => "home",
            _ if name != "_index" => "page",
            None if is_taxonomy(own_path) => "taxonomy",
            Some((top, _)) if is_taxonomy(top) => "term",
            _ => "section",
        };
        let own = Some(lowered(project.front_matter(&file))).filter(Value::is_object).unwrap_or(json!({}));
        Self {
            file,
            path: format!("/{own_path}"),
            kind,
            language: language.into(),
            is_index,
            meta: own.clone(),
            own,
        }
    }

    pub fn is_draft(&self) -> bool {
        is_on(&self.meta["draft"]) || is_off(&self.meta["published"])
    }

    pub fn is_leaf_bundle(&self) -> bool {
        self.is_index && self.kind == "page"
    }

    /// Whether it is a page to us too. Any other is a file, which its front matter has no say over.
    pub fn is_read(&self) -> bool {
        path::is_markdown(&self.file) || (path::has_extension(&self.file, &["html"]) && self.own != json!({}))
    }
}

/// The options under `build`. A page that has any inherits none.
pub(super) struct Build {
    pub is_rendered: bool,
    /// Whether its section lists it, and whether the lists of the whole site do.
    pub is_listed: bool,
    pub is_listed_everywhere: bool,
    pub publishes_files: bool,
}

impl Build {
    pub fn options(meta: &Value) -> &Value {
        meta.get("_build").unwrap_or(&meta["build"])
    }

    pub fn of(meta: &Value) -> Self {
        let options = Self::options(meta);
        let says = |key: &str, words: &[&str]| {
            is_off(&options[key]) || text(&options[key]).is_some_and(|word| words.contains(&word.as_str()))
        };
        Self {
            is_rendered: !says("render", &["never", "link"]) && !is_on(&meta["headless"]),
            is_listed: !says("list", &["never"]),
            is_listed_everywhere: !says("list", &["never", "local"]),
            publishes_files: !is_off(&options["publishresources"]),
        }
    }
}
