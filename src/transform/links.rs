//! Turns links to files into URLs, and notes each internal link for checking.

use super::{Context, Destination, Findings, Link};
use crate::diagnostic::Location;
use crate::source::path;
use crate::tree::{Attribute, Element, Tree, names};
use crate::url;

fn holds_urls(attribute: &Attribute) -> bool {
    names::is_url_attribute(&attribute.name) || attribute.name == "srcset"
}

/// The attribute of a markdown link or image whose address has `{{ }}` in it.
pub(crate) fn computed_address(element: &Element) -> Option<&'static str> {
    let has_expression = |name: &&str| element.get(name).is_some_and(|value| value.contains("%7B%7B"));
    if element.is_raw { None } else { ["href", "src"].into_iter().find(has_expression) }
}

pub(super) fn run(tree: &mut Tree, context: &Context, findings: &mut Findings) {
    for id in
        tree.select_elements(|element| element.role.is_none() && element.attributes.iter().any(holds_urls))
    {
        let at = tree.location(id);
        let Some(element) = tree.element_mut(id) else { continue };
        // It is resolved once it has been evaluated.
        if context.expressions && computed_address(element).is_some() {
            continue;
        }
        for attribute in element.attributes.iter_mut().filter(|attribute| holds_urls(attribute)) {
            let mut resolve = |typed: &str| context.resolve_link(typed, &at, findings);
            if attribute.name == "srcset" {
                let change = |typed: &str| resolve(typed).unwrap_or_else(|| typed.to_owned());
                attribute.value = url::map_candidates(&attribute.value, change).into();
            } else if let Some(resolved) = resolve(&attribute.value) {
                attribute.value = resolved.into();
            }
        }
        if let Some(target) = &context.config.settings.links.external_target
            && element.name == "a"
            && element.get("target").is_none()
            && element.get("href").is_some_and(|href| context.config.base_url.is_external(href))
        {
            element.set("target", &**target);
            element.add_word("rel", "noopener");
        }
    }
}

impl Context<'_> {
    /// The URL to write for a link that stands `at` a place; `None` if it stays as typed.
    pub fn resolve_link(&self, typed: &str, at: &Location, findings: &mut Findings) -> Option<String> {
        let typed = typed.trim();
        if typed.is_empty() || url::is_absolute(typed) {
            return None;
        }
        let (path, rest) = url::split_path(typed);
        let (query, fragment) =
            rest.split_once('#').map_or((rest, None), |(query, fragment)| (query, Some(fragment)));
        if !path.is_empty() && self.config.plan.is_none() {
            return None;
        }
        let Destination { route, id_prefix } = self.site.destination(path, at.file());
        let fragment =
            fragment.map(|fragment| if fragment.is_empty() { String::new() } else { id_prefix + fragment });
        let href = route.as_ref().map(|route| {
            let path = if path.is_empty() { String::new() } else { self.config.base_url.href(route) };
            match &fragment {
                Some(fragment) => [&path, query, "#", fragment].concat(),
                None => path + query,
            }
        });
        let fragment = path::nfc(&url::decode(&fragment.unwrap_or_default())).into_owned();
        findings.links.push(Link {
            typed: url::decode(path).into_owned(),
            route,
            fragment,
            is_wikilink: false,
            at: at.clone(),
        });
        href
    }
}
