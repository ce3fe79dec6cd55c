//! What pages inherit from `cascade`, in the configuration and in the pages of sections, as `defaults`.

use serde_json::{Map, Value, json};

use super::mounts::Mount;
use super::pages::{Build, Page};
use super::target::Target;
use crate::import::project::{Outcome, Project};
use crate::import::values::{entries, is_off, is_on, items};
use crate::source::path;

/// Keys that mean the same here.
const PLAIN_KEYS: [&str; 9] =
    ["author", "authors", "categories", "date", "description", "series", "tags", "toc", "weight"];

/// One entry of a `cascade`.
struct Part {
    values: Value,
    target: Target,
    has_target: bool,
    language: Option<String>,
    /// The path and the file of the page that it stands in, unless it is of the configuration.
    section: Option<(String, String)>,
}

impl Part {
    fn applies_to(&self, page: &Page) -> bool {
        let is_under = |(top, _): &(String, String)| path::below(&top[1..], &page.path[1..]).is_some();
        self.section.as_ref().is_none_or(is_under)
            && self.language.as_ref().is_none_or(|language| *language == page.language)
            && self.target.has(page)
    }

    /// The folders of the project whose pages it is for, later ones too. None, if it is not that simple.
    fn folders(&self, mounts: &[Mount]) -> Vec<String> {
        let Some(folder) = &self.target.folder else { return Vec::new() };
        let folder = match &self.section {
            Some((top, file)) if path::below(folder, &top[1..]).is_some() => {
                return vec![path::parent(file).to_owned()];
            }
            Some((top, _)) if path::below(&top[1..], folder).is_none() => return Vec::new(),
            _ => folder,
        };
        let in_mount = |mount: &Mount| match path::below(&mount.at, folder) {
            Some(rest) => Some(path::join(&mount.folder, rest)),
            None => path::below(folder, &mount.at).map(|_| mount.folder.clone()),
        };
        let is_its =
            |mount: &&Mount| self.language.as_ref().is_none_or(|language| *language == mount.language);
        mounts.iter().filter(is_its).filter_map(in_mount).collect()
    }
}

/// Every part, with those that win first.
pub(super) struct Cascades(Vec<Part>);

impl Cascades {
    pub fn read(project: &Project, config: &Value, pages: &[Page], languages: &[String]) -> Outcome<Self> {
        let mut sections: Vec<&Page> = pages.iter().filter(|page| !page.own["cascade"].is_null()).collect();
        sections.sort_by_key(|page| std::cmp::Reverse(page.path.len()));
        let of_pages = sections.into_iter().map(|page| (&page.own, Some(&page.language), Some(page)));
        let of_languages = entries(&config["languages"]).map(|(language, own)| (own, Some(language), None));
        let mut parts = Vec::new();
        for (owner, language, section) in of_pages.chain(of_languages).chain([(config, None, None)]) {
            for values in items(&owner["cascade"]) {
                let target = values.get("target").unwrap_or(&values["_target"]);
                let names_language = !target["sites"].is_null() || !target["lang"].is_null();
                parts.push(Part {
                    values: values.clone(),
                    target: Target::read(project, target, languages)?,
                    has_target: !target.is_null(),
                    language: language.filter(|_| !names_language).cloned(),
                    section: section.map(|page| (page.path.clone(), page.file.clone())),
                });
            }
        }
        Ok(Self(parts))
    }

    pub fn fill_in(&self, page: &mut Page) {
        for part in &self.0 {
            if part.applies_to(page) {
                for (key, value) in entries(&part.values) {
                    if page.meta.get(key).is_none() {
                        page.meta[key] = value.clone();
                    }
                }
            }
        }
    }

    /// Whether our own `cascade` does with the pages' what Hugo's does. It has no targets, and merges `build`.
    fn are_like_ours(&self, pages: &[&Page]) -> bool {
        let is_like_ours = |part: &Part| {
            let is_overruled = |page: &&Page| {
                part.applies_to(page) && page.kind == "page" && Build::options(&page.own)["render"].is_null()
            };
            !part.has_target && (Build::of(&part.values).is_rendered || !pages.iter().any(is_overruled))
        };
        self.0.iter().filter(|part| part.section.is_some()).all(is_like_ours)
    }

