//! The `target` of a cascade, and the filters of a segment.

use serde_json::Value;

use super::matching::Filter;
use super::pages::Page;
use crate::import::project::{Outcome, Project};
use crate::import::values::{text, texts};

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
