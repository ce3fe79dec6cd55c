//! Replaces emoji codes in prose.

use std::borrow::Cow;

use super::{Context, Findings};
use crate::markdown::emoji::replace_codes;
use crate::tree::{Kind, NodeId, Tree, TreeFile};

fn has_codes(kind: &Kind) -> bool {
    matches!(kind, Kind::Text(text) if matches!(replace_codes(text), Cow::Owned(_)))
}

/// Headings keep their codes until their ids have been made from them.
pub(super) fn outside_headings(tree: &mut Tree, _: &Context, _: &mut Findings) {
    for id in tree.select(has_codes) {
        if !tree
            .ancestors(id)
            .filter_map(|around| tree.element(around))
            .any(|around| around.heading_level().is_some())
        {
            replace(tree, id);
        }
    }
}

/// For what was a heading and has been renamed or unwrapped since.
pub(super) fn in_former_headings(tree: &mut Tree, context: &Context, _: &mut Findings) {
    let is_reshaped = |file: &TreeFile| file.markdown.unwrap_disallowed;
    if !context.config.settings.elements.is_empty() || tree.files.iter().any(is_reshaped) {
        under(tree, Tree::ROOT);
    }
}

/// Replaces the codes under one node.
pub(super) fn under(tree: &mut Tree, top: NodeId) {
    for id in tree.descendants(top).filter(|&id| has_codes(tree.kind(id))).collect::<Vec<_>>() {
        replace(tree, id);
    }
}

fn replace(tree: &mut Tree, id: NodeId) {
    let text = tree.as_text(id).unwrap_or_default();
    let is_address = text.contains("://") && tree.parent(id).is_some_and(|parent| tree.is(parent, "a"));
    if !is_address && !tree.is_in_literal(id) {
        *tree.kind_mut(id) = Kind::text(replace_codes(text));
    }
}
