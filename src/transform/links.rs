//! Turns links to files into URLs, and notes each internal link for checking.

use super::{Context, Findings};
use crate::diagnostic::Location;
use crate::reads::Key;
use crate::site::{Resolved, Target};
use crate::source::path;
use crate::tree::{Attribute, Tree, names};
use crate::url;

/// An internal link or image, as the check at the end of a build needs it.
#[derive(Clone, Debug)]
pub(crate) struct Link {
    /// The path as typed, decoded.
    pub typed: String,
    /// `None` if it leads out of the site, or is a wikilink without a target.
    pub route: Option<String>,
    /// Decoded, and without its `#`.
    pub fragment: String,
    pub is_wikilink: bool,
    pub at: Location,
}

impl Link {
    pub(super) fn to_missing_name(name: &str, at: Location) -> Self {
        Self { typed: name.to_owned(), route: None, fragment: String::new(), is_wikilink: true, at }
    }
}

fn holds_urls(attribute: &Attribute) -> bool {
    names::is_url_attribute(&attribute.name) || attribute.name == "srcset"
}

pub(super) fn run(tree: &mut Tree, context: &Context, findings: &mut Findings) {
    for id in
        tree.select_elements(|element| element.role.is_none() && element.attributes.iter().any(holds_urls))
    {
        let at = tree.location(id);
        let Some(element) = tree.element_mut(id) else { continue };
        for attribute in element.attributes.iter_mut().filter(|attribute| holds_urls(attribute)) {
            let mut resolve = |typed: &str| context.resolve_link(typed, &at, findings);
            if attribute.name == "srcset" && !attribute.value.contains("data:") {
                let candidates = attribute.value.split(',').map(|candidate| {
                    let (typed, size) = candidate.trim().split_once(' ').unwrap_or((candidate.trim(), ""));
                    format!("{} {size}", resolve(typed).as_deref().unwrap_or(typed)).trim_end().to_owned()
                });
                attribute.value = candidates.collect::<Vec<_>>().join(", ").into();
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
        let Resolved { route, target } = match path {
            "" => Resolved {
                route: Some(self.site.pages[self.page].route.clone()),
                target: Some(Target::Page(self.page)),
            },
            _ if self.config.plan.is_none() => return None,
            _ => {
                findings.reads.record(Key::Routes, self.site.routes_digest);
                self.site.resolve(path, at.file(), self.page, self.config)
            }
        };
        let fragment =
            fragment.map(|fragment| self.id_prefix_of(target.filter(|_| !fragment.is_empty())) + fragment);
        let href = route.as_ref().map(|route| {
            let path = if path.is_empty() { String::new() } else { self.config.base_url.href(route) };
            fragment.iter().fold(path + query, |href, fragment| href + "#" + fragment)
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

    fn id_prefix_of(&self, target: Option<Target>) -> String {
        let Some(Target::Page(id)) = target else { return String::new() };
        match &self.site.pages[id].source {
            Some(source) if !self.config.settings.overrides.is_empty() => self
                .config
                .markdown_for(&path::join(self.config.content_folder(), &source.path))
                .id_prefix
                .clone(),
            _ => self.config.settings.markdown.id_prefix.clone(),
        }
    }
}
