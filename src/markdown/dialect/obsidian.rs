//! Obsidian. Its marks, callouts and comments in text are read by the scanner.

use super::block::Block;
use crate::tree::{Element, Kind, NodeId, Span, Tree};

/// A comment that starts its line.
pub(super) fn block(rest: &str, _: &str, _: Span) -> Option<Block> {
    let length = rest.strip_prefix("%%")?.find("%%")? + 4;
    rest[length..]
        .lines()
        .next()
        .unwrap_or_default()
        .trim()
        .is_empty()
        .then_some(Block::Dropped { length, warning: None })
}

pub(super) fn lower(tree: &mut Tree, top: NodeId) {
    for id in tree.descendants(top).collect::<Vec<_>>() {
        if tree.is(id, "img") {
            take_size(tree, id);
        } else if tree.is(id, "p") || tree.is(id, "li") {
            take_block_id(tree, id);
        }
    }
}

/// Makes a footnote of each `^[text]`.
pub(super) fn lower_footnotes(tree: &mut Tree, top: NodeId) {
    for id in tree.descendants(top).filter(|&id| tree.is(id, super::inline::FOOTNOTE)).collect::<Vec<_>>() {
        // No label that is typed can have a bracket.
        let (span, label) = (tree.span(id), format!("[{}", tree.span(id).range().start));
        let definition = tree.push(top, Kind::FootnoteDefinition(label.clone()), span);
        let paragraph = tree.push(definition, Element::new("p"), span);
        tree.move_children(id, paragraph);
        *tree.kind_mut(id) = Kind::FootnoteUse(label);
    }
}

/// Reads `100` or `100x50` as a width and a height.
pub(crate) fn image_size(text: &str) -> Option<(u32, Option<u32>)> {
    match text.trim().split_once('x') {
        Some((width, height)) => Some((width.parse().ok()?, Some(height.parse().ok()?))),
        None => Some((text.trim().parse().ok()?, None)),
    }
}

/// `![alt|100x50](a.png)`
fn take_size(tree: &mut Tree, id: NodeId) -> Option<()> {
    let image = tree.element_mut(id)?;
    let alt = image.get("alt")?.to_owned();
    let (text, size) = alt.rsplit_once('|').unwrap_or(("", &alt));
    let (width, height) = image_size(size)?;
    image.set("alt", text);
    image.set("width", width.to_string());
    image.set("height", height?.to_string());
    Some(())
}

/// The text before the `^id` that it ends in, and the id without its sign.
pub(crate) fn split_block_id(text: &str) -> Option<(&str, &str)> {
    let (before, name) = text.trim_end().rsplit_once('^')?;
    let is_name = !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
    is_name.then_some((before, name))
}

/// `Text ^id` names its block. On a line of its own, `^id` names the block above.
fn take_block_id(tree: &mut Tree, id: NodeId) -> Option<()> {
    let last = tree.children(id).take_while(|&child| !tree.is_block(child)).last()?;
    let (before, name) = split_block_id(tree.as_text(last)?)?;
    let is_alone = before.is_empty() && tree.first_child(id) == Some(last);
    if !is_alone && !before.ends_with(char::is_whitespace) {
        return None;
    }
    let (kept, name) = (Kind::text(before.trim_end()), format!("^{name}"));
    *tree.kind_mut(last) = kept;
    let above = tree
        .previous_sibling(id)
        .filter(|&above| is_alone && tree.element(above).is_some_and(|block| block.get("id").is_none()));
    if above.is_some() {
        tree.detach(id);
    }
    tree.element_mut(above.unwrap_or(id))?.set("id", name);
    Some(())
}
