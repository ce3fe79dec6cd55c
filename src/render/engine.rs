//! All that rendering needs and that content cannot change: settings, templates, data and strings.

use std::collections::BTreeMap;
use std::sync::{Arc, OnceLock};
use std::time::Duration;

use foldhash::HashMap;
use minijinja::value::Serde;
use minijinja::{Environment, Value};
use parking_lot::Mutex;

use super::assets::Published;
use super::catalog::Catalog;
use super::environment;
use crate::cache::Cache;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::extension::Extensions;
use crate::hash::{self, Digest};
use crate::highlight::{self, Highlighter};
use crate::source::data::{Document, Syntax};
use crate::source::{Root, Snapshot, csv, path};
use crate::transform::Plugins;

pub(crate) struct Engine {
    pub config: Arc<Config>,
    pub catalog: Catalog,
    pub diagnostics: Vec<Diagnostic>,
    /// Stands for everything here.
    pub digest: Digest,
    /// Where includes are read from.
    pub root: Option<Root>,
    pub plugins: Plugins,
    /// The time spent in each template, if it is being measured.
    pub timings: Option<Mutex<BTreeMap<String, Duration>>>,
    pub(super) extensions: Arc<Extensions>,
    pub cache: Arc<Cache>,
    pub(super) templates: Environment<'static>,
    /// Evaluates the expressions in content. Most sites have none.
    pub(super) expressions: OnceLock<Environment<'static>>,
    pub(super) highlighter: Highlighter,
    pub(super) highlight_stylesheet: Arc<Published>,
    pub(super) data: Value,
    pub(super) extra: Value,
    /// By language tag, then by key.
    strings: HashMap<String, HashMap<String, String>>,
}

impl Engine {
    /// Equal digests give engines that render alike.
    pub fn digest_of(config: &Config, snapshot: &Snapshot) -> Digest {
        let files = snapshot
            .support
            .iter()
            .map(|(key, file)| (key, &file.name, file.text.as_ref().map(|text| text.digest)));
        hash::of(&(config.digest, files.collect::<Vec<_>>(), &snapshot.themes))
    }

    pub fn new(
        config: Arc<Config>,
        snapshot: &Snapshot,
        extensions: Arc<Extensions>,
        cache: Arc<Cache>,
    ) -> Self {
        let mut diagnostics = Vec::new();
        let catalog = Catalog::new(&config, snapshot, &extensions, &mut diagnostics);
        let stylesheet = highlight::stylesheet(&config, snapshot)
            .map_err(|error| diagnostics.push(error))
            .unwrap_or_default();
        let languages = config.settings.languages.keys().chain([&config.settings.language]);
        let mut engine = Self {
            digest: Self::digest_of(&config, snapshot),
            root: config.plan.as_ref().map(|plan| plan.root.clone()),
            plugins: Plugins::new(config.settings.plugins.len()),
            timings: None,
            templates: environment::for_templates(catalog.texts.clone(), &extensions),
            expressions: OnceLock::new(),
            highlighter: Highlighter::new(config.settings.highlight.engine, snapshot, &mut diagnostics),
            highlight_stylesheet: Published::fingerprinted("assets/highlight.css", stylesheet.into_bytes()),
            data: Serde(read_data(snapshot, &mut diagnostics)).into(),
            extra: Serde(&config.settings.extra).into(),
            strings: languages.map(|tag| (tag.clone(), strings_in(tag, &config, snapshot))).collect(),
            config,
            catalog,
            extensions,
            cache,
            diagnostics,
        };
        engine.check_own_templates(snapshot);
        engine
    }

    pub fn timing_templates(self, is_timed: bool) -> Self {
        Self { timings: is_timed.then(Mutex::default), ..self }
    }

    /// Finds the faults in the site's own templates, used or not. A bare folder's may not be meant for us.
    fn check_own_templates(&mut self, snapshot: &Snapshot) {
        if self.config.plan.as_ref().is_some_and(|plan| plan.is_bare) {
            return;
        }
        let own = snapshot
            .support
            .iter()
            .filter(|(key, file)| !file.name.starts_with('@') && path::has_extension(key, &["html"]));
        let templates = own.filter(|(key, _)| self.catalog.texts.contains_key(*key));
        let mut faults: Vec<Diagnostic> = templates
            .filter_map(|(key, _)| Some(self.explain(&self.templates.get_template(key).err()?)))
            .collect();
        faults.extend(
            self.catalog
                .definitions
                .iter()
                .filter_map(|definition| definition.declaration.as_ref().err().cloned()),
        );
        self.diagnostics.append(&mut faults);
    }

    /// A theme string in a language.
    pub(super) fn string(&self, language: &str, key: &str) -> Option<&str> {
        self.strings.get(language)?.get(key).map(String::as_str)
    }
}

/// The strings for one language. The site's win over the theme's, and `pt-BR` over `pt` over `en`.
fn strings_in(tag: &str, config: &Config, snapshot: &Snapshot) -> HashMap<String, String> {
    let tables = || {
        snapshot
            .themes
            .iter()
            .rev()
            .map(|theme| &theme.manifest.strings)
            .chain([&config.settings.strings])
            .flatten()
    };
    let in_language = |wanted: &'_ str| {
        tables()
            .filter(|(known, _)| known.eq_ignore_ascii_case(wanted))
            .flat_map(|(_, strings)| strings.clone())
            .collect::<Vec<_>>()
    };
    ["en", tag.split('-').next().unwrap_or(tag), tag].into_iter().flat_map(in_language).collect()
}

/// `data/a/b.yaml` becomes `a.b`.
fn read_data(snapshot: &Snapshot, diagnostics: &mut Vec<Diagnostic>) -> serde_json::Value {
    let mut data = serde_json::json!({});
    for (name, source) in
        snapshot.folder("data").filter_map(|(name, file)| Some((name, &file.text.as_ref()?.source)))
    {
        let (stem, extension) = path::split_extension(name);
        let document =
            |syntax| Document::parse_whole(source, syntax, Code::Data).map(|document| document.value);
        let parsed = match extension.to_lowercase().as_str() {
            "csv" | "tsv" => csv::parse(source),
            "toml" => document(Syntax::Toml),
            "json" => document(Syntax::Json),
            _ => document(Syntax::Yaml),
        };
        let slot = stem.split('/').try_fold(&mut data, |value, part| {
            (value.is_object() || value.is_null()).then(|| &mut value[part])
        });
        match (parsed, slot.filter(|slot| slot.is_null())) {
            (Ok(value), Some(slot)) => *slot = value,
            (Ok(_), None) => {
                let error = Diagnostic::error(
                    Code::Data,
                    format!("another file is already `site.data.{}`", stem.replace('/', ".")),
                );
                diagnostics.push(error.at(source.at_line(1)).with_hint("rename one of them"));
            }
            (Err(error), _) => diagnostics.push(error),
        }
    }
    data
}
