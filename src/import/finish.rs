//! What every switched site gets, whatever its tool.

use serde_json::json;

use super::imported::Imported;
use super::project::Project;
use super::tool::Tool;
use super::values::items;
use crate::diagnostic::{Code, Diagnostic, Location};

/// Where a switched site keeps its own templates, beside the other tool's.
const TEMPLATES: &str = "marquetry";

impl Project<'_> {
    /// For a project above the folder that is built, where `import` may have written settings.
    pub fn warn_if_switched(&mut self) {
        if self.has_file("marquetry.yaml") {
            let message = "these settings are not read, because a folder below them is built";
            let warning = Diagnostic::warning(Code::Import, message)
                .at(Location::of_file(self.in_site("marquetry.yaml")));
            self.notes.push(warning.with_hint(format!("build the folder `{}`", self.in_site(""))));
        }
    }

    pub fn finish(mut self) -> Imported {
        self.set("lenient", true);
        self.set("templates", TEMPLATES);
        self.finish_look();
        if self.get("project").is_null() && self.in_site("") != "." {
            self.set("project", self.in_site(""));
        }
        if self.get("static").is_null() {
            *self.slot("static") = json!([]);
        }
        if self.get("content") == "." && self.get("copy") == "all" {
            self.push("ignore", "/marquetry.yaml");
        }
        if self.tool != Tool::Other {
            let message = format!("this is read as a project of {}", self.tool.name());
            let hint = "`marquetry import` writes its settings to a file, and lists what does not carry over";
            self.advise(message, hint);
        }
        Imported {
            tool: Some(self.tool),
            source: self.repository.read(&self.path(&self.file)).ok(),
            settings: self.settings.as_object().cloned().unwrap_or_default(),
            notes: self.notes,
            left: self.left,
            without_variables: self.without_variables.map(|plain| Box::new(plain.finish())),
            reads: self.repository.reads(),
        }
    }

    /// Turns on what a site needs no settings of its own tool for.
    fn finish_look(&mut self) {
        self.set("diagrams", true);
        self.set("images", json!({"format": "webp", "min_kb": 300}));
        if self.get("theme") != "blog" {
            return;
        }
        self.set("archive", true);
        if self.get("taxonomies").is_null() {
            self.push("taxonomies", "tags");
        }
        let has = |project: &Self, name: &str| {
            items(project.get("taxonomies")).iter().any(|it| it == name || it["name"] == name)
        };
        if !has(self, "series") {
            self.push("taxonomies", json!({"name": "series", "keys": ["series"]}));
        }
        if !has(self, "authors") && !has(self, "author") {
            self.add_authors("authors");
        }
    }
}
