//! Translates between HTML attributes and the properties of hast, which follow the DOM's names.

use serde_json::Value;

use super::hast_tables::{ARIA, BOOLEANS, EVENTS, IRREGULAR, JOINED, KEPT};

const WORD_LISTS: &[&str] = &["class", "rel", "headers", "aria-describedby", "aria-labelledby"];
const COMMA_LISTS: &[&str] = &["accept", "coords", "exportparts", "imagesrcset", "srcset"];

/// The word of a table that has these letters, in any case.
fn listed(table: &'static str, name: &str) -> Option<&'static str> {
    table.split(' ').find(|known| known.eq_ignore_ascii_case(name))
}

fn property_name(attribute: &str) -> String {
    if let Some((_, property)) = IRREGULAR.iter().find(|(known, _)| *known == attribute) {
        return (*property).to_owned();
    }
    for (before, prefix, table) in
        [("", "", JOINED), ("", "", KEPT), ("on", "on", EVENTS), ("aria-", "aria", ARIA)]
    {
        if let Some(rest) = attribute.strip_prefix(before).and_then(|rest| listed(table, rest)) {
            return [prefix, rest].concat();
        }
    }
    camel_case(&attribute.to_ascii_lowercase())
}

pub(super) fn to_property(attribute: &str, value: &str) -> (String, Value) {
    let name = property_name(attribute);
    let value = if WORD_LISTS.contains(&attribute) {
        value.split_ascii_whitespace().collect()
    } else if BOOLEANS.split(' ').any(|known| known == attribute) && value.is_empty() {
        Value::Bool(true)
    } else {
        value.into()
    };
    (name, value)
}

/// An attribute as a prop of React, which has the DOM's names but for `data-` and `aria-`, and no lists.
pub(crate) fn to_react(attribute: &str, value: Value) -> (String, Value) {
    let is_flag = value == "" && BOOLEANS.split(' ').any(|known| known == attribute);
    let is_kept = attribute.starts_with("data-") || attribute.starts_with("aria-");
    (
        if is_kept { attribute.to_owned() } else { property_name(attribute) },
        if is_flag { true.into() } else { value },
    )
}

/// A `style` attribute as the map that React insists on.
pub(crate) fn style_for_react(css: &str) -> Value {
    let (mut style, mut depth) = (serde_json::Map::new(), 0);
    let ends_declaration = |sign: char| {
        depth += i32::from(sign == '(') - i32::from(sign == ')');
        sign == ';' && depth <= 0
    };
    for (name, value) in css.split(ends_declaration).filter_map(|declaration| declaration.split_once(':')) {
        let name = name.trim();
        style.insert(
            if name.starts_with("--") { name.to_owned() } else { camel_case(name) },
            value.trim().into(),
        );
    }
    style.into()
}

/// The attribute's name for a property of hast, or of JSX.
pub(crate) fn attribute_name(property: &str) -> String {
    if let Some((attribute, _)) = IRREGULAR.iter().find(|(_, known)| known.eq_ignore_ascii_case(property)) {
        return (*attribute).to_owned();
    }
    if KEPT.split(' ').any(|known| known == property) {
        return property.to_owned();
    }
    if let Some(rest) = property.strip_prefix("aria").filter(|rest| listed(ARIA, rest).is_some()) {
        return format!("aria-{}", rest.to_ascii_lowercase());
    }
    if property.starts_with("on") || JOINED.split(' ').any(|known| known == property) {
        return property.to_ascii_lowercase();
    }
    kebab_case(property)
}

/// The attribute's text for a property's value; `None` if the attribute is absent.
pub(crate) fn attribute_value(name: &str, value: &Value) -> Option<String> {
    let plain = |value: &Value| value.as_str().map_or_else(|| value.to_string(), str::to_owned);
    match value {
        Value::Bool(flag)
            if name.starts_with("aria-")
                || matches!(name, "contenteditable" | "draggable" | "spellcheck") =>
        {
            Some(flag.to_string())
        }
        Value::Null | Value::Bool(false) => None,
        Value::Bool(true) => Some(String::new()),
        Value::Array(items) => {
            Some(items.iter().map(plain).collect::<Vec<_>>().join(if COMMA_LISTS.contains(&name) {
                ", "
            } else {
                " "
            }))
        }
        // JSX writes a style as a map.
        Value::Object(style) => {
            Some(style.iter().map(|(name, value)| css_declaration(name, value)).collect::<Vec<_>>().join(" "))
        }
        scalar => Some(plain(scalar)),
    }
}

pub(crate) fn css_declaration(name: &str, value: &Value) -> String {
    let is_unitless = matches!(
        name,
        "opacity" | "zIndex" | "fontWeight" | "lineHeight" | "flex" | "flexGrow" | "flexShrink" | "order"
    );
    match value {
        Value::String(text) => format!("{}: {text};", kebab_case(name)),
        other => format!("{}: {other}{};", kebab_case(name), if is_unitless { "" } else { "px" }),
    }
}

fn camel_case(attribute: &str) -> String {
    let mut name = String::new();
    for (index, part) in attribute.split('-').enumerate() {
        match part.chars().next() {
            Some(first) if index > 0 && first.is_ascii_lowercase() => {
                name.extend([&part[..1].to_ascii_uppercase(), &part[1..]])
            }
            _ => name.extend([if index > 0 { "-" } else { "" }, part]),
        }
    }
    name
}

fn kebab_case(property: &str) -> String {
    let mut name = String::new();
    for c in property.chars() {
        name.extend(c.is_ascii_uppercase().then_some('-'));
        name.push(c.to_ascii_lowercase());
    }
    name
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn names_go_there_and_back() {
        let pairs = [
            ("class", "className"),
            ("colspan", "colSpan"),
            ("data-a-b", "dataAB"),
            ("data-1", "data-1"),
            ("viewBox", "viewBox"),
            ("stroke-width", "strokeWidth"),
        ];
        for (attribute, property) in pairs {
            assert_eq!(to_property(attribute, "").0, property);
            assert_eq!(attribute_name(property), attribute);
        }
    }
}
