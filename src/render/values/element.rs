//! The variables of an element's template, beside its HTML attributes.

use std::sync::Arc;

use compact_str::CompactString;
use minijinja::Value;

use crate::render::document::Document;
use crate::render::job::Job;
use crate::render::plain::from_json;
use crate::tree::{Attribute, Element, Kind, NodeId, Tree};

/// The names that [`ElementProps::variable`] may know.
pub(in crate::render) const VARIABLES: [&str; 23] = [
    "level",
    "external",
    "target",
    "block",
    "lang",
    "title",
    "meta",
    "code",
    "ordered",
    "start",
    "depth",
    "tight",
    "index",
    "checked",
    "is_header",
    "tex",
    "display",
    "label",
    "number",
    "id",
    "href",
    "backrefs",
    "notes",
];

pub(in crate::render) struct ElementProps<'a> {
    pub job: &'a Arc<Job>,
    pub document: &'a Arc<Document>,
    pub id: NodeId,
}

impl<'a> ElementProps<'a> {
    fn tree(&self) -> &'a Tree {
        &self.document.tree
    }

    pub fn attributes(&self) -> &'a [Attribute] {
        match self.tree().kind(self.id) {
            Kind::Element(element) => &element.attributes,
            Kind::Code(block) => &block.attributes,
            _ => &[],
        }
    }

    pub fn get(&self, name: &str) -> Option<Value> {
        self.variable(name).or_else(|| {
            self.attributes()
                .iter()
                .find(|attribute| attribute.name == name)
                .map(|attribute| attribute.value.as_str().into())
        })
    }

    pub fn all(&self) -> Vec<(CompactString, Value)> {
        let further = VARIABLES
            .into_iter()
            .filter(|name| !self.attributes().iter().any(|attribute| attribute.name == *name));
        let names = self.attributes().iter().map(|attribute| attribute.name.as_str()).chain(further);
        names.filter_map(|name| Some((name.into(), self.get(name)?))).collect()
    }

    fn variable(&self, name: &str) -> Option<Value> {
        match (self.tree().kind(self.id), name) {
            (Kind::Code(block), "lang") if !block.fence.language.is_empty() => {
                Some(block.fence.language.as_str().into())
            }
            (Kind::Code(block), "title") => block.fence.title.as_deref().map(Value::from),
            (Kind::Code(block), "meta") => Some(block.fence.meta.as_str().into()),
            (Kind::Code(block), "code") => Some(block.code.as_str().into()),
            (Kind::Math(math), "tex") => Some(math.tex.as_str().into()),
            (Kind::Math(math), "display") => Some(math.display.into()),
            (Kind::Element(Element { role: Some(role), .. }), "notes") if role.template == "footnotes" => {
                Some(self.notes())
            }
            (Kind::Element(Element { role: Some(role), .. }), _) => role.variables.get(name).map(from_json),
            (Kind::Element(element), _) => self.element_variable(element, name),
            _ => None,
        }
    }

    fn element_variable(&self, element: &Element, name: &str) -> Option<Value> {
        let (tree, id) = (self.tree(), self.id);
        let is_list = |id: &NodeId| tree.is(*id, "ul") || tree.is(*id, "ol");
        let parent_is = |name| tree.parent(id).is_some_and(|parent| tree.is(parent, name));
        Some(match (element.name.as_str(), name) {
            (_, "level") => element.heading_level()?.into(),
            ("a", "external") => element
                .get("href")
                .is_some_and(|href| self.job.view.config().base_url.is_external(href))
                .into(),
            ("a", "target") => {
                let (scheme, target) = element.get("href")?.split_once(':')?;
                let has_template = self
                    .job
                    .view
                    .names()
                    .mapping
                    .link_schemes
                    .iter()
                    .any(|known| known.eq_ignore_ascii_case(scheme));
                has_template.then(|| crate::url::decode(target))?.into()
            }
            ("img", "block") => (parent_is("p")
                && tree.parent(id).and_then(|parent| tree.only_child(parent)) == Some(id))
            .into(),
            ("code" | "pre", "code") => tree.text_of(id).into(),
            ("ul" | "ol", "ordered") => (element.name == "ol").into(),
            ("ol", "start") => {
                element.get("start").and_then(|start| start.parse().ok()).unwrap_or(1i64).into()
            }
            ("ul" | "ol", "depth") => tree.ancestors(id).filter(is_list).count().into(),
            ("ul" | "ol", "tight") => {
                (!tree.children(id).flat_map(|item| tree.children(item)).any(|child| tree.is(child, "p")))
                    .into()
            }
            ("li", "index") => self.document.place(id).0.into(),
            ("li", "ordered") => parent_is("ol").into(),
            ("li", "checked") => {
                let first = tree.descendants(id).find(|&inner| !tree.is(inner, "p"))?;
                tree.element(first).filter(|input| input.name == "input")?.get("checked").is_some().into()
            }
            ("input", "checked") => element.get("checked").is_some().into(),
            ("tr", "is_header") => parent_is("thead").into(),
            ("th" | "td", "is_header") => (element.name == "th").into(),
            _ => return None,
        })
    }

    /// Each footnote's variables, with its rendered `children`.
    fn notes(&self) -> Value {
        let tree = self.tree();
        let note = |id| {
            let variables = tree
                .element(id)?
                .role
                .as_ref()
                .filter(|role| role.template == "footnote")?
                .variables
                .as_object()?;
            let children =
                self.job.callbacks.html(self.job, self.document, &tree.children(id).collect::<Vec<_>>());
            let pairs = variables.iter().map(|(name, value)| (name.as_str(), from_json(value)));
            Some(Value::from_pairs(pairs.chain([("children", Value::from_safe_string(children))])))
        };
        tree.descendants(self.id).filter_map(note).collect::<Vec<_>>().into()
    }
}
