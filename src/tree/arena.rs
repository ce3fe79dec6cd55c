//! Nodes in one vector, linked by index, so that no walk or drop needs recursion.

use std::num::NonZeroU32;
use std::sync::{Arc, OnceLock};

use super::node::{Component, Element, Kind, Span, Statement};
use crate::config::Markdown;
use crate::diagnostic::{Location, SourceText};

/// Names a node of a [`Tree`]. It is only meaningful in the tree that gave it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct NodeId(NonZeroU32);

impl NodeId {
    fn index(self) -> usize {
        self.0.get() as usize - 1
    }
}

#[derive(Clone, Debug)]
struct Node {
    kind: Kind,
    span: Span,
    parent: Option<NodeId>,
    first_child: Option<NodeId>,
    last_child: Option<NodeId>,
    previous: Option<NodeId>,
    next: Option<NodeId>,
}

/// A file that gave the tree some nodes, and the settings that hold for them.
#[derive(Clone, Debug)]
pub(crate) struct TreeFile {
    pub source: Arc<SourceText>,
    pub markdown: Arc<Markdown>,
}

/// A parsed document: text, HTML elements and component calls.
#[derive(Clone, Debug)]
pub struct Tree {
    nodes: Vec<Node>,
    /// The nodes under the root in document order, from when that is asked for until one is added or moved.
    order: OnceLock<Vec<NodeId>>,
    /// The page first, then each file that it includes.
    pub(crate) files: Vec<TreeFile>,
    /// Each with the index of its file. As in JavaScript, it does not matter where in it they stand.
    pub(crate) statements: Vec<(u32, Statement)>,
}

impl Tree {
    pub(crate) const ROOT: NodeId = NodeId(NonZeroU32::MIN);

    pub(crate) fn new(file: TreeFile) -> Self {
        let length = file.source.text.len();
        let mut tree = Self {
            nodes: Vec::with_capacity(16 + length.min(1 << 20) / 24),
            order: OnceLock::new(),
            files: vec![file],
            statements: Vec::new(),
        };
        tree.create(Kind::Root, Span::new(0, 0..length));
        tree
    }

    pub(crate) fn add_file(&mut self, file: TreeFile) -> u32 {
        self.files.push(file);
        self.files.len() as u32 - 1
    }

    /// The file that a node came from.
    pub(crate) fn file(&self, id: NodeId) -> &TreeFile {
        &self.files[self.span(id).file as usize]
    }

    pub(crate) fn locate(&self, span: Span) -> Location {
        self.files[span.file as usize].source.at(span.range())
    }

    pub(crate) fn location(&self, id: NodeId) -> Location {
        self.locate(self.span(id))
    }

    fn at(&self, id: NodeId) -> &Node {
        &self.nodes[id.index()]
    }

    fn at_mut(&mut self, id: NodeId) -> &mut Node {
        &mut self.nodes[id.index()]
    }

    pub(crate) fn kind(&self, id: NodeId) -> &Kind {
        &self.at(id).kind
    }

    pub(crate) fn kind_mut(&mut self, id: NodeId) -> &mut Kind {
        &mut self.at_mut(id).kind
    }

    pub(crate) fn span(&self, id: NodeId) -> Span {
        self.at(id).span
    }

    pub(crate) fn extend_span(&mut self, id: NodeId, last: Span) {
        self.at_mut(id).span = self.span(id).to(last);
    }

    pub(crate) fn element(&self, id: NodeId) -> Option<&Element> {
        match self.kind(id) {
            Kind::Element(element) => Some(element),
            _ => None,
        }
    }

    pub(crate) fn element_mut(&mut self, id: NodeId) -> Option<&mut Element> {
        match self.kind_mut(id) {
            Kind::Element(element) => Some(element),
            _ => None,
        }
    }

    pub(crate) fn component(&self, id: NodeId) -> Option<&Component> {
        match self.kind(id) {
            Kind::Component(component) => Some(component),
            _ => None,
        }
    }

