//! What a dialect's line is lowered to, and the pieces that make it.

use crate::diagnostic::Diagnostic;
use crate::markdown::marker::Marker;
use crate::tree::{Component, Form, Kind, Prop, Span};

/// What a line of a dialect stands for.
pub(in crate::markdown) enum Block {
    /// A component whose body is the indented lines below.
    Indented(Component),
    /// A component whose body ends at a line of slashes, and the length of its first line with its options.
    Fenced(Component, usize),
    /// Something that the whole line declares.
    Declared(Marker),
    /// Finished nodes, for this many bytes.
    Leaves { nodes: Vec<Kind>, length: usize },
    /// Nothing, for this many bytes.
    Dropped { length: usize, warning: Option<Diagnostic> },
}

pub(super) fn call(name: &str, props: Vec<Prop>) -> Component {
    Component::new(name, props, true).written_as(Form::Dialect)
}

pub(super) fn include(target: &str, span: Span) -> Component {
    call("Include", vec![Prop::literal("src", target, span)])
}

pub(super) fn leaf(node: impl Into<Kind>, line: &str) -> Option<Block> {
    Some(Block::Leaves { nodes: vec![node.into()], length: line.len() })
}

/// Our name for a range of lines, where an empty end is open.
pub(super) fn lines(path: &str, first: &str, last: &str) -> String {
    let first = if first.is_empty() { "1" } else { first };
    format!("{path}#L{first}-{}{last}", if last.is_empty() { "" } else { "L" })
}

pub(super) fn is_number(text: &str) -> bool {
    text.bytes().all(|byte| byte.is_ascii_digit())
}
