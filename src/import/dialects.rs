//! `markdown.dialect`: what it means beyond syntax, and which one a bare folder is written in.
//!
//! A site that names a dialect keeps our addresses, and takes only a few settings from that tool's file.

use serde_json::{Map, Value, json};

use super::imported::Imported;
use super::pages::sample;
use super::repository::Repository;
use super::values::merge;
use crate::diagnostic::Code;
use crate::source::data::{Document, Syntax};
use crate::source::{Root, path};

/// The files that mark a dialect. `SUMMARY.md` is last, because `book.toml` above it says more.
const MARKS: [(&str, &str); 10] = [
    ("mkdocs.yml", "mkdocs"),
    ("mkdocs.yaml", "mkdocs"),
    ("book.toml", "mdbook"),
    (".vitepress", "vitepress"),
    ("docusaurus.config.js", "docusaurus"),
    ("docusaurus.config.ts", "docusaurus"),
    ("docusaurus.config.mjs", "docusaurus"),
    ("docusaurus.config.cjs", "docusaurus"),
    (".obsidian", "obsidian"),
    ("SUMMARY.md", "mdbook"),
];

/// What only the lines of one dialect start with.
const SIGNS: [(&str, &[&str]); 4] = [
    ("mkdocs", &["!!! ", "??? ", "???+ ", "=== \"", "--8<--"]),
    ("mdbook", &["{{#include ", "{{#rustdoc_include "]),
    ("vitepress", &["<<< @", "<<< .", "<!--@include:", "[[toc]]", "<script setup"]),
    ("obsidian", &["![[", "%%"]),
];

/// The marks in the site's folder and just above it, as paths of the site.
#[cfg(feature = "cli")]
pub(crate) fn marks() -> impl Iterator<Item = String> {
    MARKS.iter().flat_map(|(mark, _)| ["", ".."].map(|folder| path::join(folder, mark)))
}

/// The settings that a dialect stands for, outside `markdown`.
pub(crate) fn preset(dialect: &str) -> Imported {
    let settings = match dialect {
        "vitepress" => json!({"links": {"roots": ["public"]}}),
        "docusaurus" => json!({"urls": {"drop_numbers": true, "ids": true}}),
        "obsidian" => json!({"urls": {"aliases": "names"}, "links": {"by_name": true}}),
        _ => Value::Null,
    };
    Imported { settings: settings.as_object().cloned().unwrap_or_default(), ..Imported::default() }
}

/// The first mark of a dialect, or of any, with its folder.
fn find_mark(root: &Root, wanted: Option<&str>) -> Option<(&'static str, &'static str, &'static str)> {
    let marks = MARKS.into_iter().filter(|(_, dialect)| wanted.is_none_or(|wanted| wanted == *dialect));
    let mut places = marks.flat_map(|(mark, dialect)| ["", ".."].map(|folder| (folder, mark, dialect)));
    places.find(|(folder, mark, _)| root.exists(&path::join(folder, mark)))
}

pub(crate) fn with_dialect(root: &Root, dialect: &str, is_bare: bool) -> Imported {
    let mut imported = preset(dialect);
    let Some((folder, mark, _)) = find_mark(root, Some(dialect)) else { return imported };
    imported.source = root.read(&path::join(folder, mark)).ok().map(|decoded| decoded.source);
    // Here the other tool's file is not ours to judge: what does not parse is passed over.
    let read =
        |syntax| Some(Document::parse_whole(imported.source.as_ref()?, syntax, Code::Settings).ok()?.value);
    let found = match dialect {
        "mkdocs" => from_mkdocs(&read(Syntax::Yaml).unwrap_or_default()),
        "mdbook" if mark == "book.toml" => from_mdbook(&read(Syntax::Toml).unwrap_or_default()),
        "docusaurus" => json!({"content": "docs"}),
        _ => json!({}),
    };
    let mut settings: Map<String, Value> = found.as_object().cloned().unwrap_or_default();
    settings.retain(|key, value| match (key.as_str(), value.as_str()) {
        ("content", Some(content)) => {
            folder.is_empty() && root.has_folder(content) && !root.has_folder("content")
        }
        ("nav", _) => true,
        (_, text) => text.is_some(),
    });
    settings.insert("project".into(), folder.into());
    let statics = path::join(folder, "static");
    if is_bare && dialect == "docusaurus" && root.join(&statics).is_dir() {
        settings.insert("static".into(), json!([statics]));
    }
    imported.settings.extend(settings);
    imported
}

/// For a folder without settings and without a project.
pub(super) fn guess(root: &Root, repository: &Repository) -> Imported {
    if root.has_folder("content") {
        return Imported::default();
    }
    let dialect = find_mark(root, None).map(|(.., dialect)| dialect).or_else(|| plainly_used(repository));
    let mut imported = dialect.map(|dialect| with_dialect(root, dialect, true)).unwrap_or_default();
    if let Some(dialect) = dialect {
        merge(imported.settings.entry("markdown").or_insert(Value::Null), &json!({"dialect": dialect}));
    }
    let taxonomies = json!(["tags", {"name": "series", "keys": ["series"]}, {"name": "authors", "keys": ["authors", "author"]}]);
    imported.settings.extend([
        ("archive".into(), true.into()),
        ("diagrams".into(), true.into()),
        ("taxonomies".into(), taxonomies),
    ]);
    Imported { reads: repository.reads(), ..imported }
}

/// The dialect that two pages or more use, and at least one in twenty, if no other comes near it.
fn plainly_used(repository: &Repository) -> Option<&'static str> {
    let mut pages = repository.files_under(&repository.site);
    pages.retain(|file| path::is_markdown(file));
    let (mut counts, mut read) = (SIGNS.map(|(dialect, _)| (0, dialect)), 0);
    for source in sample(&pages).filter_map(|page| repository.read(&path::join(&repository.site, page)).ok())
    {
        let mut in_fence = false;
        let mut lines: Vec<&str> = source.text.lines().map(str::trim_start).collect();
        lines.retain(|line| {
            in_fence ^= line.starts_with("```");
            !in_fence || line.starts_with("{{#")
        });
        for ((count, _), (_, signs)) in counts.iter_mut().zip(SIGNS) {
            *count += usize::from(lines.iter().any(|line| signs.iter().any(|sign| line.starts_with(sign))));
        }
        read += 1;
    }
    counts.sort_unstable();
    let [.., (second, _), (most, dialect)] = counts;
    (most >= 2 && most * 20 >= read && most > second * 3).then_some(dialect)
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