    pub(crate) fn as_text(&self, id: NodeId) -> Option<&str> {
        match self.kind(id) {
            Kind::Text(text) => Some(text),
            _ => None,
        }
    }

    /// Whether the node is an element with this name.
    pub(crate) fn is(&self, id: NodeId, name: &str) -> bool {
        self.element(id).is_some_and(|element| element.name == name)
    }

    pub(crate) fn parent(&self, id: NodeId) -> Option<NodeId> {
        self.at(id).parent
    }

    pub(crate) fn first_child(&self, id: NodeId) -> Option<NodeId> {
        self.at(id).first_child
    }

    pub(crate) fn last_child(&self, id: NodeId) -> Option<NodeId> {
        self.at(id).last_child
    }

    pub(crate) fn next_sibling(&self, id: NodeId) -> Option<NodeId> {
        self.at(id).next
    }

    pub(crate) fn previous_sibling(&self, id: NodeId) -> Option<NodeId> {
        self.at(id).previous
    }

    pub(crate) fn children(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(self.first_child(id), |&child| self.next_sibling(child))
    }

    /// The nodes around this one, from the nearest outwards.
    pub(crate) fn ancestors(&self, id: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(self.parent(id), |&ancestor| self.parent(ancestor))
    }

    /// The node after `id` in document order, inside `top`. With `enter` false, its children are passed over.
    pub(crate) fn following(&self, id: NodeId, top: NodeId, enter: bool) -> Option<NodeId> {
        if enter && let Some(child) = self.first_child(id) {
            return Some(child);
        }
        let mut at = id;
        while at != top {
            match self.next_sibling(at) {
                Some(next) => return Some(next),
                None => at = self.parent(at)?,
            }
        }
        None
    }

    /// Every node under `top`, in document order.
    pub(crate) fn descendants(&self, top: NodeId) -> impl Iterator<Item = NodeId> {
        std::iter::successors(self.first_child(top), move |&id| self.following(id, top, true))
    }

    /// Every node under the root, in document order. It is quicker than a walk, and most passes move nothing.
    pub(crate) fn in_order(&self) -> &[NodeId] {
        self.order.get_or_init(|| {
            let mut order = Vec::with_capacity(self.nodes.len());
            order.extend(self.descendants(Self::ROOT));
            order
        })
    }

    /// The nodes of a kind, in document order, collected so that the tree can be changed meanwhile.
    pub(crate) fn select(&self, wanted: impl Fn(&Kind) -> bool) -> Vec<NodeId> {
        // Most passes find one node or none, which a straight run over the vector shows fastest.
        let mut found = self.nodes.iter().enumerate().skip(1).filter(|(_, node)| wanted(&node.kind));
        match (found.next(), found.next()) {
            (None, _) => Vec::new(),
            (Some((index, _)), None) => {
                let only = NodeId(NonZeroU32::MIN.saturating_add(index as u32));
                self.ancestors(only).filter(|&above| above == Self::ROOT).map(|_| only).collect()
            }
            _ => self.in_order().iter().copied().filter(|&id| wanted(self.kind(id))).collect(),
        }
    }

    pub(crate) fn select_elements(&self, wanted: impl Fn(&Element) -> bool) -> Vec<NodeId> {
        self.select(|kind| matches!(kind, Kind::Element(element) if wanted(element)))
    }

    /// Makes a node that has no parent yet.
    #[inline]
    pub(crate) fn create(&mut self, kind: impl Into<Kind>, span: Span) -> NodeId {
        let id = NodeId(NonZeroU32::MIN.saturating_add(self.nodes.len() as u32));
        self.nodes.push(Node {
            kind: kind.into(),
            span,
            parent: None,
            first_child: None,
            last_child: None,
            previous: None,
            next: None,
        });
        id
    }

    /// Makes a node as the last child of `parent`.
    #[inline]
    pub(crate) fn push(&mut self, parent: NodeId, kind: impl Into<Kind>, span: Span) -> NodeId {
        let id = self.create(kind, span);
        self.link(id, parent, self.last_child(parent), None);
        id
    }

