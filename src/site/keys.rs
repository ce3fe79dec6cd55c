//! The keys of front matter that have a meaning, and the check of their values.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::date::Date;
use super::renaming::{self, Renamed};
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Location, suggest};
use crate::source::data::{self, Document};
use crate::source::publication::{HOLDING_KEYS, implied_by_entry, says_draft, switch};

/// The keys that the program or its themes read. They match in any letter case.
pub(crate) const KNOWN_KEYS: [&str; 30] = [
    "aliases",
    "author",
    "authors",
    "backlinks",
    "cascade",
    "citations",
    "date",
    "description",
    "draft",
    "expressions",
    "hero",
    "image",
    "layout",
    "listing",
    "path",
    "permalink",
    "pinned",
    "publish",
    "published",
    "search",
    "sidebar",
    "sidebar_label",
    "sidebar_position",
    "sitemap",
    "slug",
    "title",
    "toc",
    "unlisted",
    "updated",
    "weight",
];
/// Those of them that are a yes or a no, but that other generators also give other values.
const SWITCHES: [&str; 9] =
    ["backlinks", "expressions", "listing", "publish", "published", "search", "sitemap", "toc", "unlisted"];
/// Those whose place later stages need.
const LOCATED: [&str; 8] = ["aliases", "draft", "layout", "publish", "published", "sidebar", "slug", "url"];
const SIDEBAR_KEYS: [&str; 7] = ["badge", "collapsed", "hidden", "icon", "label", "order", "separate"];

/// Gives the known keys their names in lower case, and values of the right type.
pub(super) struct Reader<'a> {
    document: &'a Document,
    config: &'a Config,
    /// What the setting `front_matter` says for this file.
    meanings: &'a BTreeMap<String, Option<String>>,
    pub diagnostics: Vec<Diagnostic>,
    /// The warnings for the keys that were taken to mean `draft: true`.
    pub implied_drafts: Vec<Diagnostic>,
    pub places: Vec<(&'static str, Location)>,
    /// Whether the values are the document's own, and not what its expressions gave.
    is_as_typed: bool,
}

impl<'a> Reader<'a> {
    pub fn new(document: &'a Document, config: &'a Config, is_as_typed: bool) -> Self {
        let (diagnostics, implied_drafts, places) = Default::default();
        let meanings = config.meanings_for(document.value_at("").file());
        Self { document, config, meanings, diagnostics, implied_drafts, places, is_as_typed }
    }

    fn as_text(&self, path: &str, value: &Value) -> Option<String> {
        match value {
            Value::Number(_) | Value::Bool(_) if !self.is_as_typed => Some(value.to_string()),
            _ => self.document.as_typed(path, value),
        }
    }

    pub fn normalise(&mut self, typed: &Map<String, Value>, prefix: &str) -> Map<String, Value> {
        let is_known = |key: &str| key == "url" || KNOWN_KEYS.contains(&key);
        let mut meta = self.check(&renaming::apply(typed, self.meanings, is_known), prefix);
        self.imply_draft(typed, prefix, &mut meta);
        meta
    }

    /// Makes the page a draft if one of its keys may have been meant to.
    pub fn imply_draft(&mut self, typed: &Map<String, Value>, prefix: &str, meta: &mut Map<String, Value>) {
        if says_draft(meta) == Some(true) {
            return;
        }
        for (key, value) in typed {
            let Some(warning) = implied_by_entry(key, value) else { continue };
            let mut meanings = self.meanings.iter();
            let meaning = meanings.find(|(other, _)| other.eq_ignore_ascii_case(key.trim()));
            // Where `published` is a date, a value that is none may still be a no.
            if meaning.is_none_or(|(_, meaning)| meaning.as_deref() == Some("date")) {
                self.implied_drafts.push(warning.at(self.document.key_at(&format!("{prefix}{key}"))));
                meta.insert("draft".to_owned(), true.into());
            }
        }
    }

    pub fn check(&mut self, Renamed { values, typed_as }: &Renamed, prefix: &str) -> Map<String, Value> {
        let mut meta = Map::clone(values);
        for (key, value) in values.iter() {
            let lower = key.trim().to_lowercase();
            let is_url = matches!(lower.as_str(), "path" | "permalink") && !values.contains_key("url");
            let path = format!("{prefix}{}", typed_as.get(key).unwrap_or(key));
            self.read_key(if is_url { "url" } else { &lower }, value, &path, &mut meta);
        }
        meta
    }

    fn read_key(&mut self, name: &str, value: &Value, path: &str, meta: &mut Map<String, Value>) {
        match self.known_value(name, value, path) {
            Ok(None) => {}
            Ok(Some(Value::Null)) => drop(meta.shift_remove(name)),
            Ok(Some(checked)) => drop(meta.insert(name.to_owned(), checked)),
            Err(error) => {
                self.diagnostics.push(error.at(self.document.value_at(path)));
                meta.shift_remove(name);
                // A preview shows a site that has errors, so a page that may be a draft is one.
                if name == "draft" {
                    self.implied_drafts.extend(self.diagnostics.last().cloned());
                    meta.insert(name.to_owned(), true.into());
                }
            }
        }
        if let Some(located) = LOCATED.into_iter().find(|known| *known == name) {
            self.places.push((located, self.document.value_at(path)));
        }
        if name == "sidebar" {
            self.check_sidebar(value, path);
        }
    }

