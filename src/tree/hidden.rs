//! What a browser does not show, although it is in the page.

use super::{Component, Element, Kind, NodeId, PropValue, Tree, hast};

/// Elements that are never drawn, or only where script is off.
pub(super) fn is_hidden_element(name: &str) -> bool {
    matches!(
        name,
        "script" | "style" | "template" | "datalist" | "noscript" | "noembed" | "noframes" | "title" | "desc"
    )
}

/// Elements whose text is only for a browser that cannot show the element itself.
pub(super) fn holds_fallback(name: &str) -> bool {
    matches!(name, "audio" | "video" | "iframe" | "object" | "canvas")
}

/// Whether the value of a `style` attribute hides its element.
pub(super) fn is_hiding_style(style: &str) -> bool {
    const HIDING: [(&str, &str); 4] = [
        ("display", "none"),
        ("visibility", "hidden"),
        ("visibility", "collapse"),
        ("content-visibility", "hidden"),
    ];
    style.split(';').filter_map(|declaration| declaration.split_once(':')).any(|(property, value)| {
        let (property, value) = (property.trim(), value.trim_start());
        let keyword = value.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
        HIDING
            .iter()
            .any(|hiding| property.eq_ignore_ascii_case(hiding.0) && keyword.eq_ignore_ascii_case(hiding.1))
    })
}

fn is_hiding_attribute(name: &str, value: &str) -> bool {
    match name {
        // This kind is there to be searched.
        "hidden" => !value.eq_ignore_ascii_case("until-found"),
        "popover" => true,
        "style" => is_hiding_style(value),
        _ => false,
    }
}

impl Element {
    pub fn is_hidden(&self) -> bool {
        self.has_hiding_attribute()
            || is_hidden_element(&self.name)
            || (self.name == "dialog" && self.get("open").is_none())
    }

    pub fn has_hiding_attribute(&self) -> bool {
        self.attributes.iter().any(|attribute| is_hiding_attribute(&attribute.name, &attribute.value))
    }
}

impl Component {
    /// Whether it has a prop that hides the element which `attrs` puts it on.
    pub fn is_hidden(&self) -> bool {
        self.props.iter().any(|prop| match (prop.name.as_str(), &prop.value) {
            (name @ ("hidden" | "style"), PropValue::Literal(value)) => {
                hast::attribute_value(name, value).is_some_and(|value| is_hiding_attribute(name, &value))
            }
            _ => false,
        })
    }
}

impl Tree {
    /// Whether the node hides itself and all under it.
    pub(crate) fn is_hidden(&self, id: NodeId) -> bool {
        match self.kind(id) {
            Kind::Element(element) => element.is_hidden(),
            Kind::Component(call) => call.is_hidden(),
            _ => false,
        }
    }

    /// Whether a reader sees none of the text under a node.
    pub(crate) fn hides_text(&self, id: NodeId) -> bool {
        self.is_hidden(id) || self.element(id).is_some_and(|element| holds_fallback(&element.name))
    }

    /// The nodes under `top` in document order, without those that hide their text and all under them.
    pub(crate) fn visible_descendants(&self, top: NodeId) -> impl Iterator<Item = NodeId> {
        let next_visible = move |mut next: Option<NodeId>| {
            while let Some(hidden) = next.filter(|&id| self.hides_text(id)) {
                next = self.following(hidden, top, false);
            }
            next
        };
        std::iter::successors(next_visible(self.first_child(top)), move |&id| {
            next_visible(self.following(id, top, true))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::is_hiding_style;

    #[test]
    fn a_hiding_style_is_known_in_any_spelling() {
        let hiding = ["display:none", "color: red; DISPLAY : None !important;", "visibility:\thidden"];
        assert_eq!(hiding.map(is_hiding_style), [true; 3]);
        let others = ["display: block", "overflow: hidden", "--display: none", "backface-visibility: hidden"];
        assert_eq!(others.map(is_hiding_style), [false; 4]);
    }
}
