//! Reads a `SUMMARY.md` as the entries of a sidebar.

use crate::config::{NavEntry, NavFields};
use crate::markdown::{self, Input, Notation, Syntax, Vocabulary};
use crate::source::Text;
use crate::tree::{NodeId, Tree, TreeFile};
use crate::url;

pub(super) fn entries(text: &Text) -> Vec<NavEntry> {
    let mut tree = Tree::new(TreeFile { source: text.source.clone(), markdown: Default::default() });
    let settings = tree.files[0].markdown.clone();
    let syntax = Syntax {
        notation: Notation::Gfm,
        settings: &settings,
        vocabulary: &Vocabulary::default(),
        expressions: false,
    };
    markdown::parse(
        &mut tree,
        Tree::ROOT,
        &Input { file: 0, range: 0..text.source.text.len() },
        syntax,
        &mut Vec::new(),
    );
    let (mut top, mut in_part) = (Vec::new(), false);
    for (index, block) in tree.children(Tree::ROOT).filter(|&id| tree.element(id).is_some()).enumerate() {
        let is_heading = tree.element(block).and_then(|element| element.heading_level()).is_some();
        match top.last_mut() {
            // The first heading is the file's own title; each later one starts a part.
            _ if is_heading && index == 0 => {}
            _ if is_heading => {
                top.push(NavEntry::Map(NavFields {
                    title: Some(tree.own_text(block)),
                    ..NavFields::default()
                }));
                in_part = true;
            }
            Some(NavEntry::Map(NavFields { pages, .. })) if in_part && tree.is(block, "ul") => {
                pages.extend(list(&tree, block))
            }
            _ if tree.is(block, "p") => top.extend(
                tree.children(block)
                    .filter(|&id| tree.is(id, "a"))
                    .map(|link| entry(&tree, link, Vec::new())),
            ),
            _ => top.extend(list(&tree, block)),
        }
    }
    top
}

fn list(tree: &Tree, id: NodeId) -> Vec<NavEntry> {
    let is_list = |id: &NodeId| tree.is(*id, "ul") || tree.is(*id, "ol");
    let item = |item| {
        let own = tree.children(item).find(|child| !is_list(child))?;
        let link = tree.descendants(own).find(|&id| tree.is(id, "a")).unwrap_or(own);
        Some(entry(
            tree,
            link,
            tree.children(item).filter(is_list).flat_map(|inner| list(tree, inner)).collect(),
        ))
    };
    tree.children(id).filter(|&child| tree.is(child, "li")).filter_map(item).collect()
}

fn entry(tree: &Tree, link: NodeId, pages: Vec<NavEntry>) -> NavEntry {
    let target = tree.element(link).and_then(|link| link.get("href")).filter(|href| !href.is_empty());
    let (url, page) = match target {
        Some(href) if url::is_absolute(href) => (url::is_web(href).then(|| href.to_owned()), None),
        other => (None, other.map(|href| url::decode(url::split_path(href).0).into_owned())),
    };
    NavEntry::Map(NavFields { title: Some(tree.own_text(link)), page, url, pages, ..NavFields::default() })
}
