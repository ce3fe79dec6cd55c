//! `node`: a template's view of its own place in the tree.

use std::sync::Arc;

use compact_str::CompactString;
use minijinja::{Value, context};

use super::element::ElementProps;
use super::fields::object_with_fields;
use crate::render::document::{Document, child_nodes};
use crate::render::failure;
use crate::render::job::Job;
use crate::tree::{NodeId, Tree};

#[derive(Clone, Debug)]
pub(in crate::render) struct NodeValue {
    pub job: Arc<Job>,
    pub document: Arc<Document>,
    pub id: NodeId,
}

object_with_fields!(NodeValue, ["tag", "props", "text", "index", "sibling_count", "position"]);

impl NodeValue {
    /// The names that [`NodeValue::field`] knows.
    pub const FIELDS: &str = "children html index parent position props sibling_count source tag text uid";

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
            "index" => self.document.place(id).0.into(),
            "sibling_count" => self.document.place(id).1.into(),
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
        self.document.props.get(&self.id).map_or_else(|| self.as_element().all(), |props| props.to_vec())
    }

    pub fn has_attribute(&self, name: &str) -> bool {
        self.as_element().attributes().iter().any(|attribute| attribute.name == name)
    }

    pub(super) fn as_element(&self) -> ElementProps<'_> {
        ElementProps { job: &self.job, document: &self.document, id: self.id }
    }

    fn html(&self) -> Value {
        let write = || Ok(self.job.callbacks.html(&self.job, &self.document, &[self.id]));
        // A template that asks for its own HTML would never end.
        self.job
            .nested("node.html", write)
            .map_or_else(|error| failure::wrap(error).into(), Value::from_safe_string)
    }
}
