//! kramdown's attribute lists, which stand on a line of their own before or after their block.

use super::block::{Block, call, leaf};
use crate::markdown::{attribute_list, directive};
use crate::tree::{Component, Kind, NodeId, Prop, Span, Tree};

/// A call that no tag can spell. It holds a list until the blocks around it are known.
const LIST: &str = "#attributes";
/// A comment ends at whichever comes first.
pub(in crate::markdown) const COMMENT_CLOSERS: [&str; 2] = ["{:/comment}", "{:/}"];

pub(super) fn block(rest: &str, line: &str, span: Span) -> Option<Block> {
    let inside = line.strip_prefix("{:")?.strip_suffix('}')?;
    if inside.starts_with(":comment") {
        let end = COMMENT_CLOSERS.iter().filter_map(|end| Some(rest.find(end)? + end.len())).min();
        return Some(Block::Dropped { length: end.unwrap_or(line.len()), warning: None });
    }
    let holds_text = inside.starts_with(":nomarkdown") && inside.contains("{:/");
    if inside.starts_with([':', '/']) && !holds_text {
        return Some(Block::Dropped { length: line.len(), warning: None });
    }
    let (props, length) = directive::attributes(line, 0, 0)?;
    let props = props.into_iter().map(|prop| Prop { span, ..prop }).collect();
    if length == line.len() { leaf(call(LIST, props), line) } else { None }
}

pub(super) fn lower(tree: &mut Tree, top: NodeId) {
    for id in tree.descendants(top).collect::<Vec<_>>() {
        if tree.as_text(id).is_some_and(|text| text.starts_with("{:")) {
            attribute_list::take_leading(tree, id);
        }
        let Some(list) = tree.component(id).filter(|call| call.name == LIST).cloned() else { continue };
        if let Some(block) = owner(tree, id) {
            apply(tree, block, list);
        }
        tree.detach(id);
    }
}

/// The block above if no blank line is between them, and else the one below.
fn owner(tree: &Tree, list: NodeId) -> Option<NodeId> {
    let before = &tree.file(list).source.text[..tree.span(list).range().start];
    let line_above = before.rsplit('\n').nth(1).unwrap_or_default();
    if line_above.trim().is_empty() {
        return tree.next_sibling(list);
    }
    let mut above = std::iter::successors(tree.previous_sibling(list), |&id| tree.previous_sibling(id));
    above.find(|&id| !tree.is_blank(id))
}

fn apply(tree: &mut Tree, block: NodeId, list: Component) {
    let span = tree.span(block);
    if list.props.iter().any(|prop| prop.name == "toc") {
        return tree.replace(block, call("Toc", Vec::new()).into());
    }
    if let Kind::Code(code) = tree.kind_mut(block) {
        code.fence.title =
            list.text_prop("file").or(list.text_prop("title")).map(str::to_owned).or(code.fence.title.take());
        return;
    }
    // Themes make callouts of such classes: `.note`, `.prompt-tip`, `.notice--warning`.
    let mut words = list.text_prop("class").unwrap_or_default().split([' ', '-']);
    match words.rfind(|word| directive::ADMONITIONS.contains(word)) {
        Some(kind) if tree.is(block, "blockquote") => {
            *tree.kind_mut(block) = directive::admonition(kind, Vec::new(), span).into()
        }
        Some(kind) if tree.is(block, "p") => {
            let callout = tree.create_before(block, directive::admonition(kind, Vec::new(), span), span);
            tree.move_into(callout, block);
        }
        _ => _ = attribute_list::apply(tree, block, list.props),
    }
}
