//! The page that `generate` makes of each entry, before its expressions are evaluated.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::head::Head;
use super::slug::slugify;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::hash::{self, Digest};
use crate::limits;
use crate::source::data::Document;
use crate::source::{Text, front_matter};

/// One key on the way from `site.data` to an entry.
#[derive(Clone, Debug, Hash)]
pub(crate) struct Step {
    pub name: String,
    /// Its place, if it is in a list.
    pub index: Option<usize>,
    /// Whether it is one of many, rather than named in the settings.
    pub is_chosen: bool,
}

/// The entry that a page is made of.
#[derive(Clone, Debug, Hash)]
pub(crate) struct Item {
    pub steps: Vec<Step>,
    /// Stands for its value.
    pub digest: Digest,
}

impl Item {
    /// Such as `teas.2`.
    pub fn name(&self) -> String {
        self.steps.iter().map(|step| step.name.as_str()).collect::<Vec<_>>().join(".")
    }
}

pub(crate) struct Generated {
    /// The pattern's index among the content's entries.
    pub index: usize,
    pub head: Arc<Head>,
    pub item: Item,
}

/// Gives a text with its `{{ }}` evaluated.
type Fill<'a> = &'a dyn Fn(&str) -> Result<Value, Diagnostic>;

pub(crate) struct Pattern {
    pub fault: Option<Diagnostic>,
    document: Document,
    /// As if it were a page, for its heading and for where its body starts.
    unfilled: Head,
}

impl Pattern {
    pub fn read(text: &Text, config: &Config) -> Self {
        let found = front_matter::read(&text.source, Code::FrontMatter);
        Self { fault: found.fault, document: found.document, unfilled: Head::read(text, config) }
    }

    /// Every text that may hold expressions, with its place.
    pub fn texts(&self) -> Vec<(&str, Location)> {
        let (mut texts, mut waiting) = (Vec::new(), vec![(String::new(), &self.document.value)]);
        while let Some((path, value)) = waiting.pop() {
            match value {
                Value::String(text) => {
                    texts.push((text.as_str(), self.document.value_at(path.trim_start_matches('.'))))
                }
                Value::Array(items) => waiting.extend(
                    items.iter().enumerate().rev().map(|(index, item)| (format!("{path}.{index}"), item)),
                ),
                Value::Object(map) => {
                    waiting.extend(map.iter().rev().map(|(key, item)| (format!("{path}.{key}"), item)))
                }
                _ => {}
            }
        }
        let start = self.unfilled.body_start;
        texts.extend(
            self.unfilled
                .heading
                .as_deref()
                .map(|heading| (heading, self.unfilled.place("").source.at(start..start))),
        );
        texts
    }

    /// `entries` are the data that the page is made of. One that says that it is a draft makes the page one.
    pub fn head(
        &self,
        fill: Fill,
        item: &Item,
        entries: &[Value],
        config: &Config,
    ) -> Result<Head, Diagnostic> {
        let Value::Object(mut meta) = filled(&self.document.value, fill)? else {
            return Ok(self.unfilled.clone());
        };
        let heading = self
            .unfilled
            .heading
            .as_deref()
            .map(|typed| fill(typed).map(|value| as_text(&value)))
            .transpose()?;
        name(&mut meta, heading.as_deref(), item);
        meta.entry("expressions").or_insert(true.into());
        let digest =
            hash::of(&(self.unfilled.digest, Value::Object(meta.clone()).to_string(), &heading, item));
        let mut head = self.unfilled.with_front_matter(&self.document, &meta, config);
        for entry in entries.iter().filter_map(Value::as_object) {
            head.hold_back_like(entry, config);
        }
        for fault in head.diagnostics.iter_mut().chain(&mut head.implied_drafts) {
            let hint = format!("in the page for `{}`; {}", item.name(), fault.hint().unwrap_or_default());
            *fault = fault.clone().with_hint(hint);
        }
        (head.heading, head.digest) = (heading, digest);
        Ok(head)
    }
}

fn as_text(value: &Value) -> String {
    match value {
        Value::String(text) => text.clone(),
        Value::Null => String::new(),
        other => other.to_string(),
    }
}

/// Gives the page a slug, which data cannot turn into a path.
fn name(meta: &mut Map<String, Value>, heading: Option<&str>, item: &Item) {
    let text = |key: &str| meta.get(key).map(as_text).filter(|text| !text.trim().is_empty());
    let chosen = || item.steps.iter().filter(|step| step.is_chosen);
    let keys = chosen()
        .map(|step| step.index.map_or(step.name.clone(), |index| (index + 1).to_string()))
        .collect::<Vec<_>>()
        .join(" ");
    let is_from_list = chosen().any(|step| step.index.is_some());
    let title = if is_from_list { text("title").or(heading.map(str::to_owned)) } else { None };
    let typed = text("slug").or(title).unwrap_or(keys);
    let is_fit = typed.chars().all(|c| c.is_alphanumeric() || "-_.".contains(c));
    let slug = if is_fit { typed } else { slugify(&typed) };
    meta.insert("slug".to_owned(), slug.trim_start_matches(['.', '-']).into());
}

fn filled(value: &Value, fill: Fill) -> Result<Value, Diagnostic> {
    Ok(match value {
        Value::String(text) if text.contains("{{") => fill(text)?,
        Value::Array(items) => {
            items.iter().map(|item| limits::with_stack(|| filled(item, fill))).collect::<Result<_, _>>()?
        }
        Value::Object(map) => {
            let entries =
                map.iter().map(|(key, item)| Ok((key.clone(), limits::with_stack(|| filled(item, fill))?)));
            Value::Object(entries.collect::<Result<_, Diagnostic>>()?)
        }
        other => other.clone(),
    })
}
