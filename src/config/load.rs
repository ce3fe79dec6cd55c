//! Reads `marquetry.yaml`, applies `--set`, and checks the result.

use std::collections::BTreeMap;
use std::sync::Arc;

use jiff::tz::TimeZone;
use serde::Deserialize;
use serde_json::{Value, json};

use super::folders::Folders;
use super::layers::{Layers, Own, lay_over};
use super::loaded::Config;
use super::merge::{drop_nulls, fill_gaps, set_dotted, tidied};
use super::origin::Origin;
use super::{Construct, Markdown, Settings, check, globs};
use crate::diagnostic::{Code, Diagnostic, Location, suggest};
use crate::import::{self, Imported, Tool};
use crate::source::data::{self, Document, Syntax};
use crate::source::{Globs, Ignore, Include, ReadError, Root, Typed, path};
use crate::url::BaseUrl;
use crate::{clock, hash};

pub(crate) const SETTINGS_FILE: &str = "marquetry.yaml";
pub(crate) const SETTINGS_FILES: [&str; 2] = [SETTINGS_FILE, "marquetry.yml"];

/// The file's settings under the command line's and over an imported project's, not yet checked.
struct Merged {
    value: Value,
    origin: Origin,
    imported: Imported,
    own: Own,
    /// Whether the folder has neither settings nor a `content` folder.
    is_bare: bool,
}

impl Merged {
    fn read(
        root: Option<&Root>,
        sets: &[(String, Value)],
        from: Option<Tool>,
        nested: &[String],
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Self, Diagnostic> {
        let file = root.map_or(Ok(None), |root| read_file(root, warnings))?;
        let mut value = file.as_ref().map_or_else(|| json!({}), tidied);
        for (key, set) in sets {
            set_dotted(&mut value, key, set.clone());
        }
        drop_nulls(&mut value);
        let layers = root.map(|root| Layers { root, has_file: file.is_some(), from, nested });
        let is_bare = layers.as_ref().is_some_and(Layers::is_bare);
        let imported = layers.map_or(Ok(Imported::default()), |layers| layers.underneath(&value))?;
        warnings.extend(imported.notes.iter().cloned());
        let own = Own::of(&value);
        lay_over(&mut value, &imported.settings);
        // The command line may preview what is to come.
        if sets.iter().any(|(key, set)| key == "hold_future" && *set == false) {
            value["hold_future"] = false.into();
        }
        let preset = import::preset(value["markdown"]["dialect"].as_str().unwrap_or_default());
        fill_gaps(&mut value, &preset);
        if is_bare && value["static"].is_null() {
            value["static"] = json!([]);
        }
        let set_keys = sets.iter().map(|(key, _)| key.clone()).collect();
        let origin = Origin { file, foreign_file: imported.source.clone(), set_keys };
        Ok(Self { value, origin, imported, own, is_bare })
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
        Self::load_with_nested(root, sets, from, &[], diagnostics)
    }

    /// The same, with the vaults and books that a walk has met deep in the content, where no project is looked for.
    pub fn load_with_nested(
        root: Option<&Root>,
        sets: &[(String, Value)],
        from: Option<Tool>,
        nested: &[String],
        diagnostics: &mut Vec<Diagnostic>,
    ) -> Option<Self> {
        let merged = Merged::read(root, sets, from, nested, diagnostics);
        let Merged { value, origin, imported, own, is_bare } =
            merged.map_err(|error| diagnostics.push(error)).ok()?;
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
        let taken = (&own, &imported.folders, &imported.comments);
        let digest = hash::of(&(without_output(value).to_string(), is_bare, origin.digest(), taken));
        let mut config = Self {
            base_url: BaseUrl::default(),
            time_zone: TimeZone::UTC,
            plan: None,
            comments: comments(&imported),
            imported,
            own,
            has_no_file: origin.file.is_none(),
            is_bare,
            digest,
            markdown: Arc::new(settings.markdown.clone()),
            overrides: Globs::default(),
            defaults: Globs::default(),
            settings,
            origin,
        };
        let faults = [
            config.read_base_url(),
            config.read_time_zone(),
            config.read_overrides(),
            config.make_plan(root),
        ];
        diagnostics.extend(faults.into_iter().filter_map(Result::err));
        diagnostics.extend(clock::fault());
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
        let (overrides, defaults) = (self.settings.overrides.iter(), self.settings.defaults.iter());
        self.overrides = self.globs(overrides.map(|it| &*it.path), |at| format!("overrides.{at}.path"))?;
        self.defaults = self.globs(defaults.map(|it| &*it.path), |at| format!("defaults.{at}.path"))?;
        Ok(())
    }

    fn make_plan(&mut self, root: Option<&Root>) -> Result<(), Diagnostic> {
        let Some(root) = root else { return Ok(()) };
        let Settings { ignore, include, .. } = &self.settings;
        let compile = |key: &str, lines: &[String]| {
            let patterns: Vec<String> =
                lines.iter().map(|line| path::at_any_depth(line.strip_prefix('!').unwrap_or(line))).collect();
            self.globs(patterns.iter().map(String::as_str), |_| key.to_owned())
        };
        let ignore = Ignore {
            globs: compile("ignore", ignore)?,
            exceptions: ignore.iter().map(|line| line.starts_with('!')).collect(),
            own: self.own.ignore,
            overruled: globs::paths(include.get(..self.own.include).unwrap_or(include)),
        };
        let include = Include { globs: compile("include", include)?, paths: globs::paths(include) };
        let folders = Folders { root, settings: &self.settings, origin: &self.origin };
        self.plan = Some(folders.plan(self.is_bare, ignore, include)?);
        Ok(())
    }
}

fn comments(imported: &Imported) -> BTreeMap<String, Vec<Construct>> {
    let mut all = BTreeMap::<_, Vec<_>>::new();
    for (file, name) in &imported.comments {
        all.entry(file.clone()).or_default().extend(Construct::deserialize(Typed(&json!(name))));
    }
    all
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
        Err(ReadError::Missing) => return misnamed_file(root).map_or(Ok(None), Err),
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

/// The error for a file that was meant as the settings. To go on without it could publish what it holds back.
fn misnamed_file(root: &Root) -> Option<Diagnostic> {
    let is_meant = |name: &String| {
        let lower = name.to_lowercase();
        let stem = lower.trim_start_matches(['.', '_']).trim_end_matches(".txt");
        SETTINGS_FILES.contains(&stem) || stem == "marquetry.toml"
    };
    let name = root.list("").into_iter().find(is_meant)?;
    let error = Diagnostic::error(Code::Settings, "these settings are not read under this name");
    Some(error.at(Location::of_file(name)).with_hint(format!("the settings are `{SETTINGS_FILE}`")))
}
