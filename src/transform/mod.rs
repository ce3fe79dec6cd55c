//! Tree to tree: the named passes between parsing and rendering, one to a file.

mod autolinks;
mod calls;
mod emoji;
mod fences;
mod filter;
mod footnotes;
mod headings;
mod id_prefix;
mod includes;
mod links;
mod plugins;
mod regions;
mod rename;
mod rewrite;
pub(crate) mod sanitize;
mod source_positions;
mod tag_filter;
mod typeset;
mod wikilinks;

use std::collections::BTreeSet;

pub(crate) use links::Link;
pub(crate) use plugins::Plugins;
pub(crate) use source_positions::source_position;
pub(crate) use typeset::typeset;

use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::extension::{Extensions, Pass};
use crate::markdown::{Notation, Vocabulary};
use crate::reads::Reads;
use crate::site::{PageId, Site};
use crate::source::Root;
use crate::tree::{NodeId, Tree};

/// What the passes need to know about the templates.
#[derive(Debug, Default)]
pub(crate) struct Mapping {
    pub vocabulary: Vocabulary,
    pub has_fallback: bool,
    /// Whether a template draws each footnote, and so its links back too.
    pub has_footnote: bool,
    /// The schemes that have an `a-SCHEME` template.
    pub link_schemes: Vec<String>,
    /// The ids that templates write, which headings must leave to them.
    pub reserved_ids: BTreeSet<String>,
}

/// What the passes may read.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub config: &'a Config,
    pub mapping: &'a Mapping,
    pub extensions: &'a Extensions,
    pub plugins: &'a Plugins,
    /// Where includes are read from, if anywhere.
    pub root: Option<&'a Root>,
    pub site: &'a Site,
    pub page: PageId,
    /// Whether `{{ }}` is evaluated in this page, and so in what it includes.
    pub expressions: bool,
    /// The words around footnotes in the page's language: their heading, and each link back.
    pub footnote_words: (&'a str, &'a str),
}

/// What the passes find out on their way.
#[derive(Debug, Default)]
pub(crate) struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    pub links: Vec<Link>,
    pub reads: Reads,
    /// The ids in use on the page, with the last number that was tried after each.
    pub ids: foldhash::HashMap<String, usize>,
}

impl Findings {
    fn report(&mut self, diagnostic: Diagnostic, tree: &Tree, id: NodeId) {
        self.diagnostics.push(diagnostic.at(tree.location(id)));
    }
}

type BuiltIn = fn(&mut Tree, &Context, &mut Findings);

/// Completes what the parser began, which leaves only nodes that hast can express.
const RESOLVE: &[BuiltIn] = &[includes::run, fences::run, wikilinks::run];
/// Reads the syntax that lives in plain text, then decides what may stay.
const SHAPE: &[BuiltIn] = &[
    autolinks::run,
    emoji::run,
    headings::take_attributes,
    rewrite::run,
    sanitize::run,
    id_prefix::run,
    filter::run,
    footnotes::run,
    rename::run,
    headings::assign_ids,
];
/// Ties the tree to the site.
const CONNECT: &[BuiltIn] = &[calls::run, links::run, source_positions::run];

/// Runs every pass but [`typeset`]. Plugins see only whole pages, not markdown inside a prop.
pub(crate) fn run(tree: &mut Tree, context: &Context, findings: &mut Findings, is_whole_page: bool) {
    let built_in = |passes: &[BuiltIn], tree: &mut Tree, findings: &mut Findings| {
        passes.iter().for_each(|pass| pass(tree, context, findings))
    };
    built_in(RESOLVE, tree, findings);
    run_extensions(&context.extensions.passes_before, tree, findings);
    calls::lower_unknown(tree, context, findings);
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
