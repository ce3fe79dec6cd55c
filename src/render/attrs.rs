//! Joins what `attrs` has printed with the attributes that the template wrote on the same tag.
//!
//! `<div class="box" role="note" class="wide" role="alert">` becomes `<div class="box wide" role="note">`.

use std::ops::Range;

use html5gum::emitters::callback::{CallbackEmitter, CallbackEvent};
use html5gum::{Span, Tokenizer};

use crate::tree::{Attribute, Element, html};

#[derive(Default)]
struct StartTag {
    name: String,
    /// With the repeats.
    attributes: Vec<Attribute>,
    is_self_closing: bool,
    range: Range<usize>,
}

/// A template's `output` with each attribute once on its tag. `attrs` is the text of that variable.
pub(super) fn merge(output: String, attrs: &str) -> String {
    if attrs.is_empty() {
        return output;
    }
    let (mut merged, mut done) = (String::new(), 0);
    for tag in tags_with_repeats(&output) {
        merged.extend([&output[done..tag.range.start], "<", &tag.name]);
        html::write_attributes(&mut merged, &without_repeats(&tag.attributes, attrs));
        merged.push_str(if tag.is_self_closing { "/>" } else { ">" });
        done = tag.range.end;
    }
    if done == 0 { output } else { merged + &output[done..] }
}

/// Classes and styles add up, and the caller's come last so that they win. Of others the first counts, as in a browser.
fn without_repeats(attributes: &[Attribute], attrs: &str) -> Vec<Attribute> {
    let mut element = Element::default();
    for Attribute { name, value } in attributes {
        if element.get(name).is_none() {
            element.set(name, if matches!(name.as_str(), "class" | "style") { "" } else { value });
        }
    }
    let (callers, own): (Vec<_>, Vec<_>) = attributes.iter().partition(|it| is_printed_in(attrs, it));
    for Attribute { name, value } in own.into_iter().chain(callers) {
        match name.as_str() {
            "class" => value.split_ascii_whitespace().for_each(|word| element.add_word("class", word)),
            "style" => add_style(&mut element, value),
            _ => {}
        }
    }
    element.attributes
}

fn is_printed_in(attrs: &str, attribute: &Attribute) -> bool {
    let mut printed = String::new();
    html::write_attribute(&mut printed, &attribute.name, &attribute.value);
    attrs.contains(&printed)
}

fn add_style(element: &mut Element, style: &str) {
    let before = element.get("style").unwrap_or_default().trim_end_matches([';', ' ']);
    let joined = if before.is_empty() { style.to_owned() } else { format!("{before}; {style}") };
    element.set("style", joined);
}

fn tags_with_repeats(output: &str) -> Vec<StartTag> {
    let (mut found, mut tag) = (Vec::new(), StartTag::default());
    let mut emitter = CallbackEmitter::new(|event: CallbackEvent<'_>, span: Span<usize>| -> Option<()> {
        match event {
            CallbackEvent::OpenStartTag { name } => {
                let name = String::from_utf8_lossy(name).into_owned();
                tag = StartTag { name, range: span.start..span.end, ..StartTag::default() };
            }
            CallbackEvent::AttributeName { name } => tag
                .attributes
                .push(Attribute { name: String::from_utf8_lossy(name).into(), value: "".into() }),
            CallbackEvent::AttributeValue { value } => {
                tag.attributes.last_mut()?.value = String::from_utf8_lossy(value).into()
            }
            CallbackEvent::CloseStartTag { self_closing } if has_repeats(&tag.attributes) => {
                (tag.is_self_closing, tag.range.end) = (self_closing, span.end);
                found.push(std::mem::take(&mut tag));
            }
            _ => {}
        }
        None
    });
    emitter.naively_switch_states(true);
    Tokenizer::new_with_emitter(output, emitter).for_each(drop);
    found
}

fn has_repeats(attributes: &[Attribute]) -> bool {
    let mut names: Vec<&str> = attributes.iter().map(|attribute| attribute.name.as_str()).collect();
    names.sort_unstable();
    names.windows(2).any(|pair| pair[0] == pair[1])
}

#[cfg(test)]
mod tests {
    const ATTRS: &str = r#" class="wide" style="color: blue" role="alert""#;

    fn merged(template: &str) -> String {
        super::merge(template.replace("{{ attrs }}", ATTRS), ATTRS)
    }

    #[test]
    fn the_callers_class_and_style_come_last_wherever_attrs_stands() {
        assert_eq!(
            merged("é <p CLASS=box style='color: red;' role=note title='a > \"b\"'{{ attrs }}>x</p>"),
            r#"é <p class="box wide" style="color: red; color: blue" role="note" title="a &gt; &quot;b&quot;">x</p>"#
        );
        assert_eq!(
            merged("<br{{ attrs }} class=\"box wide\"\n style=\"color: red\" />"),
            r#"<br class="box wide" style="color: red; color: blue" role="alert"/>"#
        );
    }

    #[test]
    fn other_tags_and_scripts_keep_their_bytes() {
        let template = "<b class=a><i{{ attrs }}></i></b><script>'<b class=a class=b>'</script>";
        assert_eq!(merged(template), template.replace("{{ attrs }}", ATTRS));
    }
}
