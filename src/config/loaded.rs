//! The loaded settings, and what they say of one file.

use std::sync::Arc;

use globset::GlobSet;
use jiff::tz::TimeZone;
use serde::Deserialize;
use serde_json::json;

use super::origin::Origin;
use super::{Markdown, Settings};
use crate::diagnostic::{Location, SourceText};
use crate::hash::Digest;
use crate::import::Imported;
use crate::language;
use crate::source::data::Document;
use crate::source::{Plan, Typed, path};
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
    /// Changes whenever a setting does that a page could show. It is the same wherever the site and its output lie.
    pub digest: Digest,
    pub(super) markdown: Arc<Markdown>,
    pub(super) overrides: Vec<GlobSet>,
    pub(super) defaults: Vec<GlobSet>,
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

    /// The indexes of the `defaults` for a file, by its path in the site. The last comes first.
    pub fn defaults_for<'a>(&'a self, name: &'a str) -> impl Iterator<Item = usize> + 'a {
        let in_content = path::below(self.content_folder(), name).unwrap_or(name);
        (0..self.defaults.len())
            .rev()
            .filter(move |&index| [in_content, name].iter().any(|path| self.defaults[index].is_match(path)))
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
        let in_content = path::below(self.content_folder(), name).unwrap_or(name);
        let entries = self.overrides.iter().zip(&self.settings.overrides);
        let mut matching =
            entries.filter(|(glob, _)| glob.is_match(in_content) || glob.is_match(name)).peekable();
        if matching.peek().is_none() {
            return self.markdown.clone();
        }
        let mut merged = json!(*self.markdown);
        for (key, value) in matching.flat_map(|(_, entry)| &entry.markdown) {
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
