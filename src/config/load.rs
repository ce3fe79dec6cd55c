//! Reads `marquetry.yaml`, applies `--set`, and checks the result.

use std::sync::Arc;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use jiff::tz::TimeZone;
use serde_json::{Value, json};

use super::folders::Folders;
use super::merge::{adopt, drop_nulls, set_dotted, tidied};
use super::origin::Origin;
use super::{Markdown, Settings};
use super::{check, detect};
use crate::diagnostic::{Code, Diagnostic, Location, SourceText, suggest};
use crate::hash::{self, Digest};
use crate::source::data::{self, Document, Syntax};
use crate::source::{Plan, ReadError, Root, path};
use crate::url::BaseUrl;

pub(crate) const SETTINGS_FILE: &str = "marquetry.yaml";

/// The settings, checked and ready for use.
#[derive(Debug)]
pub(crate) struct Config {
    pub settings: Settings,
    pub base_url: BaseUrl,
    pub time_zone: TimeZone,
    /// Which files belong to the site; absent when a string is rendered with no site.
    pub plan: Option<Plan>,
    /// The folder of the dialect's own settings file, as a path of the site.
    pub project_folder: &'static str,
    /// Whether the folder has no settings file, so that what it holds decides the theme.
    pub has_no_file: bool,
    /// Changes whenever a setting does that a page could show. It is the same wherever the site and its output lie.
    pub digest: Digest,
    markdown: Arc<Markdown>,
    overrides: Vec<GlobSet>,
    origin: Origin,
}

impl Config {
    /// The settings of the site in `root`, if there is one, under `sets`. `None` after an error.
    pub fn load(
        root: Option<&Root>,
        sets: &[(String, Value)],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let file = root
            .map_or(Ok(None), |root| read_file(root, diagnostics))
            .map_err(|error| diagnostics.push(error))
            .ok()?;
        let mut value = file.as_ref().map_or_else(|| json!({}), tidied);
        let dotted: Vec<_> = value
            .as_object()
            .into_iter()
            .flatten()
            .filter(|(key, _)| key.contains('.'))
            .map(|(key, set)| (key.clone(), set.clone()))
            .collect();
        for (key, set) in dotted.iter().chain(sets) {
            set_dotted(&mut value, key, set.clone());
        }
        drop_nulls(&mut value);
        let is_bare = file.is_none() && root.is_some_and(|root| !root.has_folder("content"));
        let named = serde_json::from_value(value["markdown"]["dialect"].clone()).ok();
        let project =
            root.filter(|_| is_bare || named.is_some()).and_then(|root| detect::project(root, named));
        if let Some(project) = &project {
            adopt(project, &mut value, root.is_some_and(|root| root.has_folder("content")));
        }
        let origin = Origin {
            file,
            foreign_file: project.as_ref().map(|project| project.file.clone()),
            set_keys: sets.iter().map(|(key, _)| key.clone()).collect(),
        };
        let first = diagnostics.len();
        let settings: Settings = origin.read(&value, "", diagnostics);
        for (index, entry) in value["overrides"].as_array().into_iter().flatten().enumerate() {
            if entry["markdown"].is_object() {
                origin.read::<Markdown>(
                    &entry["markdown"],
                    &format!("overrides.{index}.markdown."),
                    diagnostics,
                );
            }
        }
        let project_folder = project.map_or("", |project| project.folder);
        let digest = hash::of(&(without_output(value).to_string(), is_bare, project_folder, origin.digest()));
        let mut config = Self {
            base_url: BaseUrl::default(),
            time_zone: TimeZone::UTC,
            plan: None,
            project_folder,
            has_no_file: origin.file.is_none(),
            digest,
            markdown: Arc::new(settings.markdown.clone()),
            overrides: Vec::new(),
            settings,
            origin,
        };
        let faults = [
            config.read_base_url(),
            config.read_time_zone(),
            config.read_overrides(),
            config.make_plan(root, is_bare),
        ];
        diagnostics.extend(faults.into_iter().filter_map(Result::err));
        diagnostics.extend(check::faults(&config.settings, &config.origin));
        // What is on disk decides a part of the plan.
        config.digest = hash::of(&(
            config.digest,
            config.content_folder(),
            config.plan.as_ref().map(|plan| &plan.patterns),
        ));
        (!diagnostics[first..].iter().any(Diagnostic::is_error)).then_some(config)
    }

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
        Some(self.origin.file.as_ref()?.value_at("").source)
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

