//! One set of Docusaurus's docs, posts or pages, and which files belong to it.

use serde_json::Value;

use crate::import::project::Project;
use crate::import::values::{text, texts};

/// One instance of a plugin that has pages.
pub(super) struct Instance {
    /// `docs`, `blog` or `pages`.
    pub kind: &'static str,
    pub options: Value,
    /// From the project's folder.
    pub folder: String,
    /// With slashes around it.
    pub url: String,
}

impl Instance {
    pub fn id(&self) -> Option<String> {
        text(&self.options["id"]).filter(|id| id != "default")
    }

    /// The folder of its translations.
    pub fn translated(&self, locale: &str) -> String {
        let id = self.id().map(|id| format!("-{id}")).unwrap_or_default();
        format!("i18n/{locale}/docusaurus-plugin-content-{}{id}", self.kind)
    }
}

/// Holds back what `include` and `exclude` do, in one folder of an instance.
pub(super) fn pick_files(project: &mut Project, instance: &Instance, folder: &str) {
    let included = texts(&instance.options["include"]);
    if !included.is_empty() {
        project.ignore(folder, "*.{md,mdx}");
    }
    for glob in included {
        project.ignore(folder, &format!("!/{glob}"));
    }
    for glob in texts(&instance.options["exclude"]) {
        project.ignore(folder, &format!("/{glob}"));
    }
}
