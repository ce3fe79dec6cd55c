//! Removes the elements that the settings, or a library user's filter, do not want.

use super::{Context, Findings};
use crate::tree::{Kind, NodeId, Tree};

pub(super) fn run(tree: &mut Tree, context: &Context, _: &mut Findings) {
    let has_list = tree
        .files
        .iter()
        .any(|file| file.markdown.allowed_elements.is_some() || file.markdown.disallowed_elements.is_some());
    let filter = context.extensions.element_filter.as_ref();
    if !has_list && filter.is_none() {
        return;
    }
    let is_element = |id| tree.tag(id).is_some() && tree.component(id).is_none();
    let mut unwanted = Vec::new();
    for parent in std::iter::once(Tree::ROOT).chain(tree.descendants(Tree::ROOT)) {
        for (index, id) in tree.children(parent).enumerate().filter(|&(_, id)| is_element(id)) {
            if !is_listed(tree, id)
                || filter.is_some_and(|keeps| !keeps(tree.node(id), index, tree.node(parent)))
            {
                unwanted.push(id);
            }
        }
    }
    for id in unwanted {
        match tree.kind(id) {
            _ if !tree.file(id).markdown.unwrap_disallowed || tree.is_hidden(id) => tree.detach(id),
            Kind::Code(_) | Kind::Math(_) => tree.replace_with_text(id, &tree.text_of(id)),
            _ => tree.dissolve(id),
        }
    }
}

fn is_listed(tree: &Tree, id: NodeId) -> bool {
    let settings = &tree.file(id).markdown;
    let holds = |names: &Vec<String>| names.iter().any(|name| tree.tag(id) == Some(name));
    settings.allowed_elements.as_ref().is_none_or(holds)
        && !settings.disallowed_elements.as_ref().is_some_and(holds)
}
