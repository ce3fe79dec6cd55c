//! Text to tree.
//!
//! pulldown-cmark parses the markdown. What it cannot know (tags, directives, formulas) is first
//! swapped for markers by [`scan`], and [`build`] turns its events and those markers into nodes.
//! A page is parsed once, so that link definitions and footnotes hold across component bodies.

pub(crate) mod attribute_list;
mod brackets;
mod build;
pub(crate) mod dialect;
mod directive;
pub(crate) mod emoji;
mod faults;
pub(crate) mod fence;
mod marker;
mod mdx_comment;
mod references;
mod rewrite;
mod scan;
mod statement;
mod syntax;
mod tag;
mod title;
mod unlink;
mod vocabulary;

pub(crate) use directive::{callout_loses_words, callout_named};
pub(crate) use faults::{NO_COMPONENT, unknown_tag};
pub(crate) use references::References;
pub(crate) use scan::marker_length;
pub(crate) use syntax::{Input, Notation, Syntax, UNDEFINED_REFERENCE};
pub(crate) use title::leading_title;
pub(crate) use unlink::without_links;
pub(crate) use vocabulary::Vocabulary;

use crate::diagnostic::Diagnostic;
use crate::tree::{NodeId, Tree, TreeFile};

/// Parses `input` into children of `parent`.
pub(crate) fn parse(
    tree: &mut Tree,
    parent: NodeId,
    input: &Input,
    syntax: Syntax,
    diagnostics: &mut Vec<Diagnostic>,
) {
    add_as_typed(tree, parent, input, syntax, diagnostics);
    dialect::lower_tree(syntax.settings.constructs(), tree, parent);
}

/// The tree of a file's text from `start` on, in which no dialect has moved or removed a node.
pub(crate) fn parse_as_typed(file: TreeFile, start: usize, syntax: Syntax) -> Tree {
    let input = Input { file: 0, range: start..file.source.text.len() };
    let mut tree = Tree::new(file);
    add_as_typed(&mut tree, Tree::ROOT, &input, syntax, &mut Vec::new());
    tree
}

fn add_as_typed(
    tree: &mut Tree,
    parent: NodeId,
    input: &Input,
    syntax: Syntax,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let source = tree.files[input.file as usize].source.clone();
    let rewritten = scan::rewrite(&source, input, syntax, diagnostics);
    build::add_nodes(tree, parent, rewritten, syntax, diagnostics);
}
