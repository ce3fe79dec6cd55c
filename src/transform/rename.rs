//! Renames elements as the setting `elements` says. Sending one to a component is the renderer's work.

use super::{Context, Findings};
use crate::tree::Tree;

pub(super) fn run(tree: &mut Tree, context: &Context, _: &mut Findings) {
    let names = &context.config.settings.elements;
    if names.is_empty() {
        return;
    }
    let is_component = |name: &str| {
        name.starts_with(char::is_uppercase)
            || (name.contains('-') && context.mapping.vocabulary.get(name).is_some())
    };
    for id in tree.select_elements(|element| element.role.is_none()) {
        if let Some(element) = tree.element_mut(id)
            && let Some(name) = names.get(element.name.as_str()).filter(|name| !is_component(name))
        {
            element.name = name.into();
        }
    }
}
