//! Raw HTML, as the setting `markdown.html` asks: parsed into the tree, passed through, shown or dropped.
//!
//! An HTML5 tokeniser reads each piece. Elements nest on the builder's own stack, so that one
//! opened in an HTML block holds the markdown that follows it.

use std::ops::Range;

use pulldown_cmark::Event;

use super::builder::{Builder, Frame, Opener};
use super::html_tokens::{Token, tokenise};
use crate::config::HtmlMode;
use crate::diagnostic::{Code, Diagnostic};
use crate::markdown::marker::{Placement, Unclosed};
use crate::markdown::rewrite::Found;
use crate::tree::{Element, Kind, Span, names};

/// The lines of an HTML block, joined without the quote marks and indentation between them.
#[derive(Default)]
struct Joined {
    html: String,
    /// Where each line starts in `html`, and in what the parser was given.
    starts: Vec<(usize, usize)>,
}

impl Joined {
    fn single(html: &str, offset: usize) -> Self {
        Self { html: html.to_owned(), starts: vec![(0, offset)] }
    }

    fn push(&mut self, line: &str, offset: usize) {
        self.starts.push((self.html.len(), offset));
        self.html.push_str(line);
    }

    fn offset(&self, at: usize) -> usize {
        let line = self.starts.partition_point(|&(start, _)| start <= at).saturating_sub(1);
        self.starts.get(line).map_or(0, |(start, offset)| offset + (at - start))
    }
}

impl Builder<'_> {
    pub(super) fn html_block<'t>(
        &mut self,
        events: &mut impl Iterator<Item = (Event<'t>, Range<usize>)>,
        text: &str,
    ) {
        self.leave_text();
        let mut joined = Joined::default();
        while let Some((Event::Html(line) | Event::Text(line), range)) = events.next() {
            if text.get(range.clone()) == Some(&*line) {
                let resumed = self.map.resume_length(&line);
                self.split_at_markers(&line[resumed..], range.start + resumed, &mut joined);
            } else {
                joined.push(&self.map.restore(&line), range.start);
            }
        }
        self.add_html(&joined, true);
    }

    /// Adds a whole page of HTML.
    pub(super) fn html_with_markers(&mut self, html: &str, offset: usize) {
        let mut joined = Joined::default();
        self.split_at_markers(html, offset, &mut joined);
        self.add_html(&joined, true);
    }

    /// Adds what stands before each marker, then the marker. What is left over joins `joined`.
    fn split_at_markers(&mut self, mut html: &str, mut offset: usize, joined: &mut Joined) {
        while let Some(Found { range, marker, span }) = self.map.take_marker(html, offset) {
            joined.push(&html[..range.start], offset);
            let before = std::mem::take(joined);
            // A block marker's line is not the author's HTML.
            let is_own_line = html[range.start..].starts_with('<') && before.html.trim_ascii().is_empty();
            if !is_own_line {
                self.add_html(&before, true);
            }
            self.marker(marker, span);
            let end =
                if is_own_line && html[range.end..].trim_ascii().is_empty() { html.len() } else { range.end };
            (html, offset) = (&html[end..], offset + end);
        }
        joined.push(&self.map.restore(html), offset);
    }

    /// Adds one piece of HTML that stands at `offset` in what the parser was given.
    pub(super) fn html(&mut self, html: &str, offset: usize, is_block: bool) {
        self.add_html(&Joined::single(html, offset), is_block);
    }

    fn add_html(&mut self, joined: &Joined, is_block: bool) {
        let html = joined.html.as_str();
        let span_of = |builder: &Self, range: Range<usize>| {
            builder.map.span(joined.offset(range.start)..joined.offset(range.end.saturating_sub(1)) + 1)
        };
        if html.is_empty() {
            return;
        }
        let span = span_of(self, 0..html.len());
        let comment =
            html.trim().strip_prefix("<!--").and_then(|rest| rest.strip_suffix("-->")).map(str::trim);
        let in_line = self
            .frames
            .last()
            .is_some_and(|frame| matches!(frame.opener, Opener::Marker { placement: Placement::Inline, .. }));
        match (self.syntax.settings.html, comment) {
            // The end of the summary holds in every mode.
            (_, Some(mark @ ("more" | "truncate"))) if !self.syntax.notation.is_preset() => {
                _ = self.add(Kind::Comment(mark.into()), span)
            }
            (HtmlMode::Skip, _) => {}
            (HtmlMode::Verbatim, _) => _ = self.add(Kind::Raw(html.into()), span),
            (HtmlMode::Escape, _) if is_block && !in_line && !html.trim_ascii().is_empty() => {
                let paragraph = self.add(Element::new("p"), span);
                self.tree.push_text(paragraph, html.trim_ascii(), span);
            }
            (HtmlMode::Escape, _) => self.add_text(html, span),
            (HtmlMode::Sanitize | HtmlMode::Allow, _) => {
                for (token, range) in tokenise(html) {
                    let span = span_of(self, range);
                    match token {
                        Token::Start { element, is_self_closing } => {
                            self.start_tag(element, is_self_closing, is_block, span)
                        }
                        Token::End(name) => self.end_tag(&name, span),
                        Token::Text(text) => self.add_text(&text, span),
                        Token::Comment(text) => self.comment(text, span),
                    }
                }
            }
        }
    }

    fn comment(&mut self, text: String, span: Span) {
        let source = &self.tree.files[span.file as usize].source.text;
        if !text.is_empty()
            && !self.map.source_of(span).ends_with("-->")
            && source.rfind("-->").is_none_or(|last| last < span.range().start)
        {
            let warning = Diagnostic::warning(
                Code::TagSyntax,
                "this comment is never closed, so the text after it is hidden",
            );
            self.report(warning.with_hint("end it with `-->`"), span);
        }
        self.add(Kind::Comment(text), span);
    }

    fn start_tag(&mut self, mut element: Element, is_self_closing: bool, is_block: bool, span: Span) {
        let is_foreign = |name: &str| name.eq_ignore_ascii_case("svg") || name.eq_ignore_ascii_case("math");
        let in_foreign = self.frames.iter().any(|frame| self.tree.tag(frame.node).is_some_and(is_foreign));
        let is_lone_capital = element.name.len() == 1 && element.name.starts_with(char::is_uppercase);
        // Only SVG and MathML have names in which case matters.
        if !in_foreign && !is_foreign(&element.name) {
            element.attributes.iter_mut().for_each(|attribute| attribute.name.make_ascii_lowercase());
        }
        if !in_foreign {
            element.name.make_ascii_lowercase();
        }
        if !names::is_well_formed(&element.name) {
            return self.add_text(self.map.source_of(span), span);
        }
        while let Some(Frame { node, opener: Opener::Html(_), .. }) = self.frames.last()
            && self.tree.tag(*node).is_some_and(|open| names::is_ended_by(open, &element.name))
        {
            self.frames.pop();
        }
        let is_bare = element.attributes.iter().all(|attribute| attribute.value.is_empty());
        let is_placeholder = !(in_foreign || names::is_html(&element.name)) || (is_lone_capital && !is_block);
        if is_self_closing || names::is_void(&element.name) {
            self.add(element, span);
        } else {
            self.open(
                element,
                Opener::Html(if is_bare && is_placeholder { Unclosed::Text } else { Unclosed::Ends }),
                span,
            );
        }
    }
}
