//! Settles what each component call is: known or unknown, in its place or in a slot.

use super::{Context, Findings};
use crate::config::Config;
use crate::images::is_image;
use crate::markdown::{callout_loses_words, callout_named, unknown_tag};
use crate::tree::{Component, Element, Form, Kind, NodeId, Tree};
use crate::url;

/// The class of what names a part of a missing component.
const LABEL: &str = "mq-label";

/// Reports the calls that name no component, and leaves their text in their place.
pub(super) fn lower_unknown(tree: &mut Tree, context: &Context, findings: &mut Findings) {
    for id in tree.select(|kind| matches!(kind, Kind::Component(_))) {
        let Kind::Component(call) = tree.kind_mut(id) else { continue };
        if let Some(known) = context.mapping.vocabulary.get(&call.name) {
            call.name.clone_from(&known.name);
            continue;
        }
        let call = (**call).clone();
        if call.is_hidden() && !context.mapping.has_fallback {
            findings.report(unknown_tag(&call.name, &context.mapping.vocabulary), tree, id);
            tree.detach(id);
            continue;
        }
        if call.form == Form::Admonition {
            let class = format!("callout {}", call.text_prop("type").unwrap_or_default());
            *tree.kind_mut(id) = Element::new("aside").with("class", class).into();
            add_title(tree, id, &call, Element::new("p").with("class", "callout-title"));
            continue;
        }
        let (mapping, is_lenient) = (context.mapping, context.config.settings.lenient);
        let can_stand_in =
            |name| !mapping.has_fallback && call.is_block && mapping.vocabulary.get(name).is_some();
        let may_be_callout = call.form == Form::Tag && can_stand_in("Callout");
        let callout = if may_be_callout { callout_named(&call, tree.span(id)) } else { None };
        if callout.is_none() || !is_lenient || callout_loses_words(&call, tree.first_child(id).is_some()) {
            findings.report(unknown_tag(&call.name, &mapping.vocabulary), tree, id);
        }
        if let Some(callout) = callout {
            *tree.kind_mut(id) = callout.into();
        } else if !mapping.has_fallback {
            render_in_place(tree, id, &call, context.config);
            let caption =
                call.props.iter().find(|prop| prop.name == "caption" && call.text_prop("caption").is_some());
            if is_lenient
                && can_stand_in("Figure")
                && let Some(caption) = caption
            {
                *tree.kind_mut(id) = Component::new("Figure", vec![caption.clone()], true).into();
            }
        }
    }
    for id in tree.select(|kind| matches!(kind, Kind::Component(call) if call.name == "Fragment" && call.text_prop("slot").is_none())) {
        tree.dissolve(id);
    }
}

/// In pages that were written for another tool, a tag's title, its image and the names of its slots are shown too.
fn render_in_place(tree: &mut Tree, id: NodeId, call: &Component, config: &Config) {
    let is_lenient = config.settings.lenient;
    let names_slots = call.is_block && (is_lenient || (config.has_no_file && config.plan.is_some()));
    if call.is_block && tree.first_child(id).is_some() && !tree.children(id).any(|child| tree.is_block(child))
    {
        let paragraph = tree.create(Element::new("p"), tree.span(id));
        tree.move_children(id, paragraph);
        tree.move_into(id, paragraph);
    }
    if call.form != Form::Tag {
        add_title(tree, id, call, Element::new("p"));
    } else if is_lenient && call.is_block {
        add_title(tree, id, call, Element::new("p").with("class", LABEL));
    }
    if let Some(src) = call.text_prop("src").filter(|src| is_lenient && is_image(src)) {
        let image = Element::new("img")
            .with("src", url::encode(src))
            .with("alt", call.text_prop("alt").unwrap_or_default());
        tree.push(id, image, tree.span(id));
    }
    for child in tree.children(id).collect::<Vec<_>>() {
        let slot = tree
            .component(child)
            .and_then(|inner| inner.text_prop("slot"))
            .or(tree.node(child).attribute("slot"));
        if names_slots && let Some(name) = slot.map(str::to_owned) {
            let label = tree.create_before(child, Element::new("p").with("class", LABEL), tree.span(child));
            tree.append_text(label, &name);
        }
        match tree.kind_mut(child) {
            Kind::Component(inner) => inner.props.retain(|prop| prop.name != "slot"),
            Kind::Element(inner) => inner.remove("slot"),
            _ => {}
        }
    }
    let slot = call.props.iter().filter(|prop| prop.name == "slot").cloned().collect();
    *tree.kind_mut(id) = Component::new("Fragment", slot, call.is_block).into();
}

/// A directive's label is the author's text too.
fn add_title(tree: &mut Tree, id: NodeId, call: &Component, element: Element) {
    if let Some(text) =
        ["title", "label", "summary", "file-name", "filename"].iter().find_map(|name| call.text_prop(name))
    {
        let title = tree.push(id, element, tree.span(id));
        tree.append_text(title, text.trim_matches('*'));
        if let Some(first) = tree.first_child(id).filter(|&first| first != title) {
            tree.move_before(first, title);
        }
    }
}

/// Lifts tags with `slot` out of the paragraph that markdown put around them.
pub(super) fn run(tree: &mut Tree, _: &Context, _: &mut Findings) {
    let has_slot = |kind: &Kind| match kind {
        Kind::Component(call) => call.text_prop("slot").is_some(),
        Kind::Element(element) => element.get("slot").is_some(),
        _ => false,
    };
    for id in tree.select(has_slot) {
        let in_call = |&paragraph: &NodeId| {
            tree.is(paragraph, "p")
                && tree.parent(paragraph).is_some_and(|around| tree.component(around).is_some())
        };
        if let Some(paragraph) = tree.parent(id).filter(in_call) {
            tree.move_before(paragraph, id);
            if tree.children(paragraph).all(|child| tree.is_blank(child)) {
                tree.detach(paragraph);
            }
        }
    }
}
