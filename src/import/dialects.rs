//! `markdown.dialect`: what it means beyond syntax, and which one a bare folder is written in.

use serde_json::{Map, Value, json};

use super::imported::Imported;
use super::pages::sample;
use super::repository::Repository;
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

/// The settings that a dialect stands for, outside `markdown`.
pub(crate) fn preset(dialect: &str) -> Map<String, Value> {
    let settings = match dialect {
        "vitepress" => json!({"links": {"roots": ["public"]}}),
        "docusaurus" => json!({"urls": {"drop_numbers": true, "ids": true}}),
        "obsidian" => json!({"urls": {"aliases": "names"}, "links": {"by_name": true}}),
        _ => Value::Null,
    };
    settings.as_object().cloned().unwrap_or_default()
}

/// Adds what suits a folder that has no settings, no `content/` and no project.
pub(crate) fn guess(root: &Root, imported: &mut Imported) {
    let repository = Repository::around(root, 0);
    let is_marked = |mark: &str| ["", ".."].iter().any(|folder| root.exists(&path::join(folder, mark)));
    let marked = MARKS.into_iter().find(|(mark, _)| is_marked(mark)).map(|(_, dialect)| dialect);
    if let Some(dialect) = marked.or_else(|| plainly_used(&repository)) {
        imported.settings.insert("markdown".into(), json!({"dialect": dialect}));
    }
    let taxonomies = json!(["tags", {"name": "series", "keys": ["series"]}, {"name": "authors", "keys": ["authors", "author"]}]);
    imported.settings.extend([("archive".into(), true.into()), ("taxonomies".into(), taxonomies)]);
    imported.reads.files.extend(repository.reads().files);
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
