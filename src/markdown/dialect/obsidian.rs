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

/// `Text ^id` names its block. On a line of its own, `^id` names the block above.
pub(crate) struct BlockId {
    /// With its sign.
    pub id: String,
    pub is_alone: bool,
    /// The node that ends in it, and how many bytes of that are text.
    text: (NodeId, usize),
}

impl BlockId {
    pub fn of(tree: &Tree, block: NodeId) -> Option<Self> {
        let last = tree.children(block).take_while(|&child| !tree.is_block(child)).last()?;
        let (before, name) = tree.as_text(last)?.trim_end().rsplit_once('^')?;
        let is_name =
            !name.is_empty() && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-');
        let is_alone = before.is_empty() && tree.first_child(block) == Some(last);
        if !tree.is_block(block) || !is_name || !(is_alone || before.ends_with(char::is_whitespace)) {
            return None;
        }
        Some(Self { id: format!("^{name}"), is_alone, text: (last, before.trim_end().len()) })
    }
}

fn take_block_id(tree: &mut Tree, block: NodeId) -> Option<()> {
    let BlockId { id, is_alone, text: (last, kept) } = BlockId::of(tree, block)?;
    if let Kind::Text(text) = tree.kind_mut(last) {
        text.truncate(kept);
    }
    let above = tree
        .previous_sibling(block)
        .filter(|&above| is_alone && tree.element(above).is_some_and(|other| other.get("id").is_none()));
    if above.is_some() {
        tree.detach(block);
    }
    tree.element_mut(above.unwrap_or(block))?.set("id", id);
    Some(())
}
