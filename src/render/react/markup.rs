//! Puts a component's children into its HTML, and its HTML into an island.

use serde_json::Value as Json;

use super::data::Data;
use crate::components::{Definition, Hydration};
use crate::diagnostic::{Code, Diagnostic};
use crate::render::values::CallScope;
use crate::tree::html::write_attribute;
use crate::tree::{markup, names};

const PLACEHOLDER: (&str, &str) = ("<mq-slot data-slot=\"", "\"></mq-slot>");
const WITHOUT_BOX: &str = "style=\"display:contents\"";

pub(super) struct Island<'a> {
    /// The module that hydrates it.
    pub url: String,
    pub export: &'a str,
    pub when: Hydration,
    pub id_prefix: String,
}

/// `write` is given the index and the HTML of each slot that the component shows.
fn filled(html: &str, data: &Data, mut write: impl FnMut(&mut String, usize, &str)) -> String {
    let mut parts = html.split(PLACEHOLDER.0);
    let mut out = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let slot = part
            .split_once(PLACEHOLDER.1)
            .and_then(|(index, rest)| Some((index.parse::<usize>().ok()?, rest)));
        match slot.and_then(|(index, rest)| Some((index, data.slots.get(index)?, rest))) {
            Some((index, (_, slot), rest)) => {
                write(&mut out, index, slot);
                out.push_str(rest);
            }
            None => out.extend([PLACEHOLDER.0, part]),
        }
    }
    out
}

/// Nothing of React is left in it.
pub(super) fn still(html: &str, data: &Data) -> String {
    filled(html, data, |out, _, slot| out.push_str(slot))
}

pub(super) fn island(html: &str, data: &Data, island: &Island) -> String {
    let mut out = format!("<mq-island {WITHOUT_BOX}");
    let names: Json = data.slots.iter().map(|(name, _)| name.as_str()).collect();
    let attributes = [
        ("data-when", island.when.name(), ""),
        ("data-src", &island.url, ""),
        ("data-export", island.export, "default"),
        ("data-prefix", &island.id_prefix, ""),
        ("data-props", &Json::Object(data.props.clone()).to_string(), "{}"),
        ("data-text", &Json::Object(data.texts.clone()).to_string(), "{}"),
        ("data-slots", &names.to_string(), "[]"),
    ];
    for (name, value, _) in attributes.into_iter().filter(|(_, value, default)| value != default) {
        write_attribute(&mut out, name, value);
    }
    out.push('>');
    let mut is_shown = vec![false; data.slots.len()];
    out += &filled(html, data, |out, index, slot| {
        is_shown[index] = true;
        *out += &format!("<mq-slot data-slot=\"{index}\" {WITHOUT_BOX}>{slot}</mq-slot>");
    });
    // The component may show the others later.
    for (index, (_, slot)) in data.slots.iter().enumerate().filter(|(index, _)| !is_shown[*index]) {
        out += &format!("<template data-slot=\"{index}\">{slot}</template>");
    }
    out + "</mq-island>"
}

/// A browser moves some elements out of their island as it parses the page, and hydration then finds nothing.
pub(super) fn check_place(scope: &CallScope, definition: &Definition, html: &str) {
    let Some(node) = &scope.node else { return };
    let (tree, job) = (node.tree(), &scope.job);
    let mut tags = markup::pieces(html).map(|(_, tag)| markup::name_of(tag)).peekable();
    let is_in_paragraph =
        tree.ancestors(node.id).any(|around| tree.is(around, "p")) && !tree.is(node.id, "img");
    let (moved, hint) = match tags.peek().copied() {
        Some(part @ ("tr" | "td" | "th" | "thead" | "tbody" | "tfoot")) => {
            (Some(part), "hydrate the whole table")
        }
        _ if is_in_paragraph => (
            tags.find(|name| names::is_block(name)),
            "give the tag a paragraph of its own, or write a `span`",
        ),
        _ => (None, ""),
    };
    if let Some(moved) = moved {
        let message = format!(
            "`{}` cannot be hydrated here, because a browser moves its `<{moved}>` elsewhere",
            definition.name
        );
        job.report(Diagnostic::warning(Code::Script, message).at(tree.location(node.id)).with_hint(hint));
    }
}
