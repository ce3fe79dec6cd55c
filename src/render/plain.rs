//! MiniJinja's values as plain text and data.

use minijinja::Value;
use minijinja::value::ValueKind;

/// A value as a reader should see it.
pub(super) fn as_text(value: &Value) -> String {
    match value.kind() {
        ValueKind::Undefined | ValueKind::None => String::new(),
        ValueKind::Bool => value.is_true().to_string(),
        _ => value.to_string(),
    }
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
