//! What the scanner found, for the builder to turn into nodes.

use compact_str::CompactString;

use crate::tree::{Component, Kind, Statement};

#[derive(Debug)]
pub(super) enum Marker {
    /// Starts a component or an element, which the matching `Close` ends.
    Open(Box<Opening>),
    /// Ends the block that the scanner has matched it with.
    CloseBlock,
    /// Ends the nearest inline opening of this name.
    CloseInline(Closing),
    /// A finished node.
    Leaf(Kind),
    /// Turns the quote that it stands in into a component.
    Alert(Box<Component>),
    /// The id of the heading that it stands in. Anywhere else it is nothing.
    HeadingId(String),
    /// What one statement of MDX declares.
    Statements(Vec<Statement>),
    /// Stands for nothing, and only keeps the markdown parser from misreading a line.
    Nothing,
}

#[derive(Debug)]
pub(super) struct Opening {
    /// A component or an element.
    pub node: Kind,
    pub placement: Placement,
    pub if_unclosed: Unclosed,
    /// How many quotes the body stands in.
    pub quotes: usize,
}

#[derive(Debug)]
pub(super) struct Closing {
    pub name: CompactString,
    pub target: Target,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Target {
    Known,
    Unknown,
    Element,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Placement {
    /// In a line of text.
    Inline,
    /// Around blocks.
    Block,
    /// Among blocks, around one line of text that gets no paragraph.
    OneLine,
}

/// What an opening means if nothing closes it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Unclosed {
    /// A mistake.
    Error,
    /// It was text after all, like the `<T>` of `Vec<T>`.
    Text,
    /// It is shown as text, but looked enough like a call to warn of.
    UnknownTag,
    /// It ends with what holds it.
    Ends,
}
