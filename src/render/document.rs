//! A tree that is ready to write.

use std::sync::{Arc, OnceLock};

use compact_str::CompactString;
use foldhash::HashMap;
use minijinja::Value;
use parking_lot::Mutex;

use crate::transform::title_prop_of;
use crate::tree::{NodeId, Tree};

/// A call's props in order, with the defaults filled in.
pub(super) type Props = Arc<[(CompactString, Value)]>;

/// A tree with the props of its components, shared with the templates that look around in it.
#[derive(Debug)]
pub(super) struct Document {
    pub tree: Tree,
    pub props: HashMap<NodeId, Props>,
    /// Each node's index among its parent's nodes, and how many those are.
    places: OnceLock<HashMap<NodeId, (usize, usize)>>,
    pub uids: Mutex<HashMap<NodeId, Value>>,
    /// What `node.html` has rendered, so that nested parents do not render it again and again.
    pub rendered: Mutex<HashMap<NodeId, Value>>,
}

impl Document {
    pub fn new(tree: Tree, props: HashMap<NodeId, Props>) -> Arc<Self> {
        let (places, uids, rendered) = Default::default();
        Arc::new(Self { tree, props, places, uids, rendered })
    }

    /// A node's index among its siblings, and how many those are with it.
    pub fn place(&self, id: NodeId) -> (usize, usize) {
        let tree = &self.tree;
        let places = self.places.get_or_init(|| {
            let mut places = HashMap::default();
            for parent in std::iter::once(Tree::ROOT).chain(tree.descendants(Tree::ROOT)) {
                let count = child_nodes(tree, parent).count();
                places.extend(child_nodes(tree, parent).enumerate().map(|(index, id)| (id, (index, count))));
            }
            places
        });
        places.get(&id).copied().unwrap_or((0, 1))
    }
}

/// The slot that a component's child asks for.
pub(super) fn slot_of(tree: &Tree, id: NodeId) -> Option<&str> {
    tree.component(tree.parent(id)?)?;
    tree.node(id).attribute("slot")
}

/// The children that templates see: elements and components that belong to no slot or title.
pub(super) fn child_nodes(tree: &Tree, id: NodeId) -> impl Iterator<Item = NodeId> {
    tree.children(id).filter(|&child| {
        tree.tag(child).is_some() && slot_of(tree, child).or(title_prop_of(tree, child)).is_none()
    })
}