    /// A file's path in the content, by its path in the site.
    pub fn in_content(&self, name: &str) -> Option<String> {
        match &self.plan {
            Some(plan) => plan.in_content(name),
            None => path::below("", name).map(str::to_owned),
        }
    }

    /// The `markdown` settings for a file, by its path in the site. Later overrides win.
    pub fn markdown_for(&self, name: &str) -> Arc<Markdown> {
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
        serde_json::from_value(merged).map_or_else(|_| Arc::default(), Arc::new)
    }

    fn read_base_url(&mut self) -> Result<(), Diagnostic> {
        let typed = &self.settings.base_url;
        self.base_url = BaseUrl::parse(typed).ok_or_else(|| {
            self.origin
                .error("base_url", format!("`{typed}` is neither a web address nor a path"))
                .with_hint("write it like `https://example.org/docs/` or `/docs/`")
        })?;
        Ok(())
    }

    fn read_time_zone(&mut self) -> Result<(), Diagnostic> {
        let name = &self.settings.timezone;
        if name != "UTC" {
            self.time_zone = TimeZone::get(name).map_err(|_| {
                let zones: Vec<String> = jiff::tz::db().available().map(|zone| zone.to_string()).collect();
                self.origin.error("timezone", format!("there is no time zone `{name}`")).suggesting(
                    suggest::nearest(name, zones.iter().map(String::as_str)),
                    "use a name like `Europe/Berlin`",
                )
            })?;
        }
        Ok(())
    }

    fn read_overrides(&mut self) -> Result<(), Diagnostic> {
        for (index, entry) in self.settings.overrides.iter().enumerate() {
            self.overrides.push(self.globs(&format!("overrides.{index}.path"), [entry.path.clone()])?);
        }
        Ok(())
    }

    fn make_plan(&mut self, root: Option<&Root>, is_bare: bool) -> Result<(), Diagnostic> {
        let Some(root) = root else { return Ok(()) };
        // As in .gitignore, a pattern without a slash matches at any depth.
        let anywhere = |glob: &String| {
            if glob.trim_end_matches('/').contains('/') { glob.clone() } else { format!("**/{glob}") }
        };
        let ignore = self.globs("ignore", self.settings.ignore.iter().map(anywhere))?;
        let folders = Folders { root, settings: &self.settings, origin: &self.origin };
        self.plan = Some(folders.plan(is_bare, self.project_folder, ignore)?);
        Ok(())
    }

    /// Globs that also match all that lies under a folder they name.
    fn globs(&self, key: &str, patterns: impl IntoIterator<Item = String>) -> Result<GlobSet, Diagnostic> {
        let fault = |error: globset::Error| {
            self.origin.error(key, error).with_hint("write a glob like `drafts/**` or `*.txt`")
        };
        let mut set = GlobSetBuilder::new();
        for pattern in patterns {
            let pattern = pattern.trim_start_matches("./").trim_matches('/');
            for glob in [pattern, &format!("{pattern}/**")] {
                set.add(GlobBuilder::new(glob).literal_separator(true).build().map_err(fault)?);
            }
        }
        set.build().map_err(fault)
    }
}

fn without_output(mut settings: Value) -> Value {
    if let Some(map) = settings.as_object_mut() {
        map.shift_remove("output");
    }
    settings
}

fn read_file(root: &Root, diagnostics: &mut Vec<Diagnostic>) -> Result<Option<Document>, Diagnostic> {
    let name = if !root.exists(SETTINGS_FILE) && root.exists("marquetry.yml") {
        "marquetry.yml"
    } else {
        SETTINGS_FILE
    };
    let decoded = match root.read(name) {
        Ok(decoded) => decoded,
        Err(ReadError::Missing) => return Ok(None),
        Err(error) => return Err(error.at_file(name)),
    };
    diagnostics.extend(decoded.warning);
    let document = Document::parse_whole(&decoded.source, Syntax::Yaml, Code::Settings)?;
    if document.value.is_object() || document.value.is_null() {
        return Ok(Some(document));
    }
    let message = format!("the settings must be keys with values, not {}", data::describe(&document.value));
    Err(Diagnostic::error(Code::Settings, message)
        .at(decoded.source.at_line(1))
        .with_hint("write `key: value`, with a space after the colon"))
}
