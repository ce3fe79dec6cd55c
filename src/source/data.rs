//! YAML, TOML and JSON as one kind of value that remembers where its parts stand.

use std::ops::Range;
use std::sync::Arc;

use serde_json::{Map, Value};
use toml::de::DeValue;

use super::places::{Fault, Place, Places};
use super::yaml;
use crate::diagnostic::{Code, Diagnostic, Location, SourceText};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Syntax {
    Yaml,
    /// Of a repeated key the last counts, as in Python and Ruby.
    LooseYaml,
    Toml,
    Json,
}

/// A parsed part of a file.
#[derive(Debug)]
pub(crate) struct Document {
    pub value: Value,
    source: Arc<SourceText>,
    start: usize,
    places: Vec<Place>,
}

impl Document {
    pub fn empty(source: &Arc<SourceText>) -> Self {
        Self { value: Value::Object(Map::new()), source: source.clone(), start: 0, places: Vec::new() }
    }

    /// Parses `range` of `source`. A fault is reported under `code`.
    pub fn parse(
        source: &Arc<SourceText>,
        range: Range<usize>,
        syntax: Syntax,
        code: Code,
    ) -> Result<Self, Diagnostic> {
        let text = &source.text[range.clone()];
        let mut places = Places::default();
        let (parsed, name, hint) = match syntax {
            Syntax::Yaml => (yaml::parse(text, &mut places), "YAML", YAML_HINT),
            Syntax::LooseYaml => (yaml::parse_loosely(text, &mut places), "YAML", YAML_HINT),
            Syntax::Toml => (
                parse_toml(text, &mut places),
                "TOML",
                "write `key = \"text\"`, with text in straight quotes",
            ),
            Syntax::Json => {
                (parse_json(text, &mut places), "JSON", "check the quotes and commas just before this place")
            }
        };
        match parsed {
            Ok(value) => Ok(Self { value, source: source.clone(), start: range.start, places: places.found }),
            Err((message, offset)) => {
                // A fault at the very end belongs to the last line that has text.
                let offset = offset.min(text.trim_end().len().saturating_sub(1));
                let space = if syntax == Syntax::Yaml { misleading_space(text) } else { None };
                let at = range.start + space.unwrap_or(offset);
                let error = Diagnostic::error(code, format!("invalid {name}: {message}"));
                let hint = if message.starts_with("duplicate ") { "remove one of the two" } else { hint };
                let hint = unseen_cause(text, at - range.start, syntax).unwrap_or(hint);
                Err(error.at(source.at(at..at + 1)).with_hint(hint))
            }
        }
    }

    pub fn parse_whole(source: &Arc<SourceText>, syntax: Syntax, code: Code) -> Result<Self, Diagnostic> {
        Self::parse(source, 0..source.text.len(), syntax, code)
    }

    /// The text of the whole file.
    pub fn text(&self) -> &str {
        &self.source.text
    }

    fn place(&self, path: &str) -> Option<&Place> {
        self.places.iter().find(|place| place.path.eq_ignore_ascii_case(path))
    }

    fn locate(&self, path: &str, part: fn(&Place) -> &Range<usize>) -> Location {
        let ancestors = std::iter::successors(Some(path), |path| Some(path.rsplit_once('.')?.0));
        let range = ancestors.filter_map(|path| self.place(path)).map(part).next().unwrap_or(&(0..0));
        self.source.at(self.start + range.start..self.start + range.end)
    }

    /// Where the value at a dotted path stands, or else its nearest ancestor.
    pub fn value_at(&self, path: &str) -> Location {
        self.locate(path, |place| &place.value)
    }

    pub fn key_at(&self, path: &str) -> Location {
        self.locate(path, |place| &place.key)
    }

    /// A scalar as its author typed it, so that `1.10` does not become `1.1`.
    pub fn as_typed(&self, path: &str, value: &Value) -> Option<String> {
        match value {
            Value::String(text) => Some(text.clone()),
            Value::Number(_) | Value::Bool(_) => {
                let typed =
                    self.place(path).map(|_| self.value_at(path)).map(|at| &self.source.text[at.range]);
                Some(
                    typed
                        .filter(|typed| !typed.is_empty() && !typed.starts_with('*'))
                        .map_or_else(|| value.to_string(), str::to_owned),
                )
            }
            _ => None,
        }
    }
}

