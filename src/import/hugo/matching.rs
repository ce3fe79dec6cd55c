//! How Hugo picks files and pages. It matches everything in lower case.

use serde_json::Value;

use super::pages::Page;
use crate::import::project::{Outcome, Project};
use crate::import::selection::Pattern;
use crate::import::values::{text, texts};

pub(super) fn pattern(project: &Project, typed: &str) -> Outcome<Pattern> {
    Pattern::hugo(&typed.to_lowercase()).ok_or_else(|| project.not_understood(typed))
}

/// A list like `["! drafts/**", "**"]`, in which the first pattern that matches decides.
#[derive(Default)]
pub(super) struct Filter(Vec<(Pattern, bool)>);

impl Filter {
    pub fn read(project: &Project, all: &[String]) -> Outcome<Self> {
        let mut filter = Self::default();
        for typed in all {
            let excluded = typed.strip_prefix("! ");
            filter.0.push((pattern(project, excluded.unwrap_or(typed))?, excluded.is_none()));
        }
        Ok(filter)
    }

    /// The languages that a mount, a target or a page is for.
    pub fn of_languages(project: &Project, owner: &Value) -> Outcome<Self> {
        Self::read(project, &[texts(&owner["sites"]["matrix"]["languages"]), texts(&owner["lang"])].concat())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn admits(&self, text: &str) -> bool {
        let text = text.to_lowercase();
        match self.0.iter().find(|(pattern, _)| pattern.matches(&text)) {
            Some((_, includes)) => *includes,
            None => self.0.iter().all(|(_, includes)| !includes),
        }
    }
}

/// The pages that a part of a cascade or of a segment is for.
pub(super) struct Target {
    path: Filter,
    kind: Filter,
    language: Filter,
    /// Whether it is for the HTML of a production build.
    is_active: bool,
    /// The folder of the content whose pages it stands for, if it can be said that simply.
    pub folder: Option<String>,
}

impl Target {
    pub fn read(project: &Project, typed: &Value, languages: &[String]) -> Outcome<Self> {
        let filter = |key: &str| Filter::read(project, &texts(&typed[key]));
        let (path, kind, mut language) =
            (filter("path")?, filter("kind")?, Filter::of_languages(project, typed)?);
        // One that names only disabled languages is for all.
        if !languages.iter().any(|enabled| language.admits(enabled)) {
            language = Filter::default();
        }
        let is_active = filter("environment")?.admits("production") && filter("output")?.admits("html");
        let folder = whole_folder(&text(&typed["path"]).unwrap_or("**".into()))
            .filter(|_| is_active && kind.is_empty() && language.is_empty());
        Ok(Self { path, kind, language, is_active, folder })
    }

    pub fn has(&self, page: &Page) -> bool {
        self.is_active
            && self.path.admits(&page.path)
            && self.kind.admits(page.kind)
            && self.language.admits(&page.language)
    }
}

/// `staff` for `/staff/**` and for `{/staff,/staff/**}`.
fn whole_folder(typed: &str) -> Option<String> {
    let choices = typed.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).unwrap_or(typed);
    let folder = choices.split(',').find_map(|choice| choice.strip_suffix("**"))?;
    let is_folder = folder.is_empty() || (folder.starts_with('/') && folder.ends_with('/'));
    (is_folder && !folder.contains(['*', '?', '[', '{', '\\'])).then(|| folder.trim_matches('/').to_owned())
}
