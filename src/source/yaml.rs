//! Reads YAML with the place of every value.

use std::fmt;
use std::ops::Range;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use serde_saphyr::{DuplicateKeyPolicy, NonFiniteFloatPolicy, Spanned, UserMessageFormatter};

use super::places::{Fault, Places};
use crate::limits;

enum Node {
    Scalar(Value),
    List(Vec<Spanned<Node>>),
    Map(Vec<(Spanned<String>, Spanned<Node>)>),
}

pub(super) fn parse(text: &str, places: &mut Places) -> Result<Value, Fault> {
    parse_flat(text, places).map_or_else(|| parse_fully(text, places), Ok)
}

pub(super) fn parse_loosely(text: &str, places: &mut Places) -> Result<Value, Fault> {
    parse_with(text, places, DuplicateKeyPolicy::LastWins)
}

/// Most front matter is a few lines of `key: some words`, which the full parser takes twenty times as long to read.
fn parse_flat(text: &str, places: &mut Places) -> Option<Value> {
    let mut entries: Vec<(&str, &str, usize)> = Vec::new();
    let mut start = 0;
    for line in text.split_terminator('\n') {
        let (key, value) =
            line.split_once(':').and_then(|(key, rest)| Some((key, rest.strip_prefix(' ')?)))?;
        let is_key = key.len() < 100 && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let is_new = entries.len() < 32 && entries.iter().all(|(known, ..)| *known != key);
        entries.push(
            (is_key && is_new && is_plain_text(key) && is_plain_text(value))
                .then_some((key, value, start))?,
        );
        start += line.len() + 1;
    }
    let pairs = entries.iter().map(|&(key, value, start)| {
        let value_start = start + key.len() + 2;
        (
            key.to_owned(),
            places.visit(key, start..start + key.len(), value_start..value_start + value.len(), |_| {
                value.into()
            }),
        )
    });
    (!entries.is_empty()).then(|| Value::Object(pairs.collect()))
}

/// Whether YAML reads this as the very same text.
fn is_plain_text(text: &str) -> bool {
    let is_keyword = ["true", "false", "null", "inf", "infinity", "nan"]
        .iter()
        .any(|word| text.eq_ignore_ascii_case(word));
    let is_harmless = |c: char| c.is_alphanumeric() || (matches!(c, ' '..='~') && c != ':' && c != '#');
    text.starts_with(char::is_alphabetic)
        && !text.ends_with(' ')
        && !is_keyword
        && text.chars().all(is_harmless)
}

fn parse_fully(text: &str, places: &mut Places) -> Result<Value, Fault> {
    parse_with(text, places, DuplicateKeyPolicy::Error)
}

fn parse_with(text: &str, places: &mut Places, repeats: DuplicateKeyPolicy) -> Result<Value, Fault> {
    if text.lines().map(str::trim).all(|line| line.is_empty() || line.starts_with('#')) {
        return Ok(Value::Null);
    }
    // No node takes less than two bytes to write, so only aliases or the most crowded file reach this.
    let nodes = (text.len() / 2 + limits::YAML_ALIAS_NODES).min(limits::YAML_NODES);
    let options = serde_saphyr::options! {
        strict_booleans: true,
        duplicate_keys: repeats,
        with_snippet: false,
        leading_zero_numbers_as_strings: true,
        non_finite_float_policy: NonFiniteFloatPolicy::AsString,
        budget: serde_saphyr::budget! {
            max_depth: limits::NESTING,
            max_nodes: nodes,
            max_events: 3 * nodes,
            max_aliases: nodes,
            max_anchors: nodes,
            max_merge_keys: nodes,
            enforce_alias_anchor_ratio: false,
        },
    };
    match serde_saphyr::from_str_with_options::<Node>(text, options) {
        Ok(node) => Ok(convert(node, places)),
        Err(error) => {
            let message = error.render_with_formatter(&UserMessageFormatter);
            let reason = match message.split(" at line ").next().unwrap_or_default() {
                reason if reason.contains("Depth {") => {
                    format!("it is nested more than {} levels deep", limits::NESTING)
                }
                reason if reason.contains("Nodes {") || reason.contains("Events {") => {
                    format!("it has more than {nodes} values, with its aliases expanded")
                }
                reason => reason.to_owned(),
            };
            let characters = error.location().map_or(0, |location| location.span().offset() as usize);
            Err((reason, text.char_indices().nth(characters).map_or(text.len(), |(offset, _)| offset)))
        }
    }
}

fn range_of<T>(spanned: &Spanned<T>) -> Range<usize> {
    let span = spanned.referenced.span();
    let start = span.byte_offset().unwrap_or(0) as usize;
    start..start + span.byte_len().unwrap_or(0) as usize
}

fn convert(node: Node, places: &mut Places) -> Value {
    match node {
        Node::Scalar(value) => value,
        Node::List(items) => {
            let converted = items.into_iter().enumerate().map(|(index, item)| {
                places.visit(&index.to_string(), range_of(&item), range_of(&item), |places| {
                    convert(item.value, places)
                })
            });
            converted.collect()
        }
        Node::Map(entries) => {
            let converted = entries.into_iter().map(|(key, item)| {
                let value = places
                    .visit(&key.value, range_of(&key), range_of(&item), |places| convert(item.value, places));
                (key.value, value)
            });
            Value::Object(converted.collect())
        }
    }
}

impl<'de> Deserialize<'de> for Node {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        limits::with_stack(|| deserializer.deserialize_any(NodeVisitor))
    }
}

struct NodeVisitor;

macro_rules! visit_scalars {
    ($($method:ident($kind:ty)),*) => {
        $(fn $method<E>(self, value: $kind) -> Result<Node, E> {
            Ok(Node::Scalar(value.into()))
        })*
    };
}

impl<'de> Visitor<'de> for NodeVisitor {
    type Value = Node;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("a value")
    }

    visit_scalars!(visit_bool(bool), visit_i64(i64), visit_u64(u64), visit_f64(f64), visit_str(&str));

    fn visit_unit<E>(self) -> Result<Node, E> {
        Ok(Node::Scalar(Value::Null))
    }

    fn visit_none<E>(self) -> Result<Node, E> {
        Ok(Node::Scalar(Value::Null))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut access: A) -> Result<Node, A::Error> {
        std::iter::from_fn(|| access.next_element().transpose()).collect::<Result<_, _>>().map(Node::List)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Node, A::Error> {
        std::iter::from_fn(|| access.next_entry().transpose()).collect::<Result<_, _>>().map(Node::Map)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_short_cut_agrees_with_the_parser() {
        const PIECES: [&str; 22] = [
            "a", "b", "é", "y", "No", "true", "Null", "e1", " ", " ", "1", "'", "\"", "[", "{", ",", "-",
            "&", "*", "#", ":", "\t",
        ];
        let (mut rng, mut taken) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..20_000 {
            let mut words =
                |most| (0..rng.usize(1..most)).map(|_| rng.choice(PIECES).unwrap()).collect::<String>();
            let text = format!("{}: {}\nb: c{}\n", words(2), words(4), words(3));
            let (mut short, mut full) = (Places::default(), Places::default());
            if let Some(value) = parse_flat(&text, &mut short) {
                assert_eq!(Ok(value), parse_fully(&text, &mut full), "{text}");
                assert_eq!(short, full, "{text}");
                taken += 1;
            }
        }
        assert!(taken > 300);
    }
}
