//! Reads `marquetry.yaml`, applies `--set`, and checks the result.

use std::sync::Arc;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use jiff::tz::TimeZone;
use serde::Deserialize;
use serde_json::{Value, json};

use super::folders::Folders;
use super::merge::{drop_nulls, fill_gaps, set_dotted, tidied};
use super::origin::Origin;
use super::{Markdown, Settings, check};
use crate::diagnostic::{Code, Diagnostic, Location, SourceText, suggest};
use crate::hash::{self, Digest};
use crate::import::{self, Imported, Tool};
use crate::language;
use crate::source::data::{self, Document, Syntax};
use crate::source::{Ignore, Plan, ReadError, Root, Typed, path};
use crate::url::BaseUrl;

pub(crate) const SETTINGS_FILE: &str = "marquetry.yaml";
pub(crate) const SETTINGS_FILES: [&str; 2] = [SETTINGS_FILE, "marquetry.yml"];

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
    markdown: Arc<Markdown>,
    overrides: Vec<GlobSet>,
    defaults: Vec<GlobSet>,
    origin: Origin,
}

impl Config {
    /// The settings of the site in `root`, if there is one, under `sets`. `None` after an error.
    /// `from` chooses among the projects of other tools.
    pub fn load(
        root: Option<&Root>,
        sets: &[(String, Value)],
        from: Option<Tool>,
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
        let imported = match (root, value["markdown"]["dialect"].as_str()) {
            (None, dialect) => import::preset(dialect.unwrap_or_default()),
            (Some(root), Some(dialect)) => import::with_dialect(root, dialect, is_bare),
            (Some(_), None) if file.is_some() => Imported::default(),
            (Some(root), None) => {
                import::project(root, from).map_err(|error| diagnostics.push(error)).ok()?
            }
        };
        diagnostics.extend(imported.notes.iter().cloned());
        fill_gaps(&mut value, &imported.settings);
        if is_bare && value["static"].is_null() {
            value["static"] = json!([]);
        }
        let origin = Origin {
            file,
            foreign_file: imported.source.clone(),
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
        let digest = hash::of(&(without_output(value).to_string(), is_bare, origin.digest()));
        let mut config = Self {
            base_url: BaseUrl::default(),
            time_zone: TimeZone::UTC,
            plan: None,
            imported,
            has_no_file: origin.file.is_none(),
            digest,
            markdown: Arc::new(settings.markdown.clone()),
            overrides: Vec::new(),
            defaults: Vec::new(),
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
        for (index, entry) in self.settings.defaults.iter().enumerate() {
            self.defaults.push(self.globs(&format!("defaults.{index}.path"), [entry.path.clone()])?);
        }
        Ok(())
    }

    fn make_plan(&mut self, root: Option<&Root>, is_bare: bool) -> Result<(), Diagnostic> {
        let Some(root) = root else { return Ok(()) };
        let Settings { ignore, include, .. } = &self.settings;
        let globs = self.globs(
            "ignore",
            ignore.iter().map(|glob| path::at_any_depth(glob.strip_prefix('!').unwrap_or(glob))),
        )?;
        let ignore = Ignore::new(globs, ignore.iter().flat_map(|glob| [glob.starts_with('!'); 2]).collect());
        let include = self.globs("include", include.iter().map(|glob| path::at_any_depth(glob)))?;
        let folders = Folders { root, settings: &self.settings, origin: &self.origin };
        self.plan = Some(folders.plan(is_bare, ignore, include)?);
        Ok(())
    }

    /// Two globs for each pattern: itself, and all that lies under a folder that it names.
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

/// An old version lies in a hidden folder of the content, like `.1`.
fn without_version(in_content: &str) -> &str {
    match in_content.split_once('/') {
        Some((folder, rest)) if folder.starts_with('.') => rest,
        _ => in_content,
    }
}

fn without_output(mut settings: Value) -> Value {
    if let Some(map) = settings.as_object_mut() {
        map.shift_remove("output");
    }
    settings
}

fn read_file(root: &Root, diagnostics: &mut Vec<Diagnostic>) -> Result<Option<Document>, Diagnostic> {
    let name = SETTINGS_FILES.into_iter().find(|name| root.exists(name)).unwrap_or(SETTINGS_FILE);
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
