//! How a `theme.yaml` declares a key of `extra` that its theme reads.

use std::collections::BTreeMap;

use serde::de::value::MapAccessDeserializer;
use serde::de::{Error, IntoDeserializer, MapAccess, Visitor};
use serde::{Deserialize, Deserializer};
use serde_json::Value;

use super::value_type::ValueType;

/// Written as a map of these fields, or as the type alone.
#[derive(Debug, Default, Hash, Deserialize)]
#[serde(remote = "Self", default, deny_unknown_fields)]
pub(crate) struct ThemeSetting {
    #[serde(rename = "type")]
    pub kind: ValueType,
    pub description: Option<String>,
    pub required: bool,
    /// If there are any, it must be one of these.
    pub values: Vec<Value>,
    /// What a list holds.
    pub items: Option<Box<ThemeSetting>>,
    /// What a map holds.
    pub keys: BTreeMap<String, ThemeSetting>,
    /// Whether it may also be a map from languages to such values.
    pub by_language: bool,
}

impl<'de> Deserialize<'de> for ThemeSetting {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        input.deserialize_any(TypeOrMap)
    }
}

struct TypeOrMap;

impl<'de> Visitor<'de> for TypeOrMap {
    type Value = ThemeSetting;

    fn expecting(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        f.write_str("a type, or a map with `type`")
    }

    fn visit_str<E: Error>(self, name: &str) -> Result<ThemeSetting, E> {
        let kind = ValueType::deserialize(IntoDeserializer::<E>::into_deserializer(name))?;
        Ok(ThemeSetting { kind, ..ThemeSetting::default() })
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<ThemeSetting, A::Error> {
        ThemeSetting::deserialize(MapAccessDeserializer::new(map))
    }
}