const YAML_HINT: &str =
    "indent with spaces, and put quotes around text that holds `: ` or starts with a sign";

/// Where a no-break space stands for the plain one after a key, or for indentation. YAML fails only later.
pub(super) fn misleading_space(text: &str) -> Option<usize> {
    text.match_indices('\u{a0}').map(|(at, _)| at).find(|&at| {
        let start = text[..at].rsplit('\n').next().unwrap_or_default().trim_start_matches([' ', '-']);
        let is_key = |key: &str| key.chars().all(|c| c.is_alphanumeric() || "_-.".contains(c));
        start.is_empty() || start.strip_suffix(':').is_some_and(is_key)
    })
}

pub(super) const NO_BREAK_HINT: &str = "this line holds a no-break space; type a plain one in its place";

/// A cause near `offset` that is hard to see, or that the parser's message does not name.
fn unseen_cause(text: &str, offset: usize, syntax: Syntax) -> Option<&'static str> {
    let (before, after) = text.split_at(text.floor_char_boundary(offset));
    let line = text[before.rfind('\n').map_or(0, |newline| newline + 1)..].lines().next()?;
    let is_json = syntax == Syntax::Json;
    let is_last_item = after.trim_start().starts_with([']', '}']) && before.trim_end().ends_with(',');
    Some(if text.trim_start().starts_with("```") {
        "remove the ``` lines around the text"
    } else if line.contains('\u{a0}') {
        NO_BREAK_HINT
    } else if syntax == Syntax::Yaml && line.trim_start_matches(' ').starts_with('\t') {
        "this line is indented with a tab; YAML takes only spaces"
    } else if is_json && (after.starts_with("//") || after.starts_with("/*")) {
        "JSON has no comments"
    } else if is_json && is_last_item {
        "JSON allows no comma after the last item"
    } else if is_json && let Some(hint) = foreign_value(before, after) {
        hint
    } else {
        return None;
    })
}

/// The hint for a value that Python or JavaScript would write, if the JSON parser stopped in one.
fn foreign_value(before: &str, after: &str) -> Option<&'static str> {
    let is_letter = |c: char| c.is_ascii_alphabetic();
    let start = &before[before.trim_end_matches(is_letter).len()..];
    let end = &after[..after.len() - after.trim_start_matches(is_letter).len()];
    Some(match [start, end].concat().to_ascii_lowercase().as_str() {
        "nan" => "JSON has no `NaN`; write `null` for a missing number",
        "infinity" | "inf" => "JSON has no `Infinity`; write `null`, or a number",
        "none" | "undefined" | "nil" | "null" => "JSON's word for nothing is `null`, in lower case",
        "true" | "false" => "JSON's `true` and `false` are in lower case",
        "" if after.starts_with('\'') => "JSON takes only double quotes",
        _ => return None,
    })
}

/// Reads one YAML value, such as the right side of `--set`.
pub(crate) fn yaml_value(text: &str) -> Option<Value> {
    yaml::parse(text, &mut Places::default()).ok()
}

/// The name of a value's type, as messages say it.
pub(crate) fn describe(value: &Value) -> &'static str {
    match value {
        Value::Null => "nothing",
        Value::Bool(_) => "a boolean",
        Value::Number(_) => "a number",
        Value::String(_) => "text",
        Value::Array(_) => "a list",
        Value::Object(_) => "a map",
    }
}