    fn check_sidebar(&mut self, value: &Value, path: &str) {
        let Some(entries) = value.as_object() else { return };
        if matches!(entries.get("order"), Some(Value::String(_) | Value::Bool(_))) {
            let message = "`sidebar.order` is left out, because it is no number";
            let at = self.document.value_at(&format!("{path}.order"));
            let warning = Diagnostic::warning(Code::FrontMatter, message).at(at);
            self.diagnostics.push(warning.with_hint("write it like `order: 2`"));
        }
        // Other tools have keys of their own here, so only a slip is reported.
        for key in entries.keys().filter(|key| !SIDEBAR_KEYS.contains(&key.as_str())) {
            if let Some(meant) = suggest::slip(key, SIDEBAR_KEYS) {
                let warning = Diagnostic::warning(Code::UnknownName, format!("`sidebar` has no key `{key}`"));
                let at = self.document.key_at(&format!("{path}.{key}"));
                self.diagnostics.push(warning.at(at).suggesting(Some(meant), ""));
            }
        }
    }

    /// The value in its proper type, or `None` if the key is not one of ours.
    fn known_value(&mut self, name: &str, value: &Value, path: &str) -> Result<Option<Value>, Diagnostic> {
        let wrong = |wanted: &str, hint: &str| {
            Diagnostic::error(
                Code::FrontMatter,
                format!("`{name}` must be {wanted}, not {}", data::describe(value)),
            )
            .with_hint(hint)
        };
        let text = || self.as_text(path, value).ok_or_else(|| wrong("text", "put it in quotes"));
        let is_list = matches!(name, "tags" | "aliases")
            || self
                .config
                .settings
                .taxonomies
                .iter()
                .any(|taxonomy| taxonomy.name() == name && taxonomy.keys().is_empty());
        let is_absent = value.is_null() || value.as_str().is_some_and(|text| text.trim().is_empty());
        Ok(Some(match name {
            "title" | "description" | "slug" | "url" | "layout" | "date" | "updated" | "draft" | "weight"
            | "cascade"
                if is_absent =>
            {
                Value::Null
            }
            "title" | "description" | "slug" | "url" | "layout" => text()?.into(),
            "date" | "updated" => Date::parse(&text()?, &self.config.time_zone)?.to_string().into(),
            "draft" => switch(value).ok_or_else(|| wrong("`true` or `false`", "write `draft: true`"))?.into(),
            _ if SWITCHES.contains(&name) && !is_list => self.switch(name, value, path),
            "weight" if value.is_number() => value.clone(),
            "weight" => match text()
                .ok()
                .and_then(|text| text.trim().parse::<f64>().ok())
                .filter(|number| number.is_finite())
            {
                Some(number) => number.into(),
                None => return Err(wrong("a number", "lighter pages come first: write `weight: 10`")),
            },
            "cascade" if let Value::Array(parts) = value => {
                crate::limits::with_stack(|| self.normalise_parts(parts, path).into())
            }
            "cascade" => {
                let defaults =
                    value.as_object().ok_or_else(|| wrong("a map", "write `cascade: {layout: post}`"))?;
                crate::limits::with_stack(|| self.normalise(defaults, &format!("{path}.")).into())
            }
            _ if is_list => self
                .list(name, value, path)
                .ok_or_else(|| wrong("a list of texts", "write it like `[a, b]`"))?,
            _ if KNOWN_KEYS.contains(&name) && !matches!(name, "path" | "permalink") && !value.is_null() => {
                value.clone()
            }
            _ => return Ok(None),
        }))
    }

    /// A `cascade` in several parts. Which pages one with a `target` is for cannot be told, so it only holds back.
    fn normalise_parts(&mut self, parts: &[Value], path: &str) -> Map<String, Value> {
        let mut all = Map::new();
        for (index, part) in parts.iter().enumerate() {
            let Some(part) = part.as_object() else { continue };
            let mut values = self.normalise(part, &format!("{path}.{index}."));
            if part.contains_key("target") || part.contains_key("_target") {
                values.retain(|key, value| {
                    HOLDING_KEYS.iter().any(|(known, holding)| known == key && value == holding)
                });
            }
            all.extend(values);
        }
        all
    }

    /// `true` or `false` if the value means one, and else the value itself.
    fn switch(&mut self, name: &str, value: &Value, path: &str) -> Value {
        // Other tools write `sitemap: {disable: true}` and `search: {exclude: true}`.
        if value.get("disable").or(value.get("exclude")).and_then(switch) == Some(true) {
            return false.into();
        }
        let is_depth = name == "toc" && value.is_number();
        if !is_depth && let Some(flag) = switch(value) {
            return flag.into();
        }
        let Some(meant) = value.as_str().and_then(|typed| suggest::slip(typed, ["true", "false"])) else {
            return value.clone();
        };
        let warning =
            Diagnostic::warning(Code::FrontMatter, format!("`{name}` is neither `true` nor `false`"));
        self.diagnostics.push(
            warning
                .at(self.document.value_at(path))
                .with_hint(format!("it is read as `{meant}`; write that")),
        );
        (meant == "true").into()
    }

    /// Texts as typed, from a list or from one text with commas.
    fn list(&self, name: &str, value: &Value, path: &str) -> Option<Value> {
        let taxonomy = self.config.settings.taxonomies.iter().find(|taxonomy| taxonomy.name() == name);
        let separator = taxonomy.map_or(',', |taxonomy| taxonomy.separator());
        let items: Vec<String> = match value {
            Value::Null => Vec::new(),
            Value::Array(items) => {
                let present = items.iter().enumerate().filter(|(_, item)| !item.is_null());
                present
                    .map(|(index, item)| self.as_text(&format!("{path}.{index}"), item))
                    .collect::<Option<_>>()?
            }
            scalar => self.as_text(path, scalar)?.split([',', separator]).map(str::to_owned).collect(),
        };
        Some(items.iter().map(|item| item.trim()).filter(|item| !item.is_empty()).collect())
    }
}
