//! The loaded settings, and what they say of one file.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::tz::TimeZone;
use serde::Deserialize;
use serde_json::json;

use super::layers::Own;
use super::origin::Origin;
use super::{Construct, HoldBack, Markdown, Settings};
use crate::diagnostic::{Location, SourceText};
use crate::hash::Digest;
use crate::import::Imported;
use crate::language;
use crate::source::data::Document;
use crate::source::{Globs, Plan, Typed, path};
use crate::url::BaseUrl;

/// The settings, checked and ready for use.
#[derive(Debug)]
pub(crate) struct Config {
    pub settings: Settings,
    pub base_url: BaseUrl,
    pub time_zone: TimeZone,
    /// Which files belong to the site; absent when a string is rendered with no site.
    pub plan: Option<Plan>,
    /// What another tool's project has given, and the files that were read for it.
    pub imported: Imported,
    /// Whether the folder has no settings file, so that what it holds decides the theme.
    pub has_no_file: bool,
    /// Whether it has no `content/` either, and so was not written for Marquetry.
    pub is_bare: bool,
    /// Changes whenever a setting does that a page could show. It is the same wherever the site and its output lie.
    pub digest: Digest,
    pub(super) markdown: Arc<Markdown>,
    pub(super) overrides: Globs,
    pub(super) defaults: Globs,
    pub(super) own: Own,
    /// The constructs that hide another tool's comments, by file. Those under the empty path are for every file.
    pub(super) comments: BTreeMap<String, Vec<Construct>>,
    pub(super) origin: Origin,
}

impl Config {
    /// Where the setting at a dotted path is written.
    pub fn place(&self, path: &str) -> Option<Location> {
        self.origin.locate(path, Document::value_at)
    }

    /// Where its key is.
    pub fn place_of_key(&self, path: &str) -> Option<Location> {
        self.origin.locate(path, Document::key_at)
    }

    /// The text of the settings file.
    pub fn source(&self) -> Option<Arc<SourceText>> {
        self.origin.file.as_ref().map(|file| file.value_at("").source).or(self.origin.foreign_file.clone())
    }

    /// Where some text first stands in the settings file.
    pub fn place_of_text(&self, text: &str) -> Option<Location> {
        let source = self.source()?;
        source.text.find(text).map(|at| source.at(at..at + text.len()))
    }

    /// The content folder as a path of the site.
    pub fn content_folder(&self) -> &str {
        self.plan.as_ref().map_or("", |plan| &plan.content)
    }

    /// The folder that `@/` stands for, as a path of the site.
    pub fn project_folder(&self) -> &str {
        self.settings.project.as_deref().unwrap_or_default()
    }

    /// The two ways in which a setting can spell a file: from the content folder, and as `name`, from the site's.
    fn spellings<'a>(&self, name: &'a str) -> [&'a str; 2] {
        [path::below(self.content_folder(), name).unwrap_or(name), name]
    }

    /// The indexes of the `defaults` for a file, by its path in the site. The one that wins comes first.
    pub fn defaults_for(&self, name: &str) -> Vec<usize> {
        let mut indexes = self.defaults.matches(&self.spellings(name));
        indexes.sort_unstable_by_key(|&index| (index >= self.own.defaults, std::cmp::Reverse(index)));
        indexes
    }

    /// Whether an entry of `defaults` comes from another tool's project.
    pub fn is_projects_default(&self, index: usize) -> bool {
        index >= self.own.defaults
    }

    /// The setting `front_matter` for a file. A project beside the site has a say only over its own pages.
    pub fn meanings_for(&self, name: &str) -> &BTreeMap<String, Option<String>> {
        let is_projects = self.imported.tool.is_some() || self.is_in_project(name);
        if is_projects { &self.settings.front_matter } else { &self.own.front_matter }
    }

    /// Whether `front_matter` leads to a key in a file. `redirect`, `starts` and `expires` are plain data otherwise.
    pub fn gives_meaning_to(&self, key: &str, name: &str) -> bool {
        self.meanings_for(name).values().flatten().any(|meaning| meaning == key)
    }

    pub fn holds_future(&self, name: &str) -> bool {
        self.settings.hold_future && (self.own.hold_future || self.follows_project(name))
    }

    /// Whether a rule of `hold_back` is for a file.
    pub fn holds_back(&self, rule: HoldBack, name: &str) -> bool {
        let first = self.settings.hold_back.iter().position(|known| *known == rule);
        first.is_some_and(|index| index < self.own.hold_back || self.follows_project(name))
    }

    /// Whether the rules by which another tool holds pages back are for a file.
    fn follows_project(&self, name: &str) -> bool {
        self.is_in_project(name) && !self.is_included_by_path(name)
    }

    fn is_in_project(&self, name: &str) -> bool {
        self.imported.folders.iter().any(|folder| path::below(folder, name).is_some())
    }

    /// Whether the site's own `include` names a file, so that no other tool holds it back.
    pub fn is_included_by_path(&self, name: &str) -> bool {
        self.plan.as_ref().is_some_and(|plan| plan.ignore.is_overruled(&self.spellings(name)))
    }

    /// A file's path in the content, by its path in the site.
    pub fn in_content(&self, name: &str) -> Option<String> {
        match &self.plan {
            Some(plan) => plan.in_content(name),
            None => path::below("", name).map(str::to_owned),
        }
    }

    /// The `markdown` settings for a file, by its path in the site.
    pub fn markdown_for(&self, name: &str) -> Arc<Markdown> {
        let mut settings = self.with_overrides(name);
        for &construct in ["", name].iter().filter_map(|file| self.comments.get(*file)).flatten() {
            if !settings.has(construct) {
                Arc::make_mut(&mut settings).syntax.push(construct);
            }
        }
        if settings.smart_punctuation
            && settings.quotes.is_none()
            && let Some(marks) = language::quotation_marks(self.language_of(name))
        {
            Arc::make_mut(&mut settings).quotes = Some(marks.map(str::to_owned));
        }
        settings
    }

    /// The language that a file is written in, by its folder or its suffix.
    pub fn language_of(&self, name: &str) -> &str {
        let Settings { language, languages, .. } = &self.settings;
        let in_content = self.in_content(name);
        let file = in_content.as_deref().unwrap_or(path::file_name(name));
        let is_named = |tag: &String, code: &str| {
            let folder = languages.get(tag).and_then(|own| own.as_ref()?.folder.as_ref());
            folder.unwrap_or(tag).eq_ignore_ascii_case(code)
        };
        let find =
            |code: &str| std::iter::once(language).chain(languages.keys()).find(|tag| is_named(tag, code));
        let stem = path::split_extension(without_version(file)).0;
        path::split_language(stem, find).map_or(language, |(tag, _)| tag)
    }

    /// Later overrides win.
    fn with_overrides(&self, name: &str) -> Arc<Markdown> {
        let matching = self.overrides.matches(&self.spellings(name));
        if matching.is_empty() {
            return self.markdown.clone();
        }
        let mut merged = json!(*self.markdown);
        for (key, value) in matching.into_iter().flat_map(|index| &self.settings.overrides[index].markdown) {
            merged[key] = value.clone();
        }
        // Each override was read on its own when the settings were loaded, so this cannot fail.
        Markdown::deserialize(Typed(&merged)).map_or_else(|_| Arc::default(), Arc::new)
    }
}

/// An old version lies in a hidden folder of the content, like `.1`.
fn without_version(in_content: &str) -> &str {
    match in_content.split_once('/') {
        Some((folder, rest)) if folder.starts_with('.') => rest,
        _ => in_content,
    }
}