fn parse_json(text: &str, places: &mut Places) -> Result<Value, Fault> {
    if text.trim().is_empty() {
        return Ok(Value::Null);
    }
    let mut value: Value = serde_json::from_str(text).map_err(|error| {
        let line_start: usize =
            text.split_inclusive('\n').take(error.line().saturating_sub(1)).map(str::len).sum();
        let message = error.to_string();
        let reason = message.split(" at line ").next().unwrap_or_default();
        (reason.to_owned(), line_start + error.column().saturating_sub(1))
    })?;
    if let Some(number) = settle_numbers(&mut value) {
        let mantissa = number.split(['e', 'E']).next().unwrap_or_default();
        return Err(("number out of range".to_owned(), text.find(&format!("{mantissa}e")).unwrap_or(0)));
    }
    // JSON is also YAML, whose parser knows places. Only front matter needs them, and it is short.
    if text.len() < 16 * 1024 {
        let _ = yaml::parse(text, places);
    }
    Ok(value)
}

/// With `arbitrary_precision`, which the bundler turns on, a number keeps its spelling: `1.50` is not `1.5`.
/// This makes each what it would be without. It gives the first that is too large for that.
pub(crate) fn settle_numbers(value: &mut Value) -> Option<String> {
    match value {
        Value::Number(number) if !number.is_u64() && number.as_i64().is_none_or(|whole| whole == 0) => {
            match number.as_f64().and_then(serde_json::Number::from_f64) {
                Some(settled) => *number = settled,
                None => return Some(number.to_string()),
            }
            None
        }
        Value::Array(items) => items.iter_mut().find_map(settle_numbers),
        Value::Object(map) => map.values_mut().find_map(settle_numbers),
        _ => None,
    }
}

fn parse_toml(text: &str, places: &mut Places) -> Result<Value, Fault> {
    let table = toml::de::DeTable::parse(text)
        .map_err(|error| (error.message().to_owned(), error.span().map_or(0, |span| span.start)))?;
    Ok(from_toml(&DeValue::Table(table.into_inner()), places))
}

fn from_toml(value: &DeValue, places: &mut Places) -> Value {
    match value {
        DeValue::String(text) => text.as_ref().into(),
        DeValue::Boolean(flag) => (*flag).into(),
        DeValue::Datetime(date) => date.to_string().into(),
        DeValue::Integer(number) => i64::from_str_radix(number.as_str(), number.radix())
            .map_or_else(|_| number.as_str().into(), Value::from),
        DeValue::Float(number) => number.as_str().parse::<f64>().map_or(Value::Null, Value::from),
        DeValue::Array(items) => {
            let convert = |(index, item): (usize, &toml::Spanned<DeValue>)| {
                places.visit(&index.to_string(), item.span(), item.span(), |places| {
                    from_toml(item.get_ref(), places)
                })
            };
            items.iter().enumerate().map(convert).collect()
        }
        DeValue::Table(table) => {
            let entries = table.iter().map(|(key, item)| {
                let value = places.visit(key.get_ref(), key.span(), item.span(), |places| {
                    from_toml(item.get_ref(), places)
                });
                (key.get_ref().to_string(), value)
            });
            Value::Object(entries.collect())
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(text: &str, syntax: Syntax) -> Result<Document, Diagnostic> {
        Document::parse_whole(&SourceText::new("a", text), syntax, Code::Data)
    }

    #[test]
    fn every_syntax_keeps_places_and_typed_text() {
        let texts = [
            ("é: 1\nv: [1.10]", Syntax::Yaml),
            ("'é' = 1\nv = [1.10]", Syntax::Toml),
            ("{\"é\": 1,\n\"v\": [1.10]}", Syntax::Json),
        ];
        for (text, syntax) in texts {
            let document = parse(text, syntax).unwrap();
            assert_eq!(document.as_typed("v.0", &document.value["v"][0]).unwrap(), "1.10");
            assert_eq!(document.key_at("v").start().line, 2);
        }
    }

    #[test]
    fn yaml_words_are_not_booleans() {
        assert_eq!(
            yaml::parse("[no, on, true]", &mut Places::default()).ok().unwrap(),
            serde_json::json!(["no", "on", true])
        );
    }

    #[test]
    fn alias_expansion_is_bounded() {
        let levels = (1..12).map(|n| format!("a{n}: &a{n} [{}]\n", format!("*a{},", n - 1).repeat(9)));
        let bomb = format!("a0: &a0 x\n{}", levels.collect::<String>());
        assert!(parse(&bomb, Syntax::Yaml).is_err());
    }
}
