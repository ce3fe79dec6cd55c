//! Finds the parts that markdown itself names: a heading with all under it, and Obsidian's `^block`.

use std::ops::Range;

use foldhash::HashMap;

use crate::markdown::dialect::BlockId;
use crate::markdown::{self, Syntax, attribute_list};
use crate::site::slug::{anchor, anchor_by};
use crate::tree::{BodySource, Form, Kind, NodeId, Tree, TreeFile};

/// Of two parts with one name, the first counts.
///
/// They come from a parse, so nothing in a comment is a part: including it would publish it.
#[derive(Default)]
pub(super) struct Sections {
    /// By what a link would name: a heading's id, or `^id`.
    by_id: HashMap<String, Range<usize>>,
    /// By the anchor of a heading's words, both as they are typed and as they are shown.
    by_words: HashMap<String, Range<usize>>,
}

impl Sections {
    /// The text up to `start` is front matter.
    pub fn find(file: TreeFile, start: usize, syntax: Syntax) -> Self {
        let (mut tree, mut sections) = (markdown::parse_as_typed(file, start, syntax), Self::default());
        // The walk goes backwards. For each container and level, this is where a section would end.
        let mut ends = HashMap::<NodeId, [usize; 6]>::default();
        for id in tree.in_order().to_vec().into_iter().rev() {
            let Some(element) = tree.element(id) else { continue };
            if let Some(level) = element.heading_level().filter(|_| !element.is_raw) {
                let (container, start) = (container_of(&tree, id), start_of(&tree, id));
                let ends = ends.entry(container).or_insert_with(|| [end_inside(&tree, container); 6]);
                let ends = &mut ends[usize::from(level) - 1..];
                sections.add_heading(&mut tree, id, start..ends[0]);
                ends.fill(start);
            } else if let Some(found) = BlockId::of(&tree, id) {
                let first = if found.is_alone && element.name == "p" {
                    block_above(&tree, id)
                } else {
                    whole_of(&tree, id)
                };
                let end = tree.span(first).to(tree.span(id)).range().end;
                sections.by_id.insert(found.id, start_of(&tree, first)..end);
            }
        }
        sections
    }

    pub fn get(&self, name: &str) -> Option<Range<usize>> {
        match self.by_id.get(name) {
            None if !name.starts_with('^') => self.by_words.get(&anchor(name)).cloned(),
            found => found.cloned(),
        }
    }

    fn add_heading(&mut self, tree: &mut Tree, heading: NodeId, section: Range<usize>) {
        attribute_list::take_trailing(tree, heading);
        let (typed, shown) = (tree.source_of(heading).trim().trim_matches('#'), tree.anchor_text(heading));
        for words in [typed.trim(), &shown] {
            self.by_words.insert(anchor(words), section.clone());
        }
        let id = match tree.element(heading).and_then(|element| element.get("id")) {
            Some(given) => given.to_owned(),
            None => anchor_by(tree.file(heading).markdown.anchor_rule(), &shown),
        };
        self.by_id.insert(id, section);
    }
}

/// The item, quote or component that a section cannot reach out of. HTML is none, since it may be left open.
fn container_of(tree: &Tree, heading: NodeId) -> NodeId {
    let is_container = |&id: &NodeId| tree.element(id).is_none_or(|element| !element.is_raw);
    tree.ancestors(heading).find(is_container).unwrap_or(Tree::ROOT)
}

fn end_inside(tree: &Tree, container: NodeId) -> usize {
    match tree.component(container).map(|call| &call.body) {
        Some(BodySource::InFile { span, .. }) => span.range().end,
        _ if container == Tree::ROOT => tree.files[0].source.text.len(),
        _ => tree.span(container).range().end,
    }
}

/// Indentation belongs to a block only at the top, where it may make it code. Further in, it is the container's.
fn start_of(tree: &Tree, block: NodeId) -> usize {
    let (text, typed) = (&tree.files[0].source.text, tree.source_of(block));
    let first_sign = tree.span(block).range().start + typed.len() - typed.trim_ascii_start().len();
    match text.get(..first_sign) {
        Some(before) if tree.parent(block) == Some(Tree::ROOT) => before.trim_end_matches([' ', '\t']).len(),
        _ => first_sign,
    }
}

fn block_above(tree: &Tree, block: NodeId) -> NodeId {
    let mut above = std::iter::successors(tree.previous_sibling(block), |&id| tree.previous_sibling(id));
    above.find(|&id| tree.is_shown(id)).unwrap_or(block)
}

/// An id in a quote, a callout or a table names all of it, and one in an item's first paragraph names the item.
fn whole_of(tree: &Tree, mut block: NodeId) -> NodeId {
    while let Some(parent) = tree.parent(block) {
        let is_whole = match tree.kind(parent) {
            Kind::Element(item) if item.name == "li" => {
                tree.is(block, "p") && tree.first_child(parent) == Some(block)
            }
            Kind::Element(element) => {
                matches!(&*element.name, "blockquote" | "table" | "thead" | "tbody" | "tr")
            }
            Kind::Component(call) => call.form == Form::Admonition,
            _ => false,
        };
        if !is_whole {
            break;
        }
        block = parent;
    }
    block
}
