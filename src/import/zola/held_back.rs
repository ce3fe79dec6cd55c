//! What Zola does not publish.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::import::project::{Outcome, Project};
use crate::import::schedule::date_in;
use crate::import::selection::{Pattern, Selection};
use crate::import::values::{is_off, is_on, text, texts};
use crate::source::path;

pub(super) fn read(project: &mut Project, config: &Value) -> Outcome {
    project.push("hold_back", "under_drafts");
    content(project, config)?;
    let patterns = texts(&config["ignored_static"]);
    if !patterns.is_empty() {
        let mut selection = Selection::of("static");
        let patterns = hold(project, &mut selection, &patterns)?;
        let files = project.all_files_under("static", true);
        selection.write(project, &files, |file| !matches_any(&patterns, file))?;
    }
    project.ignore_output(&text(&config["output_dir"]).unwrap_or("public".into()));
    Ok(())
}

fn hold(project: &Project, selection: &mut Selection, all: &[String]) -> Outcome<Vec<Pattern>> {
    let mut patterns = Vec::new();
    for typed in all {
        let pattern = Pattern::globset(typed).ok_or_else(|| project.not_understood(typed))?;
        selection.globs_of(&pattern).into_iter().for_each(|glob| selection.hold(glob));
        patterns.push(pattern);
    }
    Ok(patterns)
}

/// A pattern that names a folder is taken to mean its files too.
fn matches_any(patterns: &[Pattern], file: &str) -> bool {
    let mut ends = file.match_indices('/').map(|(end, _)| end).chain([file.len()]);
    ends.any(|end| patterns.iter().any(|pattern| pattern.matches(&file[..end])))
}

/// Zola matches `ignored_content` against absolute paths. This is the part of one that counts from `content`.
fn below_content(typed: &str) -> String {
    match format!("/{typed}").split_once("/content/") {
        Some((before, below)) if !before.contains('*') || before.trim_matches(['/', '*']).is_empty() => {
            below.into()
        }
        _ => format!("**/{}", typed.trim_start_matches("**/").trim_start_matches("*/")),
    }
}

fn content(project: &mut Project, config: &Value) -> Outcome {
    let mut selection = Selection::of("content");
    selection.hold("**/*.{markdown,mdx,tmp}");
    let typed = texts(&config["ignored_content"]);
    let below = hold(project, &mut selection, &typed.iter().map(|it| below_content(it)).collect::<Vec<_>>())?;
    let absolute: Vec<Pattern> = typed.iter().filter_map(|it| Pattern::globset(it)).collect();
    let is_ignored =
        |file: &str| matches_any(&below, file) || matches_any(&absolute, &format!("/content/{file}"));

    let mut files = project.all_files_under("content", false);
    files.retain(|file| !path::file_name(file).starts_with('.'));
    let pages = Pages::read(project, config, files.iter().filter(|file| !is_ignored(file)));
    // No glob can say that a file needs an index page beside it.
    selection.note_gap();
    let is_published = |file: &str| {
        !is_ignored(file)
            && if file.ends_with(".md") { pages.is_rendered(project, file) } else { pages.copy(file) }
    };
    let published: BTreeSet<&str> =
        files.iter().map(String::as_str).filter(|file| is_published(file)).collect();
    selection.write(project, &files, |file| published.contains(file))?;
    // A draft of a section in any language takes its folder along in all.
    for ((folder, language), _) in pages.sections.iter().filter(|(_, meta)| is_on(&meta["draft"])) {
        if !language.is_empty() || folder.is_empty() {
            project.add_defaults(&path::join("content", folder), "**", json!({"draft": true}));
        }
    }
    Ok(())
}

/// Folders count from `content`, and the main language is empty.
struct Pages<'a> {
    /// The front matter of each section, by its folder and language.
    sections: BTreeMap<(&'a str, &'a str), Value>,
    /// The folders of the `index.md` pages.
    bundles: Vec<&'a str>,
}

/// `("index", "fr")` for `a/index.fr.md`.
fn name_and_language(file: &str) -> (&str, &str) {
    path::stem(file).split_once('.').unwrap_or((path::stem(file), ""))
}

impl<'a> Pages<'a> {
    fn read(project: &Project, config: &Value, files: impl Iterator<Item = &'a String>) -> Self {
        let pages: Vec<&String> = files.filter(|file| file.ends_with(".md")).collect();
        let (mut sections, mut bundles) = (BTreeMap::new(), Vec::new());
        for file in &pages {
            let (folder, meta) = (path::parent(file), || project.front_matter(&path::join("content", file)));
            match name_and_language(file) {
                ("_index", language)
                    if language.is_empty() || config["languages"].get(language).is_some() =>
                {
                    sections.insert((folder, language), meta());
                }
                ("index", _) => {
                    // The build holds back the files of a draft, unless other pages lie among them.
                    let has_others =
                        || pages.iter().any(|it| it != file && path::below(folder, it).is_some());
                    let meta = meta();
                    if !((is_on(&meta["draft"]) || is_off(&meta["render"])) && has_others()) {
                        bundles.push(*file);
                    }
                }
                _ => {}
            }
        }
        let mut read = Self { sections, bundles: Vec::new() };
        bundles.retain(|file| read.is_rendered(project, file));
        read.bundles = bundles.into_iter().map(|file| path::parent(file)).collect();
        read.bundles.sort_unstable();
        read
    }

    /// A section that sorts its pages leaves out those that lack what it sorts by.
    fn is_rendered(&self, project: &Project, file: &str) -> bool {
        let (name, language) = name_and_language(file);
        let mut folder = path::parent(file);
        if name == "_index" {
            return self.sections.contains_key(&(folder, language));
        }
        let mut own_name = name;
        if name == "index" {
            (own_name, folder) = (path::file_name(folder), path::parent(folder));
        }
        let mut is_orphan = true;
        while let Some(section) = self.sections.get(&(folder, language)) {
            let keys: &[&str] = match section["sort_by"].as_str() {
                Some("date") => &["date"],
                Some("update_date") => &["date", "updated"],
                Some("title" | "title_bytes") => &["title"],
                Some("weight") => &["weight"],
                _ => return true,
            };
            let meta = project.front_matter(&path::join("content", file));
            if keys.iter().any(|key| !meta[key].is_null() || (*key == "date" && date_in(own_name).is_some()))
            {
                return true;
            }
            is_orphan = false;
            // A transparent section passes its pages on, and there is always one at the top.
            if !is_on(&section["transparent"]) || folder.is_empty() {
                break;
            }
            folder = path::parent(folder);
            is_orphan = folder.is_empty();
        }
        is_orphan
    }

    /// Whether a file that is no page is published: beside a section's page, or anywhere in a bundle.
    fn copy(&self, file: &str) -> bool {
        let (folder, extension) = (path::parent(file), path::split_extension(file).1);
        let is_temporary = matches!(extension, "" | "tmp") || extension.ends_with("bck");
        let is_in_section =
            self.sections.range((folder, "")..).next().is_some_and(|((own, _), _)| *own == folder);
        let is_in_bundle =
            path::folders_around(file).any(|folder| self.bundles.binary_search(&folder).is_ok());
        // Zola would copy other markdown, which we would make a page of.
        !is_temporary && !path::is_markdown(file) && (is_in_section || is_in_bundle)
    }
}
