//! Finds the parts that markdown itself names: a heading with all under it, and Obsidian's `^block`.

use std::ops::Range;

use foldhash::HashMap;

use crate::markdown::dialect::split_block_id;
use crate::markdown::{self, Syntax, attribute_list};
use crate::site::slug::{anchor, anchor_by};
use crate::tree::{Form, Kind, NodeId, Tree, TreeFile};

/// Ranges by anchor or by `^id`. Of two with one name, the first counts.
///
/// They come from a parse, so nothing in a comment is a part: including it would publish it.
pub(super) struct Sections(HashMap<String, Range<usize>>);

impl Sections {
    /// The text up to `start` is front matter.
    pub fn find(file: TreeFile, start: usize, syntax: Syntax) -> Self {
        let (mut tree, mut sections) = (markdown::parse_as_typed(file, start, syntax), HashMap::default());
        for id in tree.in_order().to_vec() {
            if let Some(level) = heading_level(&tree, id) {
                let section = lines_of(&tree, id, last_under(&tree, id, level));
                for name in heading_names(&mut tree, id) {
                    sections.entry(name).or_insert(section.clone());
                }
            } else if let Some(name) = block_id(&tree, id) {
                sections.entry(format!("^{name}")).or_insert_with(|| block_named_by(&tree, id));
            }
        }
        Self(sections)
    }

    pub fn get(&self, name: &str) -> Option<Range<usize>> {
        match self.0.get(name) {
            None if !name.starts_with('^') => self.0.get(&anchor(name)).cloned(),
            found => found.cloned(),
        }
    }
}

fn heading_level(tree: &Tree, id: NodeId) -> Option<u8> {
    tree.element(id)?.heading_level()
}

/// The last node before a heading of the same level or a higher one.
fn last_under(tree: &Tree, heading: NodeId, level: u8) -> NodeId {
    let mut last = heading;
    while let Some(next) = tree.next_sibling(last)
        && heading_level(tree, next).is_none_or(|other| other > level)
    {
        last = next;
    }
    last
}

/// The id that a link to it would name, and its words as they are shown and as they are typed.
fn heading_names(tree: &mut Tree, heading: NodeId) -> [String; 3] {
    let typed = anchor(tree.source_of(heading).trim().trim_start_matches('#').trim_start());
    attribute_list::take_trailing(tree, heading);
    let shown = tree.anchor_text(heading);
    let id = match tree.element(heading).and_then(|element| element.get("id")) {
        Some(given) => given.to_owned(),
        None => anchor_by(tree.file(heading).markdown.anchor_rule(), &shown),
    };
    [id, anchor(&shown), typed]
}

/// The id that a text ends its block with.
fn block_id(tree: &Tree, text: NodeId) -> Option<&str> {
    let (_, name) = split_block_id(tree.as_text(text)?)?;
    tree.next_sibling(text).is_none_or(|next| tree.is_block(next)).then_some(name)
}

/// An id names its list item, or else its whole quote, table or paragraph. On its own, it names the block above.
fn block_named_by(tree: &Tree, text: NodeId) -> Range<usize> {
    let holds_parts = |id| match tree.kind(id) {
        Kind::Element(element) => element.is_raw,
        Kind::Component(call) => call.form != Form::Admonition,
        _ => true,
    };
    let is_whole =
        |&id: &NodeId| tree.is(id, "li") || (tree.is_block(id) && tree.parent(id).is_some_and(holds_parts));
    let block = tree.ancestors(text).find(is_whole).unwrap_or(text);
    let is_alone = tree.is(block, "p")
        && tree.only_child(block) == Some(text)
        && tree.as_text(text).and_then(split_block_id).is_some_and(|(before, _)| before.is_empty());
    match tree.previous_sibling(block) {
        Some(above) if is_alone => lines_of(tree, above, block),
        _ => lines_of(tree, block, block),
    }
}

/// Only at the top does indentation belong to a block, as it may make it code.
fn lines_of(tree: &Tree, first: NodeId, last: NodeId) -> Range<usize> {
    let text = &tree.file(first).source.text;
    let typed = &text[text.floor_char_boundary(tree.span(first).range().start)..];
    let mut before = &text[..text.len() - typed.trim_ascii_start().len()];
    if tree.parent(first) == Some(Tree::ROOT) {
        before = before.trim_end_matches([' ', '\t']);
    }
    before.len()..text.floor_char_boundary(tree.span(last).range().end).max(before.len())
}
