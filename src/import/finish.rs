//! What every switched site gets, whatever its tool.

use serde_json::{Value, json};

use super::imported::Imported;
use super::project::Project;
use super::tool::Tool;
use super::values::{items, texts};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::source::path;

/// Where a switched site keeps its own templates, beside the other tool's.
const TEMPLATES: &str = "marquetry";

const COMMENTS: [(&str, &[&str]); 7] = [
    ("comments", &["%%"]),
    ("hugo_shortcodes", &["{{< /", "{{</", "{{% /", "{{%/"]),
    ("kramdown", &["{::comment"]),
    ("liquid", &["endcomment", "endif %}", "endif -%}", "endunless", "{% #", "{%- #"]),
    ("mdx", &["{/*"]),
    ("snippets", &["markdown-exec: hide", " exec=\""]),
    ("zola_shortcodes", &["{% end", "{%- end"]),
];

/// The folders of pages that some settings name, as paths of the site.
pub(super) fn folders_of_pages(settings: &Value) -> Vec<String> {
    let mounts = items(&settings["mounts"]).iter().map(|mount| &mount["path"]);
    let versions = items(&settings["versions"]).iter().map(|version| &version["content"]);
    let named = [&settings["content"]].into_iter().chain(mounts).chain(versions);
    named.filter_map(Value::as_str).map(|folder| path::join("", folder)).collect()
}

/// How a project comes to be read.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Role {
    /// The site has no settings of its own.
    Alone,
    /// It has, and they do not say `from`.
    FoundUnderSettings,
    NamedBySettings,
}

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

    pub fn finish(mut self, role: Role) -> Imported {
        // For the file that `import` writes.
        self.set("from", "none");
        self.set("lenient", true);
        let keeps_own_folders = role != Role::Alone && self.has_our_templates();
        if !keeps_own_folders {
            self.set("templates", TEMPLATES);
        }
        self.finish_look();
        if self.get("project").is_null() && self.in_site("") != "." {
            self.set("project", self.in_site(""));
        }
        if self.get("static").is_null() && !keeps_own_folders {
            *self.slot("static") = json!([]);
        }
        if self.get("content") == "." && self.get("copy") == "all" {
            self.push("ignore", "/marquetry.yaml");
        }
        match role {
            Role::Alone if self.tool != Tool::Other => {
                let message = format!("this is read as a project of {}", self.tool.name());
                let hint =
                    "`marquetry import` writes its settings to a file, and lists what does not carry over";
                self.advise(message, hint);
            }
            Role::FoundUnderSettings => self.explain_layers(),
            _ => {}
        }
        Imported {
            tool: Some(self.tool),
            source: self.repository.read(&self.path(&self.file)).ok(),
            folders: self.folders_of_pages(),
            copies_only_used: Vec::new(),
            comments: self.comment_constructs().map(|(construct, _)| (String::new(), construct)).collect(),
            settings: self.settings.as_object().cloned().unwrap_or_default(),
            notes: self.notes,
            left: self.left,
            without_variables: self.without_variables.map(|plain| Box::new(plain.finish(role))),
            reads: self.repository.reads(),
        }
    }

    /// Whether the folders beside the site's settings are ours, and not the tool's or an application's.
    fn has_our_templates(&self) -> bool {
        let signs: &[&str] = match self.tool {
            Tool::Hugo => &[],
            Tool::Jekyll | Tool::Other => &["layouts/page.html"],
            _ => &["layouts/page.html", "assets/custom.css", "static/CNAME"],
        };
        let in_site = |name: &str| path::join(&self.repository.site, name);
        signs.iter().any(|sign| self.repository.has_file(&in_site(sign)))
            && !self.repository.has_open_folder(&in_site(TEMPLATES)).unwrap_or(false)
    }

    /// The site's author may not have meant its settings to be laid over anything.
    fn explain_layers(&mut self) {
        let (name, flag) = (self.tool.name(), self.tool.flag());
        let own = path::join(&self.repository.site, "content");
        let is_used = self.folders_of_pages().iter().any(|folder| path::below("content", folder).is_some());
        if !is_used && self.repository.files_under(&own).iter().any(|file| path::is_markdown(file)) {
            let message = format!("the pages come from this project of {name}, and not from `content/`");
            let warning = Diagnostic::warning(Code::Import, message).at(self.place_of(""));
            let hint = format!("in `marquetry.yaml`, write `content: content` or `from: {flag}`");
            return self.notes.push(warning.with_hint(hint));
        }
        let hint = format!("`from: {flag}` confirms that, and `from: none` makes the file stand alone");
        self.advise(format!("`marquetry.yaml` is laid over this project of {name}"), &hint);
    }

    /// As paths of the site. One that holds the site's folder is given as that.
    pub fn folders_of_pages(&self) -> Vec<String> {
        let folders = folders_of_pages(&self.settings).into_iter();
        folders.map(|it| if it.split('/').all(|part| part == "..") { String::new() } else { it }).collect()
    }

    /// Those of its constructs that can hide text, each with what a page must hold to use it so.
    pub fn comment_constructs(&self) -> impl Iterator<Item = (&'static str, &'static [&'static str])> {
        let syntax = texts(self.get("markdown.syntax"));
        COMMENTS.into_iter().filter(move |(construct, _)| syntax.iter().any(|it| it == construct))
    }

    /// Turns on what a site needs no settings of its own tool for.
    fn finish_look(&mut self) {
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
