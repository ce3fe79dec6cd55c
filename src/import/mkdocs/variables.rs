//! The tag `!ENV`, which takes a value from the environment.

use serde_json::Value;

use crate::import::values::text;
use crate::source::data;

/// `!ENV [NAME, default]` is read as a list that starts with this, so that the parser need not know the tag.
const MARK: &str = "$env";

#[derive(Clone, Copy)]
pub(super) enum Variables {
    FromEnvironment,
    /// Each has its default.
    Unset,
}

impl Variables {
    /// The first variable that is set gives the value. The last of several names is the default.
    pub fn resolve(self, value: &Value) -> Value {
        match value {
            Value::Array(items) if is_variable(value) => {
                let (default, names) = match &items[1..] {
                    [names @ .., last] if !names.is_empty() => (self.resolve(last), names),
                    names => (Value::Null, names),
                };
                let set = names.iter().find_map(|name| self.get(&text(name)?));
                set.map_or(default, |set| {
                    data::yaml_value(&set).filter(Value::is_boolean).unwrap_or(set.into())
                })
            }
            Value::Array(items) => items.iter().map(|item| self.resolve(item)).collect(),
            Value::Object(map) => map.iter().map(|(key, value)| (key.clone(), self.resolve(value))).collect(),
            other => other.clone(),
        }
    }

    fn get(self, name: &str) -> Option<String> {
        match self {
            Self::FromEnvironment if !name.contains(['=', '\0']) => std::env::var(name).ok(),
            _ => None,
        }
    }
}

pub(super) fn is_variable(value: &Value) -> bool {
    value[0] == MARK
}

/// The name of the first variable anywhere in a value.
pub(super) fn first_in(value: &Value) -> Option<String> {
    match value {
        Value::Array(_) if is_variable(value) => Some(text(&value[1]).unwrap_or_default()),
        Value::Array(items) => items.iter().find_map(first_in),
        Value::Object(map) => map.values().find_map(first_in),
        _ => None,
    }
}

/// Rewrites each `!ENV` that stands where a value starts.
pub(super) fn without_tags(yaml: &str) -> String {
    let mut pieces = yaml.split("!ENV");
    let mut plain = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let before = plain.rsplit('\n').next().unwrap_or_default().trim();
        let starts_value = before.is_empty() || before.ends_with([':', '-', '[', ',']);
        let is_tag = starts_value && !before.starts_with('#') && piece.starts_with(char::is_whitespace);
        match as_list(piece).filter(|_| is_tag) {
            Some(list) => plain += &list,
            None => plain.extend(["!ENV", piece]),
        }
    }
    plain
}

/// From what follows the tag: `NAME`, `[NAME, default]`, or the same list with dashes. `None` if that is a key.
fn as_list(after_tag: &str) -> Option<String> {
    let (space, value) = after_tag.split_at(after_tag.len() - after_tag.trim_start().len());
    if value.starts_with("- ") {
        return Some(format!("{space}- {MARK}{space}{value}"));
    }
    if let Some(rest) = value.strip_prefix('[') {
        let is_key = rest.split_once(']').is_some_and(|(_, after)| after.starts_with(':'));
        return (!is_key).then(|| format!("{space}[{MARK}, {rest}"));
    }
    let (name, rest) =
        value.split_at(value.find([' ', ',', ']', '}', ':', '\r', '\n']).unwrap_or(value.len()));
    (!rest.starts_with(':')).then(|| format!("{space}[{MARK}, {name}]{rest}"))
}
