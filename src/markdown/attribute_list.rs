//! Attributes in braces after an element: `## Title {#id}`, and MkDocs's `[a](b){ .button }`.

use super::directive;
use crate::config::Construct;
use crate::tree::{Form, Kind, NodeId, Prop, PropValue, Tree, hast, names};

/// Moves a list at the end of a heading or paragraph onto it.
pub(crate) fn take_trailing(tree: &mut Tree, id: NodeId) -> Option<()> {
    let last = std::iter::successors(tree.last_child(id), |&child| tree.previous_sibling(child))
        .find(|&child| !tree.is_blank(child))?;
    if let Kind::Comment(comment) = tree.kind(last) {
        // Docusaurus takes an id from `<!-- #id -->`.
        let name =
            comment.trim().strip_prefix('#').filter(|name| !name.contains(char::is_whitespace))?.to_owned();
        tree.element_mut(id)?.set("id", name);
        tree.detach(last);
        return Some(());
    }
    let text = tree.as_text(last)?.trim_end();
    let start = text.ends_with('}').then(|| text.rfind('{'))??;
    let props = read(tree, last, &text[start..]).filter(|(_, length)| start + length == text.len())?.0;
    let kept = text[..start].trim_end().len();
    if let Kind::Text(text) = tree.kind_mut(last) {
        text.truncate(kept);
    }
    apply(tree, id, props)
}

/// Moves a list at the start of a text onto the element just before it.
pub(crate) fn take_leading(tree: &mut Tree, text_id: NodeId) -> Option<()> {
    let takes_list = |&before: &NodeId| {
        tree.element(before).is_some()
            || tree.component(before).is_some_and(|call| call.form == Form::Dialect)
    };
    let element = tree.previous_sibling(text_id).filter(takes_list)?;
    let (props, length) = read(tree, text_id, tree.as_text(text_id)?)?;
    if let Kind::Text(text) = tree.kind_mut(text_id) {
        *text = text[length..].into();
    }
    apply(tree, element, props)
}

/// Reads the list that `text` starts with. Words in braces, like `{a, b}`, are left as text.
fn read(tree: &Tree, id: NodeId, text: &str) -> Option<(Vec<Prop>, usize)> {
    let (props, length) = directive::attributes(text, 0, 0)?;
    let takes_pairs =
        [Construct::AttributeLists, Construct::Kramdown].iter().any(|&it| tree.file(id).markdown.has(it))
            && text[..length].contains('=');
    let is_list = takes_pairs || text[1..].trim_start_matches([':', ' ']).starts_with(['#', '.']);
    let is_empty = |prop: &Prop| matches!(&prop.value, PropValue::Literal(value) if value.as_str().is_some_and(|text| text.trim().is_empty()));
    (is_list && !props.iter().any(is_empty)).then_some((props, length))
}

pub(super) fn apply(tree: &mut Tree, id: NodeId, props: Vec<Prop>) -> Option<()> {
    let span = tree.span(id);
    if let Kind::Component(call) = tree.kind_mut(id) {
        let passed = props.into_iter().filter(|prop| matches!(prop.name.as_str(), "class" | "id"));
        call.props.extend(passed.map(|prop| Prop { span, ..prop }));
        return Some(());
    }
    let element = tree.element_mut(id)?;
    for Prop { name, value, .. } in props {
        if let PropValue::Literal(value) = value
            && names::is_well_formed(&name)
            && let Some(value) = hast::attribute_value(&name, &value)
        {
            element.set(&name.to_ascii_lowercase(), value);
        }
    }
    Some(())
}
