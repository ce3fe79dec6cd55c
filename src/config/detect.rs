//! Recognises a folder that was written for another tool, and takes over that tool's settings.

use serde_json::{Map, Value, json};

use super::Dialect;
use crate::diagnostic::Code;
use crate::source::data::{Document, Syntax};
use crate::source::{Root, path};

/// The files that mark a dialect. `SUMMARY.md` is last, because `book.toml` above it says more.
const MARKS: &[(&str, Dialect)] = &[
    ("mkdocs.yml", Dialect::Mkdocs),
    ("mkdocs.yaml", Dialect::Mkdocs),
    ("book.toml", Dialect::Mdbook),
    (".vitepress", Dialect::Vitepress),
    ("docusaurus.config.js", Dialect::Docusaurus),
    ("docusaurus.config.ts", Dialect::Docusaurus),
    ("docusaurus.config.mjs", Dialect::Docusaurus),
    ("docusaurus.config.cjs", Dialect::Docusaurus),
    (".obsidian", Dialect::Obsidian),
    ("SUMMARY.md", Dialect::Mdbook),
];

/// Every file whose presence or text can change the settings, as a path of the site.
#[cfg(feature = "cli")]
pub(crate) fn possible_files() -> impl Iterator<Item = String> {
    let marks = MARKS.iter().flat_map(|(mark, _)| ["", ".."].map(|folder| path::join(folder, mark)));
    marks.chain([super::SETTINGS_FILE, "marquetry.yml"].map(String::from))
}

/// The other tool's project.
#[derive(Clone, Debug)]
pub(crate) struct Project {
    pub dialect: Dialect,
    /// The folder that holds the mark: empty for the site's own, or `..`.
    pub folder: &'static str,
    /// The mark, as a path of the site.
    pub file: String,
    /// The tool's settings in Marquetry's terms.
    pub settings: Map<String, Value>,
}

/// Looks in the site's folder and just above it, for the marks of `wanted` or else of any dialect.
pub(super) fn project(root: &Root, wanted: Option<Dialect>) -> Option<Project> {
    let marks = MARKS.iter().filter(|(_, dialect)| wanted.is_none_or(|wanted| wanted == *dialect));
    let mut places = marks.flat_map(|&(mark, dialect)| ["", ".."].map(|folder| (folder, mark, dialect)));
    let (folder, mark, dialect) = places.find(|(folder, mark, _)| root.exists(&path::join(folder, mark)))?;
    let read = |syntax| {
        let source = root.read(&path::join(folder, mark)).ok()?.source;
        // The other tool's file is not ours to judge: what does not parse is passed over.
        Document::parse_whole(&source, syntax, Code::Settings).ok().map(|document| document.value)
    };
    let found = match dialect {
        Dialect::Mkdocs => from_mkdocs(&read(Syntax::Yaml).unwrap_or_default()),
        Dialect::Mdbook if mark == "book.toml" => from_mdbook(&read(Syntax::Toml).unwrap_or_default()),
        Dialect::Docusaurus => json!({"content": "docs"}),
        _ => json!({}),
    };
    let mut settings = found.as_object().cloned().unwrap_or_default();
    settings.retain(|key, value| match (key.as_str(), value.as_str()) {
        ("content", Some(content)) => folder.is_empty() && root.has_folder(content),
        ("nav", _) => true,
        (_, text) => text.is_some(),
    });
    Some(Project { dialect, folder, file: path::join(folder, mark), settings })
}

fn from_mkdocs(config: &Value) -> Value {
    json!({
        "title": config["site_name"],
        "description": config["site_description"],
        "content": config["docs_dir"].as_str().unwrap_or("docs"),
        "nav": mkdocs_nav(&config["nav"]),
    })
}

/// MkDocs writes an entry as `path`, `Title: path` or `Title: [entries]`.
fn mkdocs_nav(nav: &Value) -> Vec<Value> {
    let convert = |entry: &Value| {
        let Some((title, target)) = entry.as_object().and_then(|entry| entry.iter().next()) else {
            return entry.as_str().map(Value::from);
        };
        Some(match target.as_str() {
            Some(url) if url.contains("://") || url.starts_with('/') => json!({"title": title, "url": url}),
            Some(page) => json!({"title": title, "page": page}),
            None => json!({"title": title, "pages": mkdocs_nav(target)}),
        })
    };
    nav.as_array().into_iter().flatten().filter_map(convert).collect()
}

fn from_mdbook(config: &Value) -> Value {
    let book = &config["book"];
    json!({
        "title": book["title"],
        "description": book["description"],
        "language": book["language"],
        "content": book["src"].as_str().unwrap_or("src"),
    })
}
