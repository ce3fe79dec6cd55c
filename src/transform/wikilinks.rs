//! Turns `[[Page#Heading|text]]` and `![[image.png]]` into links and images.

use super::{Context, Findings, Link, Named};
use crate::config::Construct;
use crate::images::is_image;
use crate::markdown::dialect::image_size;
use crate::site::slug;
use crate::source::path;
use crate::tree::{Element, Kind, NodeId, Tree, WikiLink};
use crate::url;

pub(super) fn run(tree: &mut Tree, context: &Context, findings: &mut Findings) {
    for id in tree.select(|kind| matches!(kind, Kind::WikiLink(_))) {
        let Kind::WikiLink(link) = tree.kind(id).clone() else { continue };
        let (name, part) = link.target.split_once('#').unwrap_or((&link.target, ""));
        // The route is written as an author would, so that the pass for links treats it like any other.
        let path = if name.is_empty() {
            Some(String::new())
        } else {
            find(tree, id, name, context).map(|named| url::encode_path(&named.route).into_owned())
        };
        match (path, &link.defined_as) {
            (Some(path), _) if link.is_embed && is_image(name) => {
                tree.replace(id, image(&link, name, path).into())
            }
            (Some(path), _) => {
                let heading = part.rsplit('#').next().unwrap_or_default();
                let fragment = if heading.starts_with('^') {
                    heading.to_owned()
                } else {
                    slug::anchor_by(tree.file(id).markdown.anchor_rule(), heading.trim())
                };
                let href = if part.is_empty() { path } else { format!("{path}#{}", url::encode(&fragment)) };
                tree.replace(id, Element::new("a").with("href", href).into());
                let label = link
                    .label
                    .clone()
                    .unwrap_or_else(|| link.target.trim_start_matches('#').replace('#', " › "));
                for (index, run) in label.split('`').enumerate() {
                    let parent =
                        if index % 2 == 1 { tree.push(id, Element::new("code"), tree.span(id)) } else { id };
                    tree.push_text(parent, run, tree.span(id));
                }
            }
            (None, Some(defined)) => {
                // To CommonMark this is a link in brackets.
                let (span, label) = (tree.span(id), tree.source_of(id).trim_matches(['[', ']']).to_owned());
                tree.create_before(id, Kind::text("["), span);
                let anchor =
                    tree.create_before(id, Element::new("a").with("href", url::encode(defined)), span);
                tree.append_text(anchor, &label);
                tree.replace(id, Kind::text("]"));
            }
            (None, None) => {
                // Where a tool has wikilinks, it shows one that leads nowhere as its words. In the others it is text.
                let (settings, is_meant) =
                    (&context.config.settings, tree.file(id).markdown.has(Construct::Embeds));
                if settings.links.check && (is_meant || !settings.lenient) {
                    findings.links.push(Link::to_missing_name(name, tree.location(id)));
                }
                let words = if is_meant && settings.lenient {
                    link.label.as_ref().unwrap_or(&link.target)
                } else {
                    tree.source_of(id)
                };
                tree.replace(id, Kind::text(words));
            }
        }
    }
}

fn find(tree: &Tree, id: NodeId, name: &str, context: &Context) -> Option<Named> {
    context.config.plan.as_ref()?;
    context.site.named(name, &tree.file(id).source.name)
}

/// The include that `![[Note#Part]]` stands for.
pub(super) fn embedded_note(tree: &Tree, id: NodeId, context: &Context) -> Option<String> {
    let Kind::WikiLink(link) = tree.kind(id) else { return None };
    let (name, part) = link.target.split_once('#').unwrap_or((&link.target, ""));
    let named = if name.is_empty() { context.site.own_page() } else { find(tree, id, name, context)? };
    // Of `#Outer#Inner`, the last heading is meant.
    Some(format!("/{}#{}", named.page_path?, part.rsplit('#').next().unwrap_or(part)))
}

/// After the bar stands a size or else the alternative text.
fn image(link: &WikiLink, name: &str, src: String) -> Element {
    let image = Element::new("img").with("src", src);
    match link.label.as_deref().map(|label| image_size(label).ok_or(label)) {
        Some(Ok((width, height))) => {
            let sized = image.with("alt", path::stem(name)).with("width", width.to_string());
            match height {
                Some(height) => sized.with("height", height.to_string()),
                None => sized,
            }
        }
        Some(Err(label)) => image.with("alt", label),
        None => image.with("alt", path::stem(name)),
    }
}
