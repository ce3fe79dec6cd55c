//! Changes URLs as `links.rewrite` and a library user's transform say. The URL policy judges the result.

use super::{Context, Findings};
use crate::tree::{Tree, names};

pub(super) fn run(tree: &mut Tree, context: &Context, _: &mut Findings) {
    let transform = context.extensions.url_transform.as_ref();
    if transform.is_none() && context.config.settings.links.rewrite.is_empty() {
        return;
    }
    for id in tree.select_elements(|element| {
        element.attributes.iter().any(|attribute| names::is_url_attribute(&attribute.name))
    }) {
        let attributes = tree.element(id).map(|element| element.attributes.clone()).unwrap_or_default();
        for attribute in attributes.iter().filter(|attribute| names::is_url_attribute(&attribute.name)) {
            let rewritten = context.rewritten(&attribute.value);
            match (
                transform.map_or(Some(rewritten.clone()), |transform| transform(&rewritten, tree.node(id))),
                tree.element_mut(id),
            ) {
                (Some(url), Some(element)) => element.set(&attribute.name, url),
                (None, Some(element)) => element.remove(&attribute.name),
                _ => {}
            }
        }
    }
}

impl Context<'_> {
    /// The URL under the first rule of `links.rewrite` that fits.
    pub fn rewritten(&self, url: &str) -> String {
        let mut rules = self.config.settings.links.rewrite.iter();
        rules
            .find_map(|rule| Some([&rule.to, url.strip_prefix(&rule.from)?].concat()))
            .unwrap_or_else(|| url.to_owned())
    }
}
