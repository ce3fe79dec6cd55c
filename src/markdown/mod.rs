//! Text to tree.
//!
//! pulldown-cmark parses the markdown. What it cannot know (tags, directives, formulas) is first
//! swapped for markers by [`scan`], and [`build`] turns its events and those markers into nodes.
//! A page is parsed once, so that link definitions and footnotes hold across component bodies.

pub(crate) mod attribute_list;
mod build;
pub(crate) mod dialect;
mod directive;
pub(crate) mod emoji;
pub(crate) mod fence;
mod marker;
mod rewrite;
mod scan;
mod statement;
mod tag;
mod title;
mod unlink;
mod vocabulary;

use std::ops::Range;

use pulldown_cmark::Options;

pub(crate) use build::unknown_tag;
pub(crate) use directive::callout_named;
pub(crate) use title::leading_title;
pub(crate) use unlink::without_links;
pub(crate) use vocabulary::Vocabulary;

use crate::config::{Construct, Markdown};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::source::path;
use crate::tree::{NodeId, Tree};

/// The attribute that marks a link whose reference has no definition, until the page's ids are known.
pub(crate) const UNDEFINED_REFERENCE: &str = "data-reference";

/// What a text is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Markdown,
    /// Markdown with statements and JSX, and without indented code.
    Mdx,
    /// HTML with component tags.
    Html,
    /// Exactly the CommonMark spec.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line has presets"))]
    CommonMark,
    /// Exactly the GFM spec, with footnotes.
    Gfm,
}

impl Notation {
    pub fn of_file(name: &str, settings: &Markdown) -> Self {
        if path::has_extension(name, &["html", "htm", "svg"]) {
            Self::Html
        } else if path::has_extension(name, &["mdx"]) || settings.has(Construct::Mdx) {
            Self::Mdx
        } else {
            Self::Markdown
        }
    }

    pub fn is_preset(self) -> bool {
        matches!(self, Self::CommonMark | Self::Gfm)
    }
}

/// All that decides how a text is read.
#[derive(Clone, Copy)]
pub(crate) struct Syntax<'a> {
    pub notation: Notation,
    pub settings: &'a Markdown,
    pub vocabulary: &'a Vocabulary,
    /// Whether `{{ }}` in text is an expression.
    pub expressions: bool,
}

impl Syntax<'_> {
    fn options(&self) -> Options {
        let gfm = Options::ENABLE_TABLES
            | Options::ENABLE_FOOTNOTES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_TASKLISTS;
        match self.notation {
            Notation::CommonMark => Options::empty(),
            Notation::Gfm => gfm,
            _ if self.settings.smart_punctuation => {
                gfm | Options::ENABLE_DEFINITION_LIST | Options::ENABLE_SMART_PUNCTUATION
            }
            _ => gfm | Options::ENABLE_DEFINITION_LIST,
        }
    }
}

/// A range of one of a tree's files.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub file: u32,
    pub range: Range<usize>,
}

/// Parses `input` into children of `parent`.
pub(crate) fn parse(
    tree: &mut Tree,
    parent: NodeId,
    input: &Input,
    syntax: Syntax,
    diagnostics: &mut Vec<Diagnostic>,
) {
    let source = tree.files[input.file as usize].source.clone();
    let rewritten = scan::rewrite(&source, input, syntax, diagnostics);
    build::add_nodes(tree, parent, rewritten, syntax, diagnostics);
    dialect::lower_tree(syntax.settings.constructs(), tree, parent);
}

/// The error for nesting past the limit, without a place.
pub(crate) fn too_deep() -> Diagnostic {
    Diagnostic::error(Code::Limit, format!("this is nested more than {} levels deep", limits::NESTING))
        .with_hint("close the tags above it, or flatten the lists and quotes")
}
