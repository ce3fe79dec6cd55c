//! Hands a link or a button from the page to React as a real element, so that `asChild` and `cloneElement` work.

use html5gum::{Token, Tokenizer};
use serde_json::{Map, Value as Json, json};

use crate::tree::{hast_names, markup};

const LIFTED: [&str; 3] = ["a", "button", "span"];

/// If `html` is one such element: its name and props, and what is inside it.
pub(super) fn split(html: &str) -> Option<(Json, &str)> {
    let html = html.trim_ascii();
    let (_, start) = markup::pieces(html).next().filter(|(before, _)| before.is_empty())?;
    let name = Some(markup::name_of(start)).filter(|name| LIFTED.contains(name))?;
    let inside = html[start.len()..].strip_suffix(&format!("</{name}>"))?;
    let mut depth = 0usize;
    for (_, tag) in markup::pieces(inside).filter(|(_, tag)| markup::name_of(tag) == name) {
        depth = if tag.starts_with("</") { depth.checked_sub(1)? } else { depth + 1 };
    }
    let Some(Ok(Token::StartTag(tag))) = Tokenizer::new(start).next() else { return None };
    let mut props = Map::new();
    for (attribute, value) in &tag.attributes {
        let (attribute, value) = (String::from_utf8_lossy(attribute), String::from_utf8_lossy(value));
        // React would drop a handler that is text.
        if attribute.starts_with("on") {
            return None;
        }
        let value = if attribute == "style" { hast_names::style_for_react(&value) } else { value.into() };
        props.extend([hast_names::to_react(&attribute, value)]);
    }
    Some((json!([name, props]), inside))
}
