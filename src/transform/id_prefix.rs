//! Puts `markdown.id_prefix` before the ids that content sets, so that they cannot clash with a host page's.
//!
//! Headings and footnotes get it when their ids are made, and links when they are resolved.

use super::{Context, Findings};
use crate::tree::Tree;

const NAMES_IDS: [&str; 6] = ["id", "name", "for", "headers", "aria-describedby", "aria-labelledby"];

pub(super) fn run(tree: &mut Tree, _: &Context, _: &mut Findings) {
    let settings = tree.files[0].markdown.clone();
    if settings.id_prefix.is_empty() {
        return;
    }
    for id in tree.select_elements(|element| !element.attributes.is_empty()) {
        for attribute in tree.element_mut(id).into_iter().flat_map(|element| &mut element.attributes) {
            if NAMES_IDS.contains(&attribute.name.as_str()) {
                let prefixed =
                    attribute.value.split_ascii_whitespace().map(|id| format!("{}{id}", settings.id_prefix));
                attribute.value = prefixed.collect::<Vec<_>>().join(" ").into();
            } else if let Some(rest) = attribute.value.strip_prefix("url(#") {
                attribute.value = format!("url(#{}{rest}", settings.id_prefix).into();
            }
        }
    }
}
