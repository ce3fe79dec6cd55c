//! Other tools' syntax. Each module lowers one tool's to the standard components and to includes.
//!
//! An include is named as in our own syntax: `path`, `path#L3-L9` or `path#region`, where a leading
//! `@/` is the folder of the tool's settings file.

mod docusaurus;
mod mdbook;
mod mkdocs;
mod obsidian;
mod vitepress;

use unicode_normalization::UnicodeNormalization;

use crate::config::Dialect;
use crate::diagnostic::Diagnostic;
use crate::tree::{CodeBlock, Component, Form, Kind, NodeId, Prop, Span, Tree};

pub(crate) use docusaurus::without_number_prefix;
pub(crate) use obsidian::image_size;

pub(super) const ALL: [Dialect; 5] =
    [Dialect::Mkdocs, Dialect::Mdbook, Dialect::Vitepress, Dialect::Docusaurus, Dialect::Obsidian];

/// What a line of a dialect stands for.
pub(super) enum Block {
    /// A component whose body is the indented lines below.
    Indented(Component),
    /// A component whose body ends at a line of slashes.
    Fenced(Component),
    /// Finished nodes, for this many bytes.
    Leaves { nodes: Vec<Kind>, length: usize },
    /// Nothing, for this many bytes.
    Dropped { length: usize, warning: Option<Diagnostic> },
}

pub(super) fn may_start_block(first: u8) -> bool {
    matches!(first, b'!' | b'?' | b'=' | b'-' | b'{' | b'<' | b'[' | b'%' | b'/')
}

/// Reads the block that starts with `line`, where `rest` is the text from there on.
pub(super) fn block(dialect: Dialect, rest: &str, line: &str, span: Span) -> Option<Block> {
    match dialect {
        Dialect::Mkdocs => mkdocs::block(rest, line, span),
        Dialect::Mdbook => mdbook::block(line, span),
        Dialect::Vitepress => vitepress::block(rest, line, span),
        Dialect::Docusaurus => None,
        Dialect::Obsidian => obsidian::block(rest),
    }
}

/// Reads the node that `rest` starts with in a line of text, and its length.
pub(super) fn inline(dialect: Option<Dialect>, rest: &str, span: Span) -> Option<(Kind, usize)> {
    let (target, length) = mdbook::helper(rest).filter(|_| dialect == Some(Dialect::Mdbook))?;
    Some((Component { is_block: false, ..include(&target, span) }.into(), length))
}

/// The include that a line inside a code block asks for, and the range of the line that asks.
pub(crate) fn included_in_code(dialect: Dialect, line: &str) -> Option<(String, std::ops::Range<usize>)> {
    match dialect {
        Dialect::Mkdocs => {
            Some((mkdocs::snippet(line.trim())?, line.len() - line.trim_start().len()..line.trim_end().len()))
        }
        Dialect::Mdbook => {
            let start = line.find("{{#").filter(|&start| !line[..start].ends_with('\\'))?;
            mdbook::helper(&line[start..]).map(|(target, length)| (target, start..start + length))
        }
        _ => None,
    }
}

/// Applies what the dialect says inside a code block, once its includes are filled in.
pub(crate) fn lower_code(dialect: Dialect, block: &mut CodeBlock) {
    match dialect {
        Dialect::Mdbook => mdbook::hide_lines(block),
        Dialect::Docusaurus => docusaurus::take_magic_comments(block),
        _ => {}
    }
}

/// Applies what can only be seen once the nodes under `top` are parsed.
pub(super) fn lower_tree(dialect: Dialect, tree: &mut Tree, top: NodeId) {
    match dialect {
        Dialect::Mkdocs => mkdocs::lower(tree, top),
        Dialect::Obsidian => obsidian::lower(tree, top),
        _ => {}
    }
}

/// A heading's id, if the dialect has a rule of its own, which the site's links rely on.
pub(crate) fn anchor(dialect: Dialect, heading: &str) -> Option<String> {
    let is_accent = |c: &char| ('\u{300}'..='\u{36f}').contains(c);
    let plain = || heading.nfkd().filter(|c| !is_accent(c)).nfc().collect::<String>().to_lowercase();
    match dialect {
        Dialect::Mkdocs => Some(mkdocs::anchor(&plain())),
        Dialect::Vitepress => Some(vitepress::anchor(&plain())),
        _ => None,
    }
}

fn call(name: &str, props: Vec<Prop>) -> Component {
    Component::new(name, props, true).written_as(Form::Dialect)
}

fn include(target: &str, span: Span) -> Component {
    call("Include", vec![Prop::literal("src", target, span)])
}

fn leaf(node: impl Into<Kind>, line: &str) -> Option<Block> {
    Some(Block::Leaves { nodes: vec![node.into()], length: line.len() })
}

/// Our name for a range of lines, where an empty end is open.
fn lines(path: &str, first: &str, last: &str) -> String {
    let first = if first.is_empty() { "1" } else { first };
    format!("{path}#L{first}-{}{last}", if last.is_empty() { "" } else { "L" })
}

fn is_number(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}
