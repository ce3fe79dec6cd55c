//! Turns the parser's events, the scanner's markers and raw HTML into one tree.

mod events;
mod html_tokens;
mod markers;
mod raw_html;
mod typography;

use pulldown_cmark::Alignment;

use super::faults::{left_open, too_deep, unknown_tag};
use super::marker::{Placement, Unclosed};
use super::rewrite::{Rewritten, SourceMap};
use super::syntax::{Notation, Syntax};
use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::tree::{Kind, NodeId, Span, Tree};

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

/// A node that is still taking children.
struct Frame {
    node: NodeId,
    opener: Opener,
    /// Whether its end tag has been seen, inside markdown that must end first.
    is_due: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Opener {
    /// An event of the parser, which another will end.
    Markdown,
    /// Text of a tight list item inside a component, where the parser reports no paragraph.
    ImpliedParagraph,
    /// A tag of raw HTML.
    Html(Unclosed),
    Marker {
        placement: Placement,
        if_unclosed: Unclosed,
        quotes: usize,
    },
}

struct Builder<'a> {
    tree: &'a mut Tree,
    map: SourceMap<'a>,
    syntax: Syntax<'a>,
    diagnostics: &'a mut Vec<Diagnostic>,
    /// The node that everything goes under, and how deep it lies.
    top: NodeId,
    depth: usize,
    frames: Vec<Frame>,
    /// The current table's columns, and the next cell's place among them.
    columns: Vec<Alignment>,
    column: usize,
    is_too_deep: bool,
}

impl Builder<'_> {
    fn current(&self) -> NodeId {
        self.frames.last().map_or(self.top, |frame| frame.node)
    }

    fn report(&mut self, diagnostic: Diagnostic, span: Span) {
        self.diagnostics.push(diagnostic.at(self.tree.locate(span)));
    }

    fn add(&mut self, kind: impl Into<Kind>, span: Span) -> NodeId {
        self.tree.push(self.current(), kind, span)
    }

    fn add_text(&mut self, text: &str, span: Span) {
        self.tree.push_text(self.current(), text, span);
    }

    fn open(&mut self, kind: impl Into<Kind>, opener: Opener, span: Span) {
        if self.depth + self.frames.len() >= limits::NESTING {
            // Names in angle brackets that are never closed are text, and text has no depth.
            let is_text = |frame: &Frame| {
                matches!(
                    frame.opener,
                    Opener::Html(Unclosed::Text) | Opener::Marker { if_unclosed: Unclosed::Text, .. }
                )
            };
            self.close_frames(
                self.frames.iter().rposition(|frame| !is_text(frame)).map_or(0, |index| index + 1),
            );
        }
        if self.depth + self.frames.len() >= limits::NESTING {
            if !std::mem::replace(&mut self.is_too_deep, true) {
                self.report(too_deep(), span);
            }
            return;
        }
        let node = self.add(kind, span);
        self.frames.push(Frame { node, opener, is_due: false });
    }

    /// Ends all but the first `keep` frames, although nothing has closed them.
    fn close_frames(&mut self, keep: usize) {
        // Outermost first, so that each child moves once however many frames turn out to be text.
        for Frame { node, opener, is_due } in self.frames.split_off(keep.min(self.frames.len())) {
            let (Opener::Html(if_unclosed) | Opener::Marker { if_unclosed, .. }) = opener else { continue };
            let (span, name) = (self.tree.span(node), self.tree.tag(node).unwrap_or_default());
            match if_unclosed {
                _ if is_due => {}
                Unclosed::Ends => {}
                Unclosed::Error => self.report(left_open(name), span),
                Unclosed::Text | Unclosed::UnknownTag => {
                    if if_unclosed == Unclosed::UnknownTag {
                        self.report(unknown_tag(name, self.syntax.vocabulary), span);
                    }
                    self.tree.create_before(node, Kind::text(self.map.source_of(span)), span);
                    self.tree.dissolve(node);
                }
            }
        }
    }

    /// Ends the frame at `index` with the text at `closer`, and any frames inside it.
    fn close_frame(&mut self, index: usize, closer: Span) -> Option<Frame> {
        self.close_frames(index + 1);
        let frame = self.frames.pop()?;
        self.tree.extend_span(frame.node, closer);
        Some(frame)
    }

    /// Ends the frames whose end tags were seen while markdown inside them was still open.
    fn close_due_frames(&mut self) {
        let inner = self
            .frames
            .iter()
            .rposition(|frame| !matches!(frame.opener, Opener::Html(_)))
            .map_or(0, |index| index + 1);
        if let Some(offset) = self.frames[inner..].iter().position(|frame| frame.is_due) {
            self.close_frames(inner + offset);
        }
    }

    /// Prepares for text, which needs a paragraph directly inside a block component.
    fn enter_text(&mut self, span: Span) {
        if self
            .frames
            .last()
            .is_some_and(|frame| matches!(frame.opener, Opener::Marker { placement: Placement::Block, .. }))
        {
            self.open(crate::tree::Element::new("p"), Opener::ImpliedParagraph, span);
        } else if let Some(frame) =
            self.frames.last().filter(|frame| frame.opener == Opener::ImpliedParagraph)
        {
            self.tree.extend_span(frame.node, span);
        }
    }

    /// Prepares for a block, which ends an implied paragraph.
    fn leave_text(&mut self) {
        let nearest = self
            .frames
            .iter()
            .rposition(|frame| matches!(frame.opener, Opener::Markdown | Opener::ImpliedParagraph));
        if let Some(index) = nearest.filter(|&index| self.frames[index].opener == Opener::ImpliedParagraph) {
            let paragraph = self.frames[index].node;
            self.close_frames(index);
            self.tidy_paragraph(paragraph);
        }
    }

    /// Removes a paragraph that holds nothing, or nothing but components that are blocks.
    fn tidy_paragraph(&mut self, paragraph: NodeId) {
        let is_block_call = |id| {
            self.tree
                .component(id)
                .and_then(|call| self.syntax.vocabulary.get(&call.name))
                .is_some_and(|known| !known.is_inline)
        };
        if self.syntax.notation.is_preset()
            || !self.tree.children(paragraph).all(|child| self.tree.is_blank(child) || is_block_call(child))
        {
            return;
        }
        for child in self.tree.children(paragraph).collect::<Vec<_>>() {
            if let Kind::Component(call) = self.tree.kind_mut(child) {
                call.is_block = true;
            }
        }
        self.tree.dissolve(paragraph);
    }
}
