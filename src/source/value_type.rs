//! The types that a component's prop or a theme's setting may declare.

use std::fmt;

use serde::Deserialize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Deserialize)]
#[serde(rename_all = "lowercase", expecting = "a type such as `string`")]
pub(crate) enum ValueType {
    String,
    Number,
    Boolean,
    List,
    Map,
    Url,
    Markdown,
    #[default]
    Any,
}

impl fmt::Display for ValueType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}
