//! What Liquid makes of a value.

use std::cmp::Ordering;

use serde_json::Value;

pub(super) fn text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        Value::Array(items) => items.iter().map(text).collect(),
        other => other.to_string(),
    }
}

pub(super) fn is_true(value: &Value) -> bool {
    !matches!(value, Value::Null | Value::Bool(false))
}

pub(super) fn is_empty(value: &Value) -> bool {
    !is_true(value) || (length(value) == 0 && !value.is_number() && !value.is_boolean())
}

pub(super) fn length(value: &Value) -> usize {
    match value {
        Value::String(text) => text.chars().count(),
        Value::Array(items) => items.len(),
        Value::Object(map) => map.len(),
        _ => 0,
    }
}

pub(super) fn number(value: &Value) -> f64 {
    value.as_f64().or_else(|| value.as_str()?.trim().parse().ok()).unwrap_or(0.0)
}

/// A whole number stays one.
pub(super) fn from_number(number: f64) -> Value {
    if number.fract() == 0.0 && number.abs() < 1e15 { (number as i64).into() } else { number.into() }
}

/// What a loop goes through. A map gives pairs.
pub(super) fn items(value: Value) -> Vec<Value> {
    match value {
        Value::Array(items) => items,
        Value::Object(map) => map.into_iter().map(|(key, value)| vec![key.into(), value].into()).collect(),
        Value::Null => Vec::new(),
        other => vec![other],
    }
}

pub(super) fn compare(left: &Value, right: &Value) -> Option<Ordering> {
    match (left, right) {
        (Value::Number(_), Value::Number(_)) => number(left).partial_cmp(&number(right)),
        (Value::String(left), Value::String(right)) => Some(left.cmp(right)),
        _ => (left == right).then_some(Ordering::Equal),
    }
}

pub(super) fn contains(whole: &Value, part: &Value) -> bool {
    match whole {
        Value::String(whole) => whole.contains(&text(part)),
        Value::Array(items) => items.contains(part),
        Value::Object(map) => map.contains_key(&text(part)),
        _ => false,
    }
}

/// About how many bytes it takes, and how deep it is.
pub(super) fn bulk(value: &Value) -> (usize, usize) {
    let sum = |inner: &mut dyn Iterator<Item = &Value>| {
        inner.map(bulk).fold((32, 1), |(bytes, depth), (more, below)| (bytes + more, depth.max(below + 1)))
    };
    match value {
        Value::String(text) => (32 + text.len(), 0),
        Value::Array(items) => sum(&mut items.iter()),
        Value::Object(map) => sum(&mut map.values()),
        _ => (32, 0),
    }
}
