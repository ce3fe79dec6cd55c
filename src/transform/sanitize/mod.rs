//! Keeps only the HTML and the URLs that cannot run script, in files that are not trusted.
//!
//! This works on the tree, and the writer escapes all text and values, so what a browser parses is
//! what was judged here.

pub(crate) mod active_file;
mod allow_list;
mod frames;
mod style;

use super::{Context, Findings, Mapping};
use crate::config::Markdown;
use crate::diagnostic::{Code, Diagnostic};
use crate::language::capitalised;
use crate::tree::{Attribute, Kind, NodeId, Tree, names};
use crate::url;

/// What one file's settings allow.
#[derive(Clone, Copy)]
pub(crate) struct Policy<'a> {
    pub settings: &'a Markdown,
    pub mapping: &'a Mapping,
}

impl Policy<'_> {
    /// The warning, without a place, if the URL may not be used.
    pub fn refuse_url(self, url: &str, may_be_image: bool) -> Option<Diagnostic> {
        if self.settings.html.is_trusted() {
            return None;
        }
        let scheme = url::scheme(url)?;
        let is_raster = || {
            let start = url.trim_start().get(..16).unwrap_or_default().to_ascii_lowercase();
            ["png", "gif", "jpeg", "jpg", "webp", "avif"]
                .iter()
                .any(|kind| start.starts_with(&format!("data:image/{kind};")))
        };
        let is_allowed = matches!(&*scheme, "http" | "https" | "mailto" | "tel" | "irc" | "ircs" | "xmpp")
            || self
                .settings
                .url_schemes
                .iter()
                .chain(&self.mapping.link_schemes)
                .any(|known| known.trim_end_matches(':').eq_ignore_ascii_case(&scheme))
            || (may_be_image && is_raster());
        (!is_allowed).then(|| {
            Diagnostic::warning(Code::UnsafeUrl, format!("this `{scheme}:` URL is removed"))
                .with_hint(format!("if the scheme is harmless, add `{scheme}` to `markdown.url_schemes`; `markdown.html: allow` keeps everything"))
        })
    }

    /// The warning for a name that would make a component write an element that may not stay.
    pub fn refuse_element(self, name: &str) -> Option<Diagnostic> {
        let name = name.to_ascii_lowercase();
        let is_element = names::is_html(&name) || name.starts_with("mq-");
        let is_allowed =
            allow_list::has_html_element(&name) || self.settings.sanitize.elements.contains(&name);
        (is_element && !is_allowed)
            .then(|| removed(&format!("this `<{name}>`"), &format!("markdown.sanitize.elements: [{name}]")))
    }

    /// Leaves in `attribute` what may stay of it. The warning says what went, and the flag whether all did.
    pub fn clean_attribute(self, element: &str, attribute: &mut Attribute) -> Option<(Diagnostic, bool)> {
        if self.settings.html.is_trusted() {
            return None;
        }
        let Attribute { name, value } = attribute;
        let added = [element, "*"]
            .into_iter()
            .filter_map(|key| self.settings.sanitize.attributes.get(key))
            .flatten()
            .any(|added| added == name.as_str());
        if !added && !allow_list::has_attribute(element, name, value) {
            let setting = format!("markdown.sanitize.attributes: {{{element}: [{name}]}}");
            return Some((removed(&format!("the attribute `{name}`"), &setting), true));
        }
        if name == "style" && !added {
            let (kept, dropped) = style::split(value)?;
            *value = kept.into();
            return Some((
                removed(
                    &format!("the style `{dropped}`"),
                    &format!("markdown.sanitize.attributes: {{{element}: [style]}}"),
                ),
                value.is_empty(),
            ));
        }
        let refusal = match name.as_str() {
            // A component may hand the whole value on as one URL.
            "srcset" => url::candidates(value)
                .map(|(url, _)| url)
                .chain([value.as_str()])
                .find_map(|url| self.refuse_url(url, true)),
            _ if names::is_url_attribute(name) => {
                self.refuse_url(value, matches!(name.as_str(), "src" | "poster"))
            }
            _ => None,
        };
        refusal.map(|warning| (warning, true))
    }
}

