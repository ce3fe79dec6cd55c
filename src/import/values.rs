//! Reads the values of a configuration without trusting their types.

use serde_json::{Map, Value};

use crate::source::path;
use crate::source::publication::switch;

/// A text that is not empty, or a number as one.
pub(super) fn text(value: &Value) -> Option<String> {
    match value {
        Value::String(text) if !text.trim().is_empty() => Some(text.trim().to_owned()),
        Value::Number(number) => Some(number.to_string()),
        _ => None,
    }
}

/// The first of some keys that has a text.
pub(super) fn first_text(value: &Value, keys: &[&str]) -> Option<String> {
    keys.iter().find_map(|key| text(&value[key]))
}

/// A text that may be HTML, as its words.
pub(super) fn words(value: &Value) -> Option<String> {
    let html = text(value)?;
    let mut runs = html.split('<');
    let first = runs.next().unwrap_or_default().to_owned();
    let plain = runs.fold(first, |plain, run| match run.split_once('>') {
        Some((_, after)) if run.starts_with(|c: char| c.is_ascii_alphabetic() || c == '/') => plain + after,
        _ => plain + "<" + run,
    });
    Some(htmlize::unescape(plain.trim()).into_owned()).filter(|words| !words.is_empty())
}

/// One value counts as a list of it.
pub(super) fn items(value: &Value) -> &[Value] {
    match value {
        Value::Array(items) => items,
        Value::Null => &[],
        other => std::slice::from_ref(other),
    }
}

pub(super) fn texts(value: &Value) -> Vec<String> {
    items(value).iter().filter_map(text).collect()
}

pub(super) fn entries(value: &Value) -> impl Iterator<Item = (&String, &Value)> {
    value.as_object().into_iter().flatten().filter(|(key, _)| !key.starts_with('$'))
}

pub(super) fn is_on(value: &Value) -> bool {
    switch(value) == Some(true)
}

pub(super) fn is_off(value: &Value) -> bool {
    switch(value) == Some(false)
}

/// Whether some part of it could not be evaluated.
pub(super) fn has_unknown(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.iter().any(has_unknown),
        Value::Object(map) => map.contains_key("$package") || map.values().any(has_unknown),
        _ => false,
    }
}

/// Whether a package has been called anywhere in it.
pub(super) fn mentions(value: &Value, package: &str) -> bool {
    match value {
        Value::String(text) => text == package,
        Value::Array(items) => items.iter().any(|item| mentions(item, package)),
        Value::Object(map) => map.values().any(|item| mentions(item, package)),
        _ => false,
    }
}

/// Lays `over` on `base`. Maps are merged, and all else is replaced.
pub(super) fn merge(base: &mut Value, over: &Value) {
    match (base, over) {
        (Value::Object(base), Value::Object(over)) => {
            for (key, value) in over {
                merge(base.entry(key).or_insert(Value::Null), value);
            }
        }
        (_, Value::Null) => {}
        (base, over) => *base = over.clone(),
    }
}

/// A map without the keys that say nothing, at any depth.
pub(super) fn tidy(value: Value) -> Value {
    match value {
        Value::Array(items) => items.into_iter().map(tidy).collect(),
        Value::Object(map) => {
            let tidied = map.into_iter().map(|(key, value)| (key, tidy(value)));
            tidied.filter(|(_, value)| !is_nothing(value)).collect::<Map<_, _>>().into()
        }
        other => other,
    }
}

pub(super) fn is_nothing(value: &Value) -> bool {
    value.is_null()
        || value.as_array().is_some_and(Vec::is_empty)
        || value.as_object().is_some_and(Map::is_empty)
}

/// `docs` as `/docs/`.
pub(super) fn as_folder_url(typed: &str) -> String {
    format!("/{}/", path::join("", typed)).replace("//", "/")
}

/// A language's tag, if it is one.
pub(super) fn language(value: &Value) -> Option<String> {
    let tag = text(value)?.replace('_', "-");
    let is_tag = tag.starts_with(|c: char| c.is_ascii_alphabetic())
        && tag.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    is_tag.then_some(tag)
}
