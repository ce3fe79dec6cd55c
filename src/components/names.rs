//! Which definition answers to a tag or an element.

use compact_str::{CompactString, format_compact};
use foldhash::HashMap;

use super::definition::DefinitionId;
use crate::transform::Mapping;
use crate::tree::{Element, Kind};
use crate::url;

#[derive(Default)]
pub(crate) struct Names {
    pub mapping: Mapping,
    pub(super) components: HashMap<CompactString, DefinitionId>,
    pub(super) elements: HashMap<CompactString, DefinitionId>,
}

impl Names {
    /// The component of this name, in any spelling.
    pub fn component(&self, name: &str) -> Option<DefinitionId> {
        let exact = |name: &str| self.components.get(name).copied();
        exact(name).or_else(|| exact(&self.mapping.vocabulary.get(name)?.name))
    }

    pub fn element(&self, name: &str) -> Option<DefinitionId> {
        self.elements.get(name).copied()
    }

    pub fn maps_elements(&self) -> bool {
        !self.elements.is_empty()
    }

    /// The template that renders an element, a code block or a formula.
    pub fn template_for(&self, kind: &Kind) -> Option<DefinitionId> {
        match kind {
            _ if !self.maps_elements() => None,
            Kind::Element(Element { role: Some(role), .. }) => self.element(role.template),
            Kind::Element(element) => match element.name.as_str() {
                "a" if !self.mapping.link_schemes.is_empty() => {
                    let by_scheme = element
                        .get("href")
                        .and_then(url::scheme)
                        .and_then(|scheme| self.element(&format_compact!("a-{scheme}")));
                    by_scheme.or_else(|| self.element("a"))
                }
                // These names are ours, for what markdown makes.
                "math" | "heading" | "footnote" | "footnotes" | "footnote-ref" => None,
                name => self
                    .element(name)
                    .or_else(|| element.heading_level().and_then(|_| self.element("heading"))),
            },
            Kind::Code(block) => {
                self.element(&format_compact!("pre-{}", block.fence.language)).or_else(|| self.element("pre"))
            }
            Kind::Math(_) => self.element("math"),
            _ => None,
        }
    }
}
