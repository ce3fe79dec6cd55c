//! `node`: a template's view of its own place in the tree.

use std::sync::Arc;

use compact_str::CompactString;
use foldhash::HashMap;
use minijinja::{Value, context};

use super::object_with_fields;
use crate::render::document::Document;
use crate::render::job::Job;
use crate::render::writer::{TemplateWriter, slot_of};
use crate::tree::html::Writer;
use crate::tree::{NodeId, Tree};

#[derive(Clone, Debug)]
pub(in crate::render) struct NodeValue {
    pub job: Arc<Job>,
    pub document: Arc<Document>,
    pub id: NodeId,
}

object_with_fields!(NodeValue, ["tag", "props", "text", "index", "sibling_count", "position"]);

/// The children that templates see: elements and components that are not in a slot.
fn child_nodes(tree: &Tree, id: NodeId) -> impl Iterator<Item = NodeId> {
    tree.children(id).filter(|&child| tree.tag(child).is_some() && slot_of(tree, child).is_none())
}

impl NodeValue {
    pub fn tree(&self) -> &Tree {
        &self.document.tree
    }

    fn other(&self, id: NodeId) -> Value {
        Value::from_object(Self { id, ..self.clone() })
    }

    fn field(&self, name: &str) -> Option<Value> {
        let (tree, id) = (self.tree(), self.id);
        Some(match name {
            "tag" => tree.tag(id)?.into(),
            "props" => {
                Value::from_pairs(self.props().into_iter().map(|(name, value)| (String::from(name), value)))
            }
            "text" => tree.text_of(id).into(),
            "source" => tree.body_source(id).into(),
            "children" => child_nodes(tree, id).map(|child| self.other(child)).collect::<Vec<_>>().into(),
            "parent" => self.other(tree.parent(id).filter(|&parent| parent != Tree::ROOT)?),
            "index" => self.place().0.into(),
            "sibling_count" => self.place().1.into(),
            "position" => {
                let start = tree.location(id).start();
                context! { line => start.line, column => start.column }
            }
            "uid" => self
                .document
                .uids
                .lock()
                .entry(id)
                .or_insert_with(|| self.job.next_uid(tree.tag(id).unwrap_or_default()).into())
                .clone(),
            "html" => self.html(),
            _ => return None,
        })
    }

    /// A component's props, or an element's attributes and variables.
    pub fn props(&self) -> Vec<(CompactString, Value)> {
        self.document.props.get(&self.id).map_or_else(|| self.element_props(), |props| props.to_vec())
    }

    /// The node's index among its siblings, and how many those are with it.
    pub fn place(&self) -> (usize, usize) {
        let tree = self.tree();
        let places = self.document.places.get_or_init(|| {
            let mut places = HashMap::default();
            for parent in std::iter::once(Tree::ROOT).chain(tree.descendants(Tree::ROOT)) {
                let count = child_nodes(tree, parent).count();
                places.extend(child_nodes(tree, parent).enumerate().map(|(index, id)| (id, (index, count))));
            }
            places
        });
        places.get(&self.id).copied().unwrap_or((0, 1))
    }

    fn html(&self) -> Value {
        let write = || {
            let mut html = String::new();
            TemplateWriter::new(&self.job, &self.document).remembering().node(
                self.tree(),
                self.id,
                &mut html,
            );
            Ok(html)
        };
        // A template that asks for its own HTML would never end.
        self.job
            .nested("node.html", write)
            .map_or_else(|error| crate::render::failure::wrap(error).into(), Value::from_safe_string)
    }
}
