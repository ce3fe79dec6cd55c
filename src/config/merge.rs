//! Makes one value of the settings file, `--set` and another tool's settings.

use serde_json::{Map, Value, json};

use super::unknown;
use crate::source::data::Document;

/// The file's value with known keys in lower case, dotted keys nested, and titles as they were typed.
pub(super) fn tidied(file: &Document) -> Value {
    let mut value = Value::Object(file.value.as_object().cloned().unwrap_or_default());
    let known = unknown::all_keys();
    lower_known_keys(&mut value, &known);
    nest_dotted(&mut value, &known, true);
    for key in ["title", "description", "author"] {
        if let Some(typed) = value.get(key).and_then(|found| file.as_typed(key, found)) {
            value[key] = typed.into();
        }
    }
    // `1.10` is no number.
    for (index, version) in
        value.get_mut("versions").and_then(Value::as_array_mut).into_iter().flatten().enumerate()
    {
        for key in ["name", "label"] {
            if let Some(typed) =
                version.get(key).and_then(|found| file.as_typed(&format!("versions.{index}.{key}"), found))
            {
                version[key] = typed.into();
            }
        }
    }
    value
}

/// Sets `a.b`, which the settings file may also spell that way.
pub(super) fn set_dotted(settings: &mut Value, key: &str, value: Value) {
    settings.as_object_mut().and_then(|map| map.shift_remove(key));
    let slot = key.split('.').fold(settings, |parent, part| {
        if !parent.is_object() {
            *parent = json!({});
        }
        &mut parent[part]
    });
    *slot = value;
}

/// Below the top, a dotted key must name a setting, perhaps after a name like a language's. Others, such as file
/// names, are the user's own.
fn nest_dotted(value: &mut Value, known: &Value, is_top: bool) {
    if !known.is_object() {
        return;
    }
    if let Value::Array(items) = value {
        for item in items {
            nest_dotted(item, &known["*"], false);
        }
        return;
    }
    let is_dotted = |key: &str| match key.split('.').collect::<Vec<_>>()[..] {
        [first, second, ..] => is_top || known.get(first).is_some() || known["*"].get(second).is_some(),
        _ => false,
    };
    let entries = value.as_object().into_iter().flatten().filter(|(key, _)| is_dotted(key));
    for (key, set) in entries.map(|(key, set)| (key.clone(), set.clone())).collect::<Vec<_>>() {
        set_dotted(value, &key, set);
    }
    for (key, inner) in value.as_object_mut().into_iter().flatten() {
        nest_dotted(inner, known.get(key).unwrap_or(&known["*"]), false);
    }
}

fn lower_known_keys(value: &mut Value, known: &Value) {
    let Value::Object(map) = value else { return };
    let entries =
        std::mem::take(map).into_iter().map(|(key, mut value)| match known.get(key.to_lowercase()) {
            Some(known) => {
                lower_known_keys(&mut value, known);
                (key.to_lowercase(), value)
            }
            None => (key, value),
        });
    *map = entries.collect();
}

/// A key without a value means the default. A language without one is still a language.
pub(super) fn drop_nulls(value: &mut Value) {
    let Value::Object(map) = value else { return };
    map.retain(|_, value| !value.is_null());
    map.iter_mut()
        .filter(|(key, _)| !matches!(key.as_str(), "extra" | "front_matter" | "languages"))
        .for_each(|(_, value)| drop_nulls(value));
}

/// Fills the gaps in our settings, at any depth.
pub(super) fn fill_gaps(settings: &mut Value, found: &Map<String, Value>) {
    let Value::Object(map) = settings else { return };
    for (key, found) in found {
        match (map.get_mut(key), found) {
            (Some(own), Value::Object(found)) if key != "nav" => fill_gaps(own, found),
            (Some(_), _) => {}
            (None, _) => _ = map.insert(key.clone(), found.clone()),
        }
    }
}
