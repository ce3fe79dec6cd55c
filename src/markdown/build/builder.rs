//! The stack of open nodes.

use pulldown_cmark::Alignment;

use crate::diagnostic::Diagnostic;
use crate::limits;
use crate::markdown::faults::{left_open, too_deep, unknown_tag};
use crate::markdown::marker::{Placement, Unclosed};
use crate::markdown::rewrite::SourceMap;
use crate::markdown::syntax::Syntax;
use crate::tree::{Element, Kind, NodeId, Span, Tree, names};

/// A node that is still taking children.
pub(super) struct Frame {
    pub node: NodeId,
    pub opener: Opener,
    /// Whether its end tag has been seen, inside markdown that must end first.
    pub is_due: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Opener {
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

/// Adds nodes under whichever is open. Markdown, markers and raw HTML all nest on its one stack.
pub(super) struct Builder<'a> {
    pub tree: &'a mut Tree,
    pub map: SourceMap<'a>,
    pub syntax: Syntax<'a>,
    pub diagnostics: &'a mut Vec<Diagnostic>,
    /// The node that everything goes under, and how deep it lies.
    pub top: NodeId,
    pub depth: usize,
    pub frames: Vec<Frame>,
    /// The current table's columns, and the next cell's place among them.
    pub columns: Vec<Alignment>,
    pub column: usize,
    pub is_too_deep: bool,
}

impl Builder<'_> {
    pub fn current(&self) -> NodeId {
        self.frames.last().map_or(self.top, |frame| frame.node)
    }

    pub fn report(&mut self, diagnostic: Diagnostic, span: Span) {
        self.diagnostics.push(diagnostic.at(self.tree.locate(span)));
    }

    pub fn add(&mut self, kind: impl Into<Kind>, span: Span) -> NodeId {
        self.tree.push(self.current(), kind, span)
    }

    pub fn add_text(&mut self, text: &str, span: Span) {
        self.tree.push_text(self.current(), text, span);
    }

    pub fn open(&mut self, kind: impl Into<Kind>, opener: Opener, span: Span) {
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
    pub fn close_frames(&mut self, keep: usize) {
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
    pub fn close_frame(&mut self, index: usize, closer: Span) -> Option<Frame> {
        self.close_frames(index + 1);
        let frame = self.frames.pop()?;
        self.tree.extend_span(frame.node, closer);
        Some(frame)
    }

    pub fn end_tag(&mut self, name: &str, span: Span) {
        let is_barrier = |frame: &Frame| {
            matches!(frame.opener, Opener::Marker { placement: Placement::Block | Placement::OneLine, .. })
        };
        let reachable =
            self.frames.iter().rposition(is_barrier).map_or(0, |index| index + 1)..self.frames.len();
        let is_match = |frame: &Frame| {
            frame.opener != Opener::Markdown
                && !frame.is_due
                && self
                    .tree
                    .element(frame.node)
                    .is_some_and(|open| open.is_raw && open.name.eq_ignore_ascii_case(name))
        };
        let Some(index) = reachable.rev().find(|&index| is_match(&self.frames[index])) else {
            if !names::is_html(&name.to_ascii_lowercase()) {
                self.add_text(self.map.source_of(span), span);
            }
            return;
        };
        if self.frames[index..].iter().any(|frame| frame.opener == Opener::Markdown) {
            self.frames[index].is_due = true;
            self.tree.extend_span(self.frames[index].node, span);
        } else {
            self.close_frame(index, span);
        }
    }

    /// Ends the frames whose end tags were seen while markdown inside them was still open.
    pub fn close_due_frames(&mut self) {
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
    pub fn enter_text(&mut self, span: Span) {
        if self
            .frames
            .last()
            .is_some_and(|frame| matches!(frame.opener, Opener::Marker { placement: Placement::Block, .. }))
        {
            self.open(Element::new("p"), Opener::ImpliedParagraph, span);
        } else if let Some(frame) =
            self.frames.last().filter(|frame| frame.opener == Opener::ImpliedParagraph)
        {
            self.tree.extend_span(frame.node, span);
        }
    }

    /// Prepares for a block, which ends an implied paragraph.
    pub fn leave_text(&mut self) {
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
    pub fn tidy_paragraph(&mut self, paragraph: NodeId) {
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