    /// Adds text to `parent`, joined to any text that it ends with.
    pub(crate) fn push_text(&mut self, parent: NodeId, text: &str, span: Span) {
        if let Some(last) = self.last_child(parent)
            && let Kind::Text(existing) = self.kind_mut(last)
        {
            existing.push_str(text);
            self.extend_span(last, span);
        } else if !text.is_empty() {
            self.push(parent, Kind::text(text), span);
        }
    }

    /// Moves `id` to the end of `parent`.
    pub(crate) fn move_into(&mut self, parent: NodeId, id: NodeId) {
        self.detach(id);
        self.link(id, parent, self.last_child(parent), None);
    }

    /// Moves `id` to just before `sibling`.
    pub(crate) fn move_before(&mut self, sibling: NodeId, id: NodeId) {
        if let Some(parent) = self.parent(sibling) {
            self.detach(id);
            self.link(id, parent, self.previous_sibling(sibling), Some(sibling));
        }
    }

    /// Makes a node just before `sibling`.
    pub(crate) fn create_before(&mut self, sibling: NodeId, kind: impl Into<Kind>, span: Span) -> NodeId {
        let id = self.create(kind, span);
        self.move_before(sibling, id);
        id
    }

    pub(crate) fn move_children(&mut self, from: NodeId, to: NodeId) {
        while let Some(child) = self.first_child(from) {
            self.move_into(to, child);
        }
    }

    /// Puts a node's children in its place.
    pub(crate) fn dissolve(&mut self, id: NodeId) {
        while self.parent(id).is_some()
            && let Some(child) = self.first_child(id)
        {
            self.move_before(id, child);
        }
        self.detach(id);
    }

    /// Takes a node, with all under it, out of the document.
    pub(crate) fn detach(&mut self, id: NodeId) {
        let node = self.at_mut(id);
        let (Some(parent), previous, next) = (node.parent.take(), node.previous.take(), node.next.take())
        else {
            return;
        };
        self.join(parent, previous, next);
    }

    fn link(&mut self, id: NodeId, parent: NodeId, previous: Option<NodeId>, next: Option<NodeId>) {
        self.at_mut(id).parent = Some(parent);
        self.join(parent, previous, Some(id));
        self.join(parent, Some(id), next);
    }

    /// Makes two children of `parent` neighbours, where `None` is either end.
    fn join(&mut self, parent: NodeId, left: Option<NodeId>, right: Option<NodeId>) {
        if self.order.get().is_some() {
            self.order = OnceLock::new();
        }
        match left {
            Some(left) => self.at_mut(left).next = right,
            None => self.at_mut(parent).first_child = right,
        }
        match right {
            Some(right) => self.at_mut(right).previous = left,
            None => self.at_mut(parent).last_child = left,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagnostic::SourceText;

    #[test]
    fn a_node_under_a_detached_one_is_not_selected() {
        let mut tree = Tree::new(TreeFile { source: SourceText::new("", ""), markdown: Default::default() });
        let outer = tree.push(Tree::ROOT, Element::new("p"), Span::default());
        let inner = tree.push(outer, Element::new("a"), Span::default());
        assert_eq!(tree.select_elements(|element| element.name == "a"), [inner]);
        tree.detach(outer);
        assert_eq!(tree.select_elements(|element| element.name == "a"), []);
    }

    #[test]
    fn the_order_follows_every_move() {
        let mut tree = Tree::new(TreeFile { source: SourceText::new("", ""), markdown: Default::default() });
        let [a, b] = ["a", "b"].map(|name| tree.push(Tree::ROOT, Element::new(name), Span::default()));
        assert_eq!(tree.in_order(), [a, b]);
        tree.move_before(a, b);
        assert_eq!(tree.in_order(), [b, a]);
        let c = tree.push(b, Element::new("c"), Span::default());
        assert_eq!(tree.in_order(), [b, c, a]);
        tree.detach(b);
        assert_eq!(tree.in_order(), [a]);
    }
}
