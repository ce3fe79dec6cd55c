//! The part of a body that listings and feeds show.

use std::sync::Arc;

use super::document::Document;
use super::job::Job;
use super::outline;
use crate::tree::{Element, Kind, NodeId, Tree};

/// Renders the summary again if it ends inside a block, or holds what is hidden or would not work on another page:
/// footnote marks, ids or `#` links.
pub(super) fn portable(job: &Arc<Job>, document: &mut Arc<Document>, nodes: &[NodeId]) -> Option<String> {
    let is_bound = |element: &Element| {
        element.get("id").is_some() || element.get("href").is_some_and(|href| href.starts_with('#'))
    };
    let all = nodes.iter().flat_map(|&top| std::iter::once(top).chain(document.tree.descendants(top)));
    let all: Vec<NodeId> = all.collect();
    let hidden: Vec<NodeId> = all.iter().copied().filter(|&id| is_hidden_text(&document.tree, id)).collect();
    let bound: Vec<NodeId> =
        all.into_iter().filter(|&id| document.tree.element(id).is_some_and(is_bound)).collect();
    let tree = &document.tree;
    let around_mark =
        mark(tree).into_iter().flat_map(|mark| std::iter::once(mark).chain(tree.ancestors(mark)));
    let inner = around_mark.take_while(|&id| tree.parent(id) != Some(Tree::ROOT));
    let past_mark: Vec<NodeId> = inner
        .flat_map(|id| std::iter::successors(tree.next_sibling(id), |&id| tree.next_sibling(id)))
        .collect();
    if bound.is_empty() && hidden.is_empty() && past_mark.is_empty() {
        return None;
    }
    let own = Arc::get_mut(document)?;
    past_mark.into_iter().chain(hidden).for_each(|id| own.tree.detach(id));
    let page_url = job.view.config().base_url.href(job.view.own().route);
    own.rendered.get_mut().clear();
    for id in bound {
        let Some(element) = own.tree.element_mut(id) else { continue };
        element.remove("id");
        if element.role.is_some() {
            if let Some(mark) = own.tree.parent(id) {
                own.tree.detach(mark);
            }
        } else if let Some(fragment) = element.get("href").filter(|href| href.starts_with('#')) {
            element.set("href", format!("{page_url}{fragment}"));
        }
    }
    let kept: Vec<NodeId> = nodes.iter().copied().filter(|&id| own.tree.parent(id).is_some()).collect();
    Some(job.callbacks.html(job, document, &kept))
}

/// Scripts, styles and the words that describe a drawing are hidden too, but the rest of the summary may need them.
fn is_hidden_text(tree: &Tree, id: NodeId) -> bool {
    tree.is_hidden(id) && !matches!(tree.tag(id), Some("script" | "style" | "title" | "desc"))
}

/// The top-level nodes after the title and up to `<!-- more -->`, or else through the first paragraph with words.
pub(super) fn nodes(tree: &Tree) -> Vec<NodeId> {
    let title = outline::leading_title(tree);
    let has_words = |&id: &NodeId| {
        tree.is(id, "p")
            && tree
                .visible_descendants(id)
                .any(|inner| tree.as_text(inner).is_some() && !tree.is_blank(inner))
    };
    let end = mark(tree).or_else(|| tree.visible_descendants(Tree::ROOT).find(has_words));
    let top_of =
        |id| std::iter::once(id).chain(tree.ancestors(id)).find(|&id| tree.parent(id) == Some(Tree::ROOT));
    let Some(last) =
        end.and_then(top_of).filter(|&last| tree.element(last).is_none_or(|element| element.role.is_none()))
    else {
        return Vec::new();
    };
    let after = tree.next_sibling(last);
    tree.children(Tree::ROOT).take_while(|&id| Some(id) != after).filter(|&id| Some(id) != title).collect()
}

fn mark(tree: &Tree) -> Option<NodeId> {
    tree.select(|kind| matches!(kind, Kind::Comment(text) if matches!(text.trim(), "more" | "truncate")))
        .first()
        .copied()
}
