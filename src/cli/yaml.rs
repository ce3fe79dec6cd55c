//! Writes values as YAML that a person would want to edit.

use serde_json::Value;

use crate::source::data::yaml_value;

const WIDTH: usize = 100;

/// `key: value` and its line end, for a key that stands after `indent` spaces.
pub(super) fn entry(key: &str, value: &Value, indent: usize) -> String {
    let (key, line) = (scalar(key), in_one_line(value));
    if indent + key.len() + line.len() < WIDTH || !(value.is_array() || value.is_object()) {
        return format!("{key}: {line}\n");
    }
    format!("{key}:\n{}{}", " ".repeat(indent + 2), block(value, indent + 2))
}

/// The first line has no indentation of its own.
fn block(value: &Value, indent: usize) -> String {
    let item = |item: &Value| match in_one_line(item) {
        line if indent + line.len() < WIDTH => format!("- {line}\n"),
        _ => format!("- {}", block(item, indent + 2)),
    };
    let lines: Vec<String> = match value {
        Value::Array(items) if !items.is_empty() => items.iter().map(item).collect(),
        Value::Object(map) if !map.is_empty() => {
            map.iter().map(|(key, value)| entry(key, value, indent)).collect()
        }
        _ => vec![in_one_line(value) + "\n"],
    };
    lines.join(&" ".repeat(indent))
}

fn in_one_line(value: &Value) -> String {
    match value {
        Value::String(text) => scalar(text),
        Value::Array(items) => format!("[{}]", items.iter().map(in_one_line).collect::<Vec<_>>().join(", ")),
        Value::Object(map) => {
            let entries = map.iter().map(|(key, value)| format!("{}: {}", scalar(key), in_one_line(value)));
            format!("{{{}}}", entries.collect::<Vec<_>>().join(", "))
        }
        other => other.to_string(),
    }
}

/// Without quotes if that reads back as the same text. JSON's quotes are YAML's too.
fn scalar(text: &str) -> String {
    let is_simple =
        text.chars().all(|c| c.is_alphanumeric() || " ./_-".contains(c)) && !text.starts_with('-');
    if is_simple && yaml_value(text).is_some_and(|read| read == text) {
        return text.to_owned();
    }
    let is_unprintable = |c: char| {
        matches!(c, '\u{7f}'..='\u{a0}' | '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
    };
    let quoted = Value::from(text).to_string();
    quoted
        .chars()
        .map(|c| if is_unprintable(c) { format!("\\u{:04x}", c as u32) } else { c.to_string() })
        .collect()
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn any_value(rng: &mut fastrand::Rng, depth: usize) -> Value {
        const PIECES: [&str; 16] = [
            "a",
            "1",
            "1.0",
            "true",
            "null",
            " ",
            "-",
            "#",
            ": ",
            "\"",
            "\n",
            "*",
            "é",
            "\u{85}",
            "<<",
            "some longer words",
        ];
        let text = |rng: &mut fastrand::Rng| {
            (0..rng.usize(0..5)).map(|_| rng.choice(PIECES).unwrap()).collect::<String>()
        };
        match rng.u8(0..if depth == 0 { 3 } else { 6 }) {
            0 => rng.choice([json!(null), json!(true), json!(7)]).unwrap(),
            1 | 2 => text(rng).into(),
            3 => (0..rng.usize(0..6)).map(|_| any_value(rng, depth - 1)).collect(),
            _ => (0..rng.usize(0..6)).map(|_| (text(rng), any_value(rng, depth - 1))).collect(),
        }
    }

    #[test]
    fn every_value_reads_back() {
        for seed in 0..500 {
            let value = any_value(&mut fastrand::Rng::with_seed(seed), 3);
            let text = entry("key", &value, 0);
            assert_eq!(yaml_value(&text), Some(json!({"key": value})), "{text}");
        }
    }
}
