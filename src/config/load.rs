//! Reads `marquetry.yaml`, applies `--set`, and checks the result.

use std::sync::Arc;

use globset::{GlobBuilder, GlobSet, GlobSetBuilder};
use jiff::tz::TimeZone;
use serde_json::{Value, json};

use super::folders::Folders;
use super::loaded::Config;
use super::merge::{drop_nulls, fill_gaps, set_dotted, tidied};
use super::origin::Origin;
use super::{Markdown, Settings, check};
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::hash;
use crate::import::{self, Imported, Tool};
use crate::source::data::{self, Document, Syntax};
use crate::source::{Ignore, ReadError, Root, path};
use crate::url::BaseUrl;

pub(crate) const SETTINGS_FILE: &str = "marquetry.yaml";
pub(crate) const SETTINGS_FILES: [&str; 2] = [SETTINGS_FILE, "marquetry.yml"];

/// The file's settings under the command line's and over an imported project's, not yet checked.
struct Merged {
    value: Value,
    origin: Origin,
    imported: Imported,
    /// Whether the folder has neither settings nor a `content` folder.
    is_bare: bool,
}

impl Merged {
    fn read(
        root: Option<&Root>,
        sets: &[(String, Value)],
        from: Option<Tool>,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let file = root.map_or(Ok(None), |root| read_file(root, warnings))?;
        let mut value = file.as_ref().map_or_else(|| json!({}), tidied);
        for (key, set) in sets {
            set_dotted(&mut value, key, set.clone());
        }
        drop_nulls(&mut value);
        let is_bare = file.is_none() && root.is_some_and(|root| !root.has_folder("content"));
        let imported = match (root, value["markdown"]["dialect"].as_str()) {
            (None, dialect) => import::preset(dialect.unwrap_or_default()),
            (Some(root), Some(dialect)) => import::with_dialect(root, dialect, is_bare),
            (Some(_), None) if file.is_some() => Imported::default(),
            (Some(root), None) => import::project(root, from)?,
        };
        warnings.extend(imported.notes.iter().cloned());
        fill_gaps(&mut value, &imported.settings);
        if is_bare && value["static"].is_null() {
            value["static"] = json!([]);
        }
        let set_keys = sets.iter().map(|(key, _)| key.clone()).collect();
        let origin = Origin { file, foreign_file: imported.source.clone(), set_keys };
        Ok(Self { value, origin, imported, is_bare })
    }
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
        let Merged { value, origin, imported, is_bare } = match Merged::read(root, sets, from, diagnostics) {
            Ok(merged) => merged,
            Err(error) => {
                diagnostics.push(error);
                return None;
            }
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
