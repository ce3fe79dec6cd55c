//! The nodes that the scanner's markers stand for.

use pulldown_cmark::RefDefs;

use super::builder::{Builder, Frame, Opener};
use crate::diagnostic::{Code, Diagnostic};
use crate::markdown::marker::{Closing, Marker, Opening, Placement, Target};
use crate::markdown::rewrite::Found;
use crate::tree::{BodySource, Component, Kind, Span, names};

impl Builder<'_> {
    /// Adds text that stands at `offset` in what the parser was given.
    pub(super) fn text_with_markers(&mut self, mut text: &str, mut offset: usize, definitions: &RefDefs) {
        while let Some(Found { range, mut marker, span }) = self.map.take_marker(text, offset) {
            self.add_text(&text[..range.start], self.map.span(offset..offset + range.start));
            if let Marker::Leaf(Kind::WikiLink(link)) = &mut marker {
                let label = self.map.source_of(span).trim_matches(['[', ']']);
                link.defined_as = definitions.get(label).map(|definition| definition.dest.to_string());
            }
            self.marker(marker, span);
            (text, offset) = (&text[range.end..], offset + range.end);
        }
        self.add_text(&self.map.restore(text), self.map.span(offset..offset + text.len()));
    }

    pub(super) fn marker(&mut self, marker: Marker, span: Span) {
        match marker {
            Marker::Nothing => {}
            Marker::HeadingId(id) => {
                let current = self.current();
                if let Some(heading) =
                    self.tree.element_mut(current).filter(|it| it.heading_level().is_some())
                {
                    heading.set("id", id);
                }
            }
            Marker::Statements(all) => {
                self.tree.statements.extend(all.into_iter().map(|one| (span.file, one)))
            }
            Marker::Leaf(Kind::Text(text)) => self.add_text(&text, span),
            Marker::Leaf(node) => _ = self.add(node, span),
            Marker::Open(opening) => {
                let Opening { node, placement, if_unclosed, quotes } = *opening;
                self.open(node, Opener::Marker { placement, if_unclosed, quotes }, span);
            }
            Marker::CloseBlock => {
                let is_block = |frame: &Frame| {
                    matches!(
                        frame.opener,
                        Opener::Marker { placement: Placement::Block | Placement::OneLine, .. }
                    )
                };
                if let Some(index) =
                    self.frames_since_markdown().rfind(|&index| is_block(&self.frames[index]))
                {
                    self.close_marker(index, span);
                }
            }
            Marker::CloseInline(closing) => self.close_inline(&closing, span),
            Marker::Alert(alert) => self.alert(*alert, span),
        }
    }

    /// The frames that an end tag can close: those inside the innermost markdown element.
    fn frames_since_markdown(&self) -> std::ops::Range<usize> {
        self.frames.iter().rposition(|frame| frame.opener == Opener::Markdown).map_or(0, |index| index + 1)
            ..self.frames.len()
    }

    fn close_inline(&mut self, Closing { name, target }: &Closing, span: Span) {
        let is_match = |frame: &Frame| {
            matches!(frame.opener, Opener::Marker { placement: Placement::Inline, .. })
                && self.tree.tag(frame.node) == Some(name)
        };
        match (self.frames_since_markdown().rfind(|&index| is_match(&self.frames[index])), target) {
            (Some(index), _) => self.close_marker(index, span),
            (None, Target::Element) => self.end_tag(name, span),
            (None, Target::Unknown) => self.add_text(self.map.source_of(span), span),
            (None, Target::Known) => {
                let error = Diagnostic::error(Code::TagSyntax, format!("this `</{name}>` closes nothing"));
                self.report(
                    error.with_hint(format!(
                        "put `<{name}>` and `</{name}>` in one paragraph, or each on a line of its own"
                    )),
                    span,
                );
            }
        }
    }

    fn close_marker(&mut self, index: usize, closer: Span) {
        let opener = self.tree.span(self.frames[index].node);
        let Some(Frame { node, opener: Opener::Marker { placement, quotes, .. }, .. }) =
            self.close_frame(index, closer)
        else {
            return;
        };
        let holds_only_text =
            self.tree.element(node).is_some_and(|element| names::holds_only_text(&element.name));
        if placement == Placement::OneLine || holds_only_text {
            for child in self.tree.children(node).collect::<Vec<_>>() {
                if self.tree.element(child).is_some_and(|it| it.name == "p" && !it.is_raw) {
                    self.tree.dissolve(child);
                }
            }
        }
        if let Kind::Component(call) = self.tree.kind_mut(node) {
            call.body = BodySource::InFile {
                span: Span::new(opener.file, opener.range().end..closer.range().start),
                quotes,
            };
        }
        self.close_due_frames();
    }

    fn alert(&mut self, alert: Component, first_line: Span) {
        let quote = self.current();
        if self.tree.is(quote, "blockquote") {
            let quotes =
                self.frames.iter().filter(|frame| self.tree.source_of(frame.node).starts_with('>')).count();
            let span = Span::new(first_line.file, first_line.range().end..self.tree.span(quote).range().end);
            *self.tree.kind_mut(quote) =
                Component { body: BodySource::InFile { span, quotes }, ..alert }.into();
        } else {
            self.add_text(self.map.source_of(first_line), first_line);
        }
    }
}
