//! The order of the passes.

use super::context::{Context, Findings};
use super::{
    abbreviations, autolinks, calls, emoji, fences, filter, footnotes, headings, id_prefix, imports,
    includes, links, plugins, references, rename, rewrite, sanitize, source_positions, tag_filter, wikilinks,
};
use crate::config::Construct;
use crate::diagnostic::{Code, Diagnostic};
use crate::extension::Pass;
use crate::markdown::{self, Input, Notation, Syntax};
use crate::tree::{Tree, TreeFile};

type BuiltIn = fn(&mut Tree, &Context, &mut Findings);

/// Completes what the parser began, which leaves only nodes that hast can express.
const RESOLVE: &[BuiltIn] =
    &[imports::run, includes::run, fences::run, wikilinks::run, footnotes::take_from_titles];
/// Reads the syntax that lives in plain text, then decides what may stay.
const SHAPE: &[BuiltIn] = &[
    autolinks::run,
    emoji::outside_headings,
    headings::take_attributes,
    rewrite::run,
    sanitize::run,
    id_prefix::run,
    filter::run,
    footnotes::report_undefined,
    footnotes::run,
    rename::run,
    headings::assign_ids,
    references::run,
    emoji::in_former_headings,
    abbreviations::run,
];
/// Ties the tree to the site.
const CONNECT: &[BuiltIn] = &[calls::run, links::run, source_positions::run];

/// The tree of a file's text from `start` on, before any pass.
pub(crate) fn parse(
    file: TreeFile,
    start: usize,
    notation: Notation,
    context: &Context,
    findings: &mut Findings,
) -> Tree {
    let (settings, input) = (file.markdown.clone(), Input { file: 0, range: start..file.source.text.len() });
    let syntax = Syntax {
        notation,
        settings: &settings,
        vocabulary: &context.mapping.vocabulary,
        expressions: context.expressions,
    };
    let mut tree = Tree::new(file);
    markdown::parse(&mut tree, Tree::ROOT, &input, syntax, &mut findings.diagnostics);
    tree
}

/// Runs every pass but typesetting. Plugins see only whole pages, not markdown inside a prop.
pub(crate) fn run(tree: &mut Tree, context: &Context, findings: &mut Findings, is_whole_page: bool) {
    let built_in = |passes: &[BuiltIn], tree: &mut Tree, findings: &mut Findings| {
        passes.iter().for_each(|pass| pass(tree, context, findings))
    };
    built_in(RESOLVE, tree, findings);
    run_extensions(&context.extensions.passes_before, tree, findings);
    calls::lower_unknown(tree, context, findings);
    if is_whole_page && tree.files[0].markdown.has(Construct::Helpers) {
        headings::promote(tree);
    }
    built_in(SHAPE, tree, findings);
    if is_whole_page && plugins::run(tree, context, findings) {
        calls::lower_unknown(tree, context, findings);
        sanitize::run(tree, context, findings);
    }
    built_in(CONNECT, tree, findings);
    run_extensions(&context.extensions.passes_after, tree, findings);
}

/// Runs the passes that a spec asks for, and no others.
pub(crate) fn run_preset(tree: &mut Tree, context: &Context, findings: &mut Findings, preset: Notation) {
    if preset == Notation::Gfm {
        for pass in [autolinks::run, tag_filter::run, footnotes::run] {
            pass(tree, context, findings);
        }
    }
}

fn run_extensions(passes: &[Pass], tree: &mut Tree, findings: &mut Findings) {
    for pass in passes {
        if let Err(failure) = pass(tree) {
            let error = Diagnostic::error(Code::Plugin, format!("a pass failed: {failure}"));
            findings.report(
                error.with_hint("the program that embeds Marquetry added this pass"),
                tree,
                Tree::ROOT,
            );
        }
    }
}
