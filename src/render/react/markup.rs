//! Puts a component's children into its HTML, and its HTML into an island.

use serde_json::{Value as Json, json};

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
            Some((index, slot, rest)) => {
                write(&mut out, index, &slot.html);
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
    let slots: Json = data.slots.iter().map(|slot| json!([slot.name, slot.outer])).collect();
    let attributes = [
        ("data-when", island.when.name(), ""),
        ("data-src", &island.url, ""),
        ("data-export", island.export, "default"),
        ("data-prefix", &island.id_prefix, ""),
        ("data-props", &Json::Object(data.props.clone()).to_string(), "{}"),
        ("data-text", &Json::Object(data.texts.clone()).to_string(), "{}"),
        ("data-slots", &slots.to_string(), "[]"),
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
    for (index, slot) in data.slots.iter().enumerate().filter(|(index, _)| !is_shown[*index]) {
        out += &format!("<template data-slot=\"{index}\">{}</template>", slot.html);
    }
    out + "</mq-island>"
}

/// A browser moves some elements out of an island or a slot as it parses the page, and hydration would lose them.
pub(super) fn refuse_place(
    scope: &CallScope,
    definition: &Definition,
    html: &str,
    data: &Data,
) -> Option<Diagnostic> {
    const PARTS: [&str; 8] = ["caption", "colgroup", "tbody", "td", "tfoot", "th", "thead", "tr"];
    fn tags(html: &str) -> impl Iterator<Item = &str> {
        markup::pieces(html).map(|(_, tag)| markup::name_of(tag))
    }
    let is_in_paragraph = scope.node.as_ref().is_some_and(|node| {
        node.tree().ancestors(node.id).any(|around| node.tree().is(around, "p"))
            && !node.tree().is(node.id, "img")
    });
    let firsts =
        data.slots.iter().map(|slot| slot.html.as_str()).chain([html]).filter_map(|html| tags(html).next());
    let (moved, hint) = match firsts.into_iter().find(|first| PARTS.contains(first)) {
        Some(part) => (part, "hydrate a component around the whole table, or give it the rows as a prop"),
        None if is_in_paragraph => (
            tags(html).find(|name| names::is_block(name))?,
            "give the tag a paragraph of its own, or write a `span`",
        ),
        None => return None,
    };
    let message = format!(
        "`{}` is not hydrated here, because a browser would move its `<{moved}>` elsewhere",
        definition.name
    );
    Some(Diagnostic::warning(Code::Script, message).at(scope.job.caller().at).with_hint(hint))
}
