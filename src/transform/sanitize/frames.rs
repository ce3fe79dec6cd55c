//! The link that takes the place of a frame, or of another element that shows a document of its own.

use super::Policy;
use crate::tree::{Element, Kind, NodeId, Tree};

/// Puts a link to the frame's address before it, and tells whether it has a safe one.
pub(super) fn add_link(tree: &mut Tree, frame: NodeId, policy: Policy) -> bool {
    let Some(element) = tree.element(frame) else { return false };
    let Some(href) = address(element).filter(|href| policy.refuse_url(href, false).is_none()) else {
        return false;
    };
    let title = ["title", "aria-label"].into_iter().filter_map(|name| element.get(name)).map(str::trim);
    let words = title.chain([href]).find(|words| !words.is_empty()).unwrap_or_default().to_owned();
    let (href, span) = (href.to_owned(), tree.span(frame));
    // `<object data="a.pdf"><embed src="a.pdf"></object>` shows one document.
    let is_same = |&inner: &NodeId| tree.element(inner).and_then(address) == Some(&href);
    for inner in tree.descendants(frame).filter(is_same).collect::<Vec<_>>() {
        tree.dissolve(inner);
    }
    let is_in_link = tree.ancestors(frame).any(|around| tree.is(around, "a"));
    let element = if is_in_link { Element::new("span") } else { Element::new("a").with("href", href) };
    let link = tree.create_before(frame, element, span);
    tree.append_text(link, &words);
    if tree.parent(frame) == Some(Tree::ROOT) {
        tree.wrap(link, "div");
    } else if tree.first_child(frame).is_some() {
        tree.create_before(frame, Kind::text(" "), span);
    }
    true
}

fn address(element: &Element) -> Option<&str> {
    let attribute = match element.name.as_str() {
        "iframe" | "frame" | "embed" => "src",
        "object" => "data",
        _ => return None,
    };
    element.get(attribute).map(str::trim).filter(|address| !address.is_empty())
}
