//! The part of the tree that library users see in their passes and filters.

use serde_json::{Map, Value};

use super::{Component, Element, Kind, NodeId, Prop, PropValue, Tree, names};

/// A view of one node of a [`Tree`].
#[derive(Clone, Copy, Debug)]
pub struct NodeRef<'a> {
    tree: &'a Tree,
    id: NodeId,
}

impl<'a> NodeRef<'a> {
    /// The handle for changing this node through its tree.
    pub fn id(self) -> NodeId {
        self.id
    }

    /// The name of an element or component: `pre` for a code block and `math` for a formula.
    pub fn tag(self) -> Option<&'a str> {
        self.tree.tag(self.id)
    }

    /// Whether this is a call of a component.
    pub fn is_component(self) -> bool {
        self.tree.component(self.id).is_some()
    }

    /// The text, if this is a text node.
    pub fn as_text(self) -> Option<&'a str> {
        self.tree.as_text(self.id)
    }

    /// All the text in and under this node.
    pub fn text(self) -> String {
        self.tree.text_of(self.id)
    }

    /// The node as it was typed, before escapes and entities were resolved.
    pub fn source(self) -> &'a str {
        self.tree.source_of(self.id)
    }

    /// An element's attribute, or a component's prop that was given as text.
    pub fn attribute(self, name: &str) -> Option<&'a str> {
        match self.tree.kind(self.id) {
            Kind::Element(element) => element.get(name),
            Kind::Component(component) => component.text_prop(name),
            _ => None,
        }
    }

    /// The node that holds this one. The root has none.
    pub fn parent(self) -> Option<Self> {
        self.tree.parent(self.id).map(|id| self.tree.node(id))
    }

    /// The nodes that this one holds, text included.
    pub fn children(self) -> impl Iterator<Item = NodeRef<'a>> {
        self.tree.children(self.id).map(move |id| self.tree.node(id))
    }

    /// Every node under this one, in document order.
    pub fn descendants(self) -> impl Iterator<Item = NodeRef<'a>> {
        self.tree.descendants(self.id).map(move |id| self.tree.node(id))
    }

    /// The line where the node starts, counted from 1.
    pub fn line(self) -> usize {
        self.tree.location(self.id).start().line
    }

    /// The column where the node starts, counted from 1.
    pub fn column(self) -> usize {
        self.tree.location(self.id).start().column
    }
}

impl Tree {
    pub(crate) fn tag(&self, id: NodeId) -> Option<&str> {
        match self.kind(id) {
            Kind::Element(element) => Some(&element.name),
            Kind::Component(component) => Some(&component.name),
            Kind::Code(_) => Some("pre"),
            Kind::Math(_) => Some("math"),
            _ => None,
        }
    }

    /// The node that holds the whole document.
    pub fn root(&self) -> NodeRef<'_> {
        self.node(Self::ROOT)
    }

    /// A view of the node `id`.
    pub fn node(&self, id: NodeId) -> NodeRef<'_> {
        NodeRef { tree: self, id }
    }

    /// Adds text at the end of `parent`.
    pub fn append_text(&mut self, parent: NodeId, text: &str) -> NodeId {
        self.push(parent, Kind::text(text), self.span(parent))
    }

    /// Adds an empty element at the end of `parent`. A name that HTML cannot hold becomes `span`.
    pub fn append_element(&mut self, parent: NodeId, name: &str) -> NodeId {
        let element = Element::new(if names::is_well_formed(name) { name } else { "span" });
        self.push(parent, element, self.span(parent))
    }

    /// Turns a node into a call of the component `name`, without a body.
    pub fn replace_with_component(&mut self, id: NodeId, name: &str, props: Map<String, Value>) {
        let span = self.span(id);
        let props = props.into_iter().map(|(name, value)| Prop::literal(&name, value, span)).collect();
        self.replace(id, Component::new(name, props, self.is_block(id)).into());
    }

    /// Turns a node into text.
    pub fn replace_with_text(&mut self, id: NodeId, text: &str) {
        self.replace(id, Kind::text(text));
    }

    /// Sets an element's attribute or a component's prop. A name that HTML cannot hold is ignored.
    pub fn set_attribute(&mut self, id: NodeId, name: &str, value: &str) {
        let span = self.span(id);
        match self.kind_mut(id) {
            Kind::Element(element) if names::is_well_formed(name) => element.set(name, value),
            Kind::Component(component) => {
                component.props.retain(|prop| prop.name != name);
                component.props.push(Prop {
                    name: name.into(),
                    value: PropValue::Literal(value.into()),
                    span,
                });
            }
            _ => {}
        }
    }

    /// Puts a new element around a node, and returns it.
    pub fn wrap(&mut self, id: NodeId, name: &str) -> NodeId {
        let wrapper = self.append_element(id, name);
        match self.parent(id) {
            Some(_) => {
                self.move_before(id, wrapper);
                self.move_into(wrapper, id);
            }
            None => {
                self.detach(wrapper);
                self.move_children(id, wrapper);
                self.move_into(id, wrapper);
            }
        }
        wrapper
    }

    /// Removes a node and all under it.
    pub fn remove(&mut self, id: NodeId) {
        self.detach(id);
    }

    pub(crate) fn replace(&mut self, id: NodeId, kind: Kind) {
        while let Some(child) = self.first_child(id) {
            self.detach(child);
        }
        *self.kind_mut(id) = kind;
    }
}
