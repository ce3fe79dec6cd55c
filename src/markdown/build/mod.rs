//! Turns the parser's events, the scanner's markers and raw HTML into one tree.
//!
//! Each group of files uses only those above it.

mod builder;
mod html_tokens;
mod typography;

mod markers;

mod raw_html;

mod events;

use self::builder::Builder;
use super::rewrite::Rewritten;
use super::syntax::{Notation, Syntax};
use crate::diagnostic::Diagnostic;
use crate::tree::{NodeId, Tree};

pub(super) fn add_nodes(
    tree: &mut Tree,
    parent: NodeId,
    rewritten: Rewritten,
    syntax: Syntax,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let Rewritten { text, map } = rewritten;
    let depth = tree.ancestors(parent).count();
    let mut builder = Builder {
        tree,
        map,
        syntax,
        diagnostics,
        top: parent,
        depth,
        frames: Vec::new(),
        columns: Vec::new(),
        column: 0,
        is_too_deep: false,
    };
    if syntax.notation == Notation::Html {
        builder.html_with_markers(&text, 0);
    } else {
        builder.markdown(&text);
    }
    builder.close_frames(0);
}
