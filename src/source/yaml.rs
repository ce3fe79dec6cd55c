//! Reads YAML with the place of every value.

use std::fmt;
use std::ops::Range;

use serde::de::{Deserialize, Deserializer, MapAccess, SeqAccess, Visitor};
use serde_json::Value;
use serde_saphyr::{DuplicateKeyPolicy, NonFiniteFloatPolicy, Spanned, UserMessageFormatter};

use super::places::{Fault, Places};
use super::simple_yaml;
use crate::limits;

enum Node {
    Scalar(Value),
    List(Vec<Spanned<Node>>),
    Map(Vec<(Spanned<String>, Spanned<Node>)>),
}

pub(super) fn parse(text: &str, places: &mut Places) -> Result<Value, Fault> {
    let Some((value, found)) = simple_yaml::parse(text) else { return parse_fully(text, places) };
    *places = found;
    Ok(value)
}

pub(super) fn parse_loosely(text: &str, places: &mut Places) -> Result<Value, Fault> {
    parse_with(text, places, DuplicateKeyPolicy::LastWins)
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

    /// Says whether the short cut took the text.
    fn check_short_cut(text: &str) -> bool {
        let Some((value, short)) = simple_yaml::parse(text) else { return false };
        let mut full = Places::default();
        assert_eq!(Ok(value), parse_fully(text, &mut full), "{text}");
        assert_eq!(short, full, "{text}");
        true
    }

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
            taken += usize::from(check_short_cut(&format!("{}: {}\nb: c{}\n", words(2), words(4), words(3))));
        }
        assert!(taken > 300);
    }

    #[test]
    fn the_short_cut_agrees_on_lists_and_nested_keys() {
        let scalars: Vec<_> = "x|x|a b|12|0|012|1.5|true|'q, r'|\"s\"|''|2024-01-02|2024-01-02 10:00|/a:b|a #c|水。|-|a\u{a0}|?|a]"
            .split('|')
            .collect();
        let (mut rng, mut nested) = (fastrand::Rng::with_seed(1), 0);
        for _ in 0..100_000 {
            let mut text = String::new();
            for _ in 0..rng.usize(1..6) {
                let [one, other] = [0; 2].map(|_| *rng.choice(&scalars).unwrap());
                let key = rng.lowercase();
                let line = match rng.u8(0..12) {
                    0..3 => format!("{key}: {one}"),
                    3..6 => format!("{key}:"),
                    6..9 => format!("- {one}"),
                    9 => format!("{key}:  [{one}, {other}] "),
                    10 => format!("{key}: [{one},]"),
                    _ => rng.choice(["", "# c", "k: []", one]).unwrap().into(),
                };
                let indent = if text.is_empty() { 0 } else { rng.choice([0, 0, 2, 2, 2, 3, 4]).unwrap() };
                text += &format!("{:indent$}{line}\n", "");
            }
            nested += usize::from(check_short_cut(&text) && text.contains(":\n"));
        }
        assert!(nested > 1000, "{nested}");
    }
}