    /// Writes a default for each part that is for whole folders, and then one for each page that still differs.
    /// `pages` are those that are not ignored.
    pub fn write(&self, project: &mut Project, mounts: &[Mount], pages: &[&Page]) {
        let is_native = self.are_like_ours(pages);
        if !is_native {
            project.insert("front_matter", "cascade", Value::Null);
            project.leave("`cascade` in pages: `defaults` has its outcome for those of today");
        }
        let mut general = Vec::new();
        for part in self.0.iter().rev() {
            let (mut values, folders) = (in_our_words(&part.values), part.folders(mounts));
            let is_inherited = is_native && part.section.is_some();
            if is_inherited {
                // Our own `cascade` passes on all but how a page is listed.
                let listing = values.iter().filter(|(key, _)| *key == "unlisted" || *key == "sitemap");
                let listing: Map<_, _> = listing.map(|(key, value)| (key.clone(), value.clone())).collect();
                values.retain(|key, _| !listing.contains_key(key));
                general.push((part, None, values));
                values = listing;
            }
            if folders.is_empty() && part.section.is_none() && !values.is_empty() {
                project.leave("a `cascade` with a target: `defaults` has its outcome for the pages of today");
            }
            for folder in folders {
                project.add_defaults(&folder, "**", values.clone().into());
                general.push((part, Some(folder), values.clone()));
            }
        }
        for page in pages {
            let mut given = Map::new();
            for (part, folder, values) in &general {
                let reaches = match folder {
                    Some(folder) => path::below(folder, &page.file).is_some(),
                    None => {
                        part.applies_to(page) && part.section.as_ref().is_some_and(|it| it.1 != page.file)
                    }
                };
                if reaches {
                    given.extend(values.clone());
                }
            }
            let values = differences(page, &given);
            if values.contains_key("unlisted") {
                project.leave("`build.list`: `defaults` has its outcome for the pages of today");
            }
            project.add_defaults("", &globset::escape(&page.file), values.into());
        }
    }
}

/// The values that a page needs beside its own and those that it is `given`.
fn differences(page: &Page, given: &Map<String, Value>) -> Map<String, Value> {
    let usual = json!({"draft": false, "publish": true, "unlisted": false, "sitemap": true});
    let mut wanted = in_our_words(&page.meta);
    for (key, value) in entries(&usual) {
        wanted.entry(key).or_insert(value.clone());
    }
    let says_itself = |key: &str| match key {
        "draft" => page.own.get("draft").is_some() || is_off(&page.own["published"]),
        "publish" => !Build::options(&page.own)["render"].is_null(),
        "unlisted" => false,
        _ => page.own.get(key).or(page.own["params"].get(key)).is_some(),
    };
    wanted.retain(|key, value| !says_itself(key) && given.get(key).unwrap_or(&usual[key]) != value);
    wanted
}

/// What Hugo's front matter says, with our keys. `dates` sees to when a page starts and expires.
fn in_our_words(meta: &Value) -> Map<String, Value> {
    let mut ours = Map::new();
    for key in PLAIN_KEYS {
        ours.extend(meta.get(key).or(meta["params"].get(key)).map(|value| (key.to_owned(), value.clone())));
    }
    let mut say = |key: &str, value: bool| ours.insert(key.to_owned(), value.into());
    match meta.get("draft") {
        Some(draft) => say("draft", !is_off(draft)),
        None if is_off(&meta["published"]) => say("draft", true),
        None => None,
    };
    let build = Build::of(meta);
    if Build::options(meta).is_object() || is_on(&meta["headless"]) {
        say("publish", build.is_rendered);
    }
    if build.is_rendered && !build.is_listed {
        say("unlisted", true);
    }
    if is_on(&meta["sitemap"]["disable"])
        || (build.is_rendered && build.is_listed && !build.is_listed_everywhere)
    {
        say("sitemap", false);
    }
    ours
}
