//! Other tools' syntax. Each module lowers one tool's to the standard components and to includes.
//!
//! An include is named as in our own syntax: `path`, `path#L3-L9` or `path#region`, where a leading
//! `@/` is the folder of the tool's settings file.

mod annotations;
mod block;
mod docusaurus;
pub(super) mod inline;
pub(super) mod kramdown;
mod mdbook;
mod mkdocs;
mod obsidian;
mod vitepress;

use self::block::{call, leaf};
use crate::config::{Construct, Constructs, Markdown};
use crate::tree::{CodeBlock, NodeId, Span, Tree};

pub(super) use block::Block;
pub(crate) use mkdocs::hide_executed;
pub(crate) use obsidian::{BlockId, image_size};

pub(super) fn may_start_block(first: u8) -> bool {
    matches!(first, b'!' | b'?' | b'=' | b'-' | b'{' | b'<' | b'[' | b'%' | b'/' | b'*' | b':')
}

/// Reads the block that starts with `line`, where `rest` is the text from there on.
pub(super) fn block(constructs: Constructs, rest: &str, line: &str, span: Span) -> Option<Block> {
    type Reader = fn(&str, &str, Span) -> Option<Block>;
    const READERS: [(Construct, Reader); 8] = [
        (Construct::Abbreviations, mkdocs::abbreviation),
        (Construct::Admonitions, mkdocs::admonition),
        (Construct::ApiBlocks, mkdocs::api_block),
        (Construct::Snippets, mkdocs::snippets),
        (Construct::Helpers, mdbook::block),
        (Construct::Vue, vitepress::block),
        (Construct::Comments, obsidian::block),
        (Construct::Kramdown, kramdown::block),
    ];
    // GitLab's, which comes along with a README.
    if line.trim_end() == "[[_TOC_]]" {
        return leaf(call("Toc", Vec::new()), line.trim_end());
    }
    let mut readers = READERS.iter().filter(|(construct, _)| constructs.has(*construct));
    readers.find_map(|(_, read)| read(rest, line.trim_end(), span))
}

/// The include that a line inside a code block asks for, and the range of the line that asks.
pub(crate) fn included_in_code(
    constructs: Constructs,
    line: &str,
) -> Option<(String, std::ops::Range<usize>)> {
    if constructs.has(Construct::Snippets)
        && let Some(target) = mkdocs::snippet(line.trim())
    {
        return Some((target, line.len() - line.trim_start().len()..line.trim_end().len()));
    }
    let start = line
        .find("{{")
        .filter(|&start| constructs.has(Construct::Helpers) && !line[..start].ends_with('\\'))?;
    mdbook::helper(&line[start..]).map(|(target, length)| (target, start..start + length))
}

/// Applies what the constructs say inside a code block, once its includes are filled in.
pub(crate) fn lower_code(settings: &Markdown, block: &mut CodeBlock) {
    if settings.has(Construct::Helpers) {
        mdbook::hide_lines(block, settings);
    }
    if settings.has(Construct::MagicComments) {
        docusaurus::take_magic_comments(block);
    }
    if settings.has(Construct::Snippets) {
        mkdocs::unescape_snippets(block);
    }
}

/// Applies what can only be seen once the nodes under `top` are parsed.
pub(super) fn lower_tree(constructs: Constructs, tree: &mut Tree, top: NodeId) {
    type Pass = fn(&mut Tree, NodeId);
    const PASSES: [(Construct, Pass); 7] = [
        (Construct::Admonitions, mkdocs::group_tabs),
        (Construct::AttributeLists, mkdocs::take_attribute_lists),
        (Construct::InlineCode, mkdocs::drop_languages),
        (Construct::Kramdown, kramdown::lower),
        (Construct::Annotations, annotations::lower),
        (Construct::Embeds, obsidian::lower),
        (Construct::InlineFootnotes, obsidian::lower_footnotes),
    ];
    for (construct, pass) in PASSES {
        if constructs.has(construct) {
            pass(tree, top);
        }
    }
}