fn removed(what: &str, setting: &str) -> Diagnostic {
    Diagnostic::warning(
        Code::UnsafeHtml,
        format!("{what} is removed, because `markdown.html` is not `allow`"),
    )
    .with_hint(format!("to keep it, set `{setting}`, or `markdown.html: allow` if you trust every author"))
}

pub(super) fn run(tree: &mut Tree, context: &Context, findings: &mut Findings) {
    if tree.files.iter().all(|file| file.markdown.html.is_trusted()) {
        return;
    }
    let needs_a_look = |kind: &Kind| match kind {
        Kind::Element(element) => {
            !element.attributes.is_empty() || !allow_list::has_html_element(&element.name)
        }
        Kind::Code(block) => !block.attributes.is_empty(),
        _ => matches!(kind, Kind::Raw(_) | Kind::Comment(_)),
    };
    for id in tree.select(needs_a_look) {
        let settings = tree.file(id).markdown.clone();
        if !settings.html.is_trusted() {
            let warnings = clean(tree, id, Policy { settings: &settings, mapping: context.mapping });
            findings.diagnostics.extend(warnings.into_iter().map(|warning| warning.at(tree.location(id))));
        }
    }
}

fn clean(tree: &mut Tree, id: NodeId, policy: Policy) -> Vec<Diagnostic> {
    let in_svg = || tree.ancestors(id).any(|around| tree.is(around, "svg"));
    match tree.kind(id) {
        Kind::Comment(text) if matches!(text.as_str(), "more" | "truncate") => {}
        Kind::Comment(_) => tree.detach(id),
        Kind::Raw(html) => *tree.kind_mut(id) = Kind::text(html),
        Kind::Element(element)
            if !allow_list::has_element(element, in_svg)
                && !policy.settings.sanitize.elements.iter().any(|added| *added == element.name) =>
        {
            return vec![remove_element(tree, id, policy)];
        }
        _ => {}
    }
    let was_hidden = tree.is_hidden(id);
    let (name, attributes) = match tree.kind_mut(id) {
        Kind::Element(element) => {
            if element.name == "input"
                && !policy.settings.sanitize.elements.iter().any(|added| added == "input")
            {
                element.set("disabled", "");
            }
            (element.name.as_str(), &mut element.attributes)
        }
        Kind::Code(block) => ("pre", &mut block.attributes),
        _ => return Vec::new(),
    };
    let mut warnings = Vec::new();
    attributes.retain_mut(|attribute| {
        let Some((warning, is_gone)) = policy.clean_attribute(name, attribute) else { return true };
        warnings.push(warning);
        !is_gone
    });
    if was_hidden && !tree.is_hidden(id) {
        tree.set_attribute(id, "hidden", "");
    }
    warnings
}

/// Takes an element out, and leaves what a reader would have seen of it.
fn remove_element(tree: &mut Tree, id: NodeId, policy: Policy) -> Diagnostic {
    let name = tree.tag(id).unwrap_or_default().to_owned();
    let mut what = format!("this `<{name}>`");
    if hides_content(tree, id) {
        tree.detach(id);
    } else {
        if frames::add_link(tree, id, policy) {
            what += ", which leaves a link to its address,";
        }
        tree.dissolve(id);
    }
    let warning = removed(&what, &format!("markdown.sanitize.elements: [{name}]"));
    match policy.mapping.vocabulary.get(&name) {
        Some(component) if !names::is_html(&name) => {
            let tag = capitalised(&component.name);
            warning.with_hint(format!("a lower-case tag is HTML; did you mean `<{tag}>`?"))
        }
        _ => warning,
    }
}

fn hides_content(tree: &Tree, id: NodeId) -> bool {
    let Some(element) = tree.element(id).filter(|element| element.is_hidden()) else { return false };
    // In "set the <title> of a page", the words after the tag are the author's own.
    let is_closed = || tree.source_of(id).to_ascii_lowercase().contains(&format!("</{}", element.name));
    // A chart's script is removed too, so the picture that stands in for it is all that is left to show.
    let is_picture = |inner| tree.is(inner, "img");
    if element.name == "noscript" && tree.visible_descendants(id).any(is_picture) {
        return false;
    }
    element.has_hiding_attribute()
        || names::is_raw_text(&element.name)
        || element.name == "template"
        || is_closed()
}
