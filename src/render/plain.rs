//! MiniJinja's values as text, HTML and data.

use std::borrow::Cow;

use minijinja::Value;
use minijinja::value::ValueKind;

use crate::limits;
use crate::tree::html;

/// A value as a reader should see it.
pub(super) fn as_text(value: &Value) -> String {
    match value.kind() {
        ValueKind::Undefined | ValueKind::None => String::new(),
        ValueKind::Bool => value.is_true().to_string(),
        _ => value.to_string(),
    }
}

/// A value as a template prints it. Unlike MiniJinja's own way, this leaves `/` alone and gives nothing for `none`.
pub(super) fn as_html(value: &Value) -> Cow<'_, str> {
    let text = value.as_str().map_or_else(|| Cow::Owned(as_text(value)), Cow::Borrowed);
    if value.is_safe() || !html::needs_escapes(&text) { text } else { html::escaped(&text).into() }
}

/// An absent value is undefined, where MiniJinja would make it `none`.
pub(super) fn or_undefined(value: Option<impl Into<Value>>) -> Value {
    value.map(Into::into).unwrap_or_default()
}

/// A value for a library user's closure. What JSON cannot hold becomes null.
pub(super) fn to_json(value: &Value) -> serde_json::Value {
    if value.kind() == ValueKind::Undefined {
        serde_json::Value::Null
    } else {
        serde_json::to_value(value).unwrap_or_default()
    }
}

/// Serde would not do: with `arbitrary_precision`, which the bundler turns on, it makes a map of each number.
pub(super) fn from_json(value: &serde_json::Value) -> Value {
    use serde_json::Value as Json;
    match value {
        Json::Null => ().into(),
        Json::Bool(flag) => (*flag).into(),
        Json::String(text) => text.as_str().into(),
        Json::Number(number) => match (number.as_u64(), number.as_i64()) {
            (Some(whole), _) => whole.into(),
            (_, Some(whole)) => whole.into(),
            _ => number.as_f64().into(),
        },
        Json::Array(items) => limits::with_stack(|| items.iter().map(from_json).collect::<Vec<_>>().into()),
        Json::Object(map) => limits::with_stack(|| from_json_map(map)),
    }
}

pub(super) fn from_json_map(map: &serde_json::Map<String, serde_json::Value>) -> Value {
    Value::from_pairs(map.iter().map(|(key, value)| (key.as_str(), from_json(value))))
}

/// A text's runs: those outside `{{ }}`, each with the expression that follows it.
pub(super) fn runs(text: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
    let mut rest = Some(text);
    std::iter::from_fn(move || {
        let text = rest.take()?;
        let Some((before, (source, after))) =
            text.split_once("{{").and_then(|(before, open)| Some((before, open.split_once("}}")?)))
        else {
            return Some((text, None));
        };
        rest = Some(after);
        Some((before, Some(source)))
    })
}
