//! `schema`: the JSON Schema of `marquetry.yaml`.

use serde_json::{Map, Value, json};

use crate::build::Request;
use crate::config::{Config, Settings};
use crate::source::theme::{self, Theme};
use crate::source::{Root, ThemeSetting, ValueType};

/// A folder whose settings or theme cannot be read gets the schema of the default theme.
pub(super) fn of_site(request: &Request) -> String {
    let mut schema = of_settings();
    forbid_unknown_keys(&mut schema);
    let themes = themes_of(request).or_else(|| theme::chain(None, "docs").ok()).unwrap_or_default();
    schema["properties"]["extra"]["properties"] = properties(theme::declared_settings(&themes)).into();
    format!("{schema:#}\n")
}

pub(super) fn of_settings() -> Value {
    schemars::generate::SchemaSettings::draft07()
        .into_generator()
        .into_root_schema_for::<Settings>()
        .to_value()
}

fn themes_of(request: &Request) -> Option<Vec<Theme>> {
    let root = Root::open(&request.folder).ok()?;
    let config = Config::load(Some(&root), &request.sets, request.from, &mut Vec::new())?;
    theme::chain(config.plan.as_ref(), config.settings.theme.as_deref()?).ok()
}

/// A build only warns of an unknown key, but an editor should mark it.
fn forbid_unknown_keys(schema: &mut Value) {
    if let Some(map) = schema.as_object_mut() {
        map.values_mut().for_each(forbid_unknown_keys);
        if map.contains_key("properties") {
            map.insert("additionalProperties".into(), false.into());
        }
    }
}

fn properties<'a>(settings: impl IntoIterator<Item = (&'a String, &'a ThemeSetting)>) -> Map<String, Value> {
    settings.into_iter().map(|(name, setting)| (name.clone(), of_setting(setting))).collect()
}

fn of_setting(setting: &ThemeSetting) -> Value {
    let mut schema = match setting.kind {
        ValueType::String | ValueType::Url | ValueType::Markdown => json!({"type": "string"}),
        ValueType::Number => json!({"type": "number"}),
        ValueType::Boolean => json!({"type": "boolean"}),
        ValueType::List => json!({"type": "array"}),
        ValueType::Map => json!({"type": "object"}),
        ValueType::Any => json!({}),
    };
    if let Some(items) = &setting.items {
        schema["items"] = of_setting(items);
    }
    if !setting.keys.is_empty() {
        schema["properties"] = properties(&setting.keys).into();
        schema["required"] =
            setting.keys.iter().filter(|(_, key)| key.required).map(|(name, _)| name.as_str()).collect();
    }
    if !setting.values.is_empty() {
        schema["enum"] = setting.values.clone().into();
    }
    if setting.by_language {
        schema = json!({"anyOf": [schema, {"type": "object", "additionalProperties": schema}]});
    }
    if let Some(description) = &setting.description {
        schema["description"] = description.as_str().into();
    }
    schema
}
