//! What a component's or an element's template sees.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use compact_str::CompactString;
use minijinja::{Value, context};

use super::fields::object_with_fields;
use super::globals::global;
use super::node::NodeValue;
use crate::components::{Declaration, DefinitionId};
use crate::render::document::Props;
use crate::render::job::{JOB, Job};
use crate::render::props;
use crate::render::reserved::{FUNCTION_NAMES, Reserved};
use crate::tree::{html, plain};

/// Where a call's props come from.
#[derive(Debug)]
pub(in crate::render) enum PropSource {
    Props(Props),
    /// The node's attributes and variables, computed as they are read.
    Element,
}

#[derive(Debug)]
pub(in crate::render) struct CallScope {
    pub job: Arc<Job>,
    pub template: DefinitionId,
    /// Absent when a template makes the call.
    pub node: Option<NodeValue>,
    pub source: PropSource,
    pub children: Value,
    pub slots: Vec<(String, Value)>,
    pub used: Used,
}

/// What the template has asked for so far.
#[derive(Debug, Default)]
pub(in crate::render) struct Used {
    pub attrs: OnceLock<String>,
    /// The id of a call that has no node.
    uid: OnceLock<String>,
    /// Any variable that leads to the call's content.
    content: AtomicBool,
}

impl Used {
    pub fn has_content(&self) -> bool {
        self.content.load(Relaxed)
    }
}

object_with_fields!(CallScope, ["children", "slots", "props", "attrs", "page", "site", "node"]);

impl CallScope {
    pub fn props(&self) -> Vec<(CompactString, Value)> {
        match &self.source {
            PropSource::Props(props) => props.to_vec(),
            PropSource::Element => self.node.as_ref().map(NodeValue::props).unwrap_or_default(),
        }
    }

    fn props_value(&self) -> Value {
        Value::from_pairs(self.props().into_iter().map(|(name, value)| (String::from(name), value)))
    }

    fn declaration(&self) -> Option<&Declaration> {
        self.job.view.definition(self.template).declaration.as_ref().ok()
    }

    fn field(&self, name: &str) -> Option<Value> {
        let Some(reserved) = Reserved::named(name) else { return self.unreserved(name) };
        if matches!(reserved, Reserved::Children | Reserved::Slots | Reserved::Node) {
            self.used.content.store(true, Relaxed);
        }
        match reserved {
            Reserved::Children => Some(self.children.clone()),
            Reserved::Slots => Some(Value::from_pairs(self.slots.iter().cloned())),
            Reserved::Props => Some(self.props_value()),
            Reserved::Attributes => {
                let attrs = self.used.attrs.get_or_init(|| self.attributes().unwrap_or_default());
                Some(Value::from_safe_string(attrs.clone()))
            }
            Reserved::Page | Reserved::Site => global(&self.job, name),
            Reserved::Node => {
                Some(self.node.clone().map_or_else(|| self.stand_in_node(), Value::from_object))
            }
        }
    }

    fn unreserved(&self, name: &str) -> Option<Value> {
        match name {
            JOB => global(&self.job, name),
            _ if FUNCTION_NAMES.contains(&name) => self.prop_named_like_function(name),
            _ => self.prop(name),
        }
    }

    /// `None` leaves the name to the function. A declared prop hides that even if the call does not give it.
    fn prop_named_like_function(&self, name: &str) -> Option<Value> {
        let declaration = self.declaration()?;
        if declaration.prop(name).is_some() {
            return Some(self.prop(name).unwrap_or_default());
        }
        let takes_any = declaration.props.is_none() && matches!(self.source, PropSource::Props(_));
        if takes_any { self.prop(name) } else { None }
    }

    fn prop(&self, name: &str) -> Option<Value> {
        let of_element = || {
            self.node.as_ref().filter(|node| node.tree().component(node.id).is_none())?.as_element().get(name)
        };
        match &self.source {
            PropSource::Props(props) => props
                .iter()
                .find(|(known, _)| known == name)
                .map(|(_, value)| value.clone())
                .or_else(of_element),
            PropSource::Element => of_element(),
        }
    }

    fn attributes(&self) -> Option<String> {
        let declaration = self.declaration()?;
        match (self.node.as_ref().filter(|node| node.tree().component(node.id).is_none()), &self.source) {
            (Some(element), _) => {
                let mut out = String::new();
                for attribute in element
                    .as_element()
                    .attributes()
                    .iter()
                    .filter(|attribute| declaration.prop(&attribute.name).is_none())
                {
                    html::write_attribute(&mut out, &attribute.name, &attribute.value);
                }
                Some(out)
            }
            (None, PropSource::Props(props)) => Some(props::attributes_of(&self.job, props, declaration)),
            (None, PropSource::Element) => None,
        }
    }

    /// The `node` of a call from a template, which has no place in any tree.
    fn stand_in_node(&self) -> Value {
        let tag = &self.job.view.definition(self.template).name;
        let uid = self.used.uid.get_or_init(|| self.job.next_uid(tag));
        let text = plain::of_html(self.children.as_str().unwrap_or_default());
        context! { tag, uid, text, props => self.props_value(), children => Vec::<Value>::new(), index => 0, sibling_count => 1 }
    }
}
