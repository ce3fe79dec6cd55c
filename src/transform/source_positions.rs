//! Writes `data-sourcepos` on elements, for tools that follow a page back to its source.

use super::{Context, Findings};
use crate::tree::{Attribute, Kind, NodeId, Tree};

pub(super) fn run(tree: &mut Tree, _: &Context, _: &mut Findings) {
    if !tree.files[0].markdown.source_positions {
        return;
    }
    for id in tree.select(|kind| {
        matches!(kind, Kind::Code(_)) || matches!(kind, Kind::Element(element) if element.role.is_none())
    }) {
        match (source_position(tree, id), tree.kind_mut(id)) {
            (Some(position), Kind::Element(element)) => element.set("data-sourcepos", position),
            (Some(position), Kind::Code(block)) => {
                block.attributes.push(Attribute { name: "data-sourcepos".into(), value: position.into() })
            }
            _ => {}
        }
    }
}

/// `line:column-line:column`, where the end is just past the node. Only the page's own nodes have one.
pub(crate) fn source_position(tree: &Tree, id: NodeId) -> Option<String> {
    let file = tree.file(id);
    (tree.span(id).file == 0 && file.markdown.source_positions).then(|| {
        let range = tree.span(id).range();
        let (start, end) = (file.source.position(range.start), file.source.position(range.end));
        format!("{}:{}-{}:{}", start.line, start.column, end.line, end.column)
    })
}
