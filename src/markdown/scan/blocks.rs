//! Decides what each line is.
//!
//! Each step returns where its work ended: the end of the line, or of a later one that it took along.

use super::container::{Body, Closer, Container};
use super::line::{self, Fence, Line};
use super::nesting::Matched;
use super::scanner::{Leaf, Next, Scanner};
use crate::config::{Construct, Dialect};
use crate::limits;
use crate::markdown::dialect;
use crate::markdown::directive;
use crate::markdown::marker::Marker;
use crate::markdown::syntax::Notation;

impl<'a> Scanner<'a> {
    pub(super) fn line(&mut self, start: usize) -> usize {
        let mut line = Line::new(self.text, start, self.line_end(start));
        let matched = self.match_containers(&mut line);
        let is_inside = matched.count == self.containers.len();
        match self.leaf {
            Leaf::Fence(fence) if is_inside => {
                self.reshape(start, &line, &matched);
                let is_mdx = self.syntax.notation == Notation::Mdx;
                if fence.is_closed_by(line.content()) && (line.indent() < 4 || is_mdx) {
                    if line.indent() >= 4 {
                        self.out.replace(line.at..line.content_start(), "");
                    }
                    self.leaf = Leaf::None;
                } else if line.content().starts_with("{{#")
                    && dialect::included_in_code(Dialect::Mdbook.constructs(), line.content()).is_some()
                {
                    self.hint_at_dialect(Dialect::Mdbook, &line);
                }
                return line.end;
            }
            Leaf::Html(Some(closer)) if is_inside => {
                self.reshape(start, &line, &matched);
                let next = self.html_line(&line, Some(closer));
                return self.finish_line(next);
            }
            _ => {}
        }
        let next = match self.closer(start, &line) {
            Some(next) => next,
            None => {
                if !is_inside && !self.is_lazy(&line, &matched) {
                    self.close_containers(matched.count, start);
                }
                self.reshape(start, &line, &matched);
                self.blocks(line)
            }
        };
        self.finish_line(next)
    }

    /// Works through what follows block tags on their line.
    fn finish_line(&mut self, mut next: Next) -> usize {
        let mut end = 0;
        loop {
            let from = match next {
                Next::Done(end) => return end,
                Next::Rest(from) => from,
            };
            if end < from {
                end = self.line_end(from);
            }
            let rest = Line::new(self.text, from, end);
            if rest.is_blank() || self.containers.len() > limits::NESTING {
                return end;
            }
            let rest = Line::new(self.text, rest.content_start(), end);
            self.out.replace(from..rest.at, "\n");
            next = self.closer(rest.at, &rest).unwrap_or_else(|| {
                self.out.append(&self.prefix(self.containers.len()));
                self.blocks(rest)
            });
        }
    }

    /// Writes the start of a line as the markdown parser must see it.
    fn reshape(&mut self, start: usize, line: &Line, matched: &Matched) {
        if matched.is_reshaped {
            self.out.replace(start..line.at, &(self.prefix(matched.count) + &" ".repeat(line.spare)));
        }
    }

    /// Whether a line goes on with a paragraph although it lacks that paragraph's quote marks or indentation.
    fn is_lazy(&self, line: &Line, matched: &Matched) -> bool {
        let content = line.content();
        let ends_by_outdent = self
            .find_body(|closer| matches!(closer, Closer::Outdent(_)))
            .is_some_and(|index| index >= matched.count);
        let starts_block = || {
            let is_dialect_block = self.dialect_block(self.constructs, line).is_some();
            line::interrupts_paragraph(content, false)
                || content.starts_with(['>', ':'])
                || is_dialect_block
                || self.starts_with_block_tag(line)
        };
        self.leaf == Leaf::Paragraph
            && !line.is_blank()
            && !ends_by_outdent
            && (line.indent() >= 4 || !starts_block())
    }

    /// Handles a line that closes a body. `from` is where the line starts.
    fn closer(&mut self, from: usize, line: &Line) -> Option<Next> {
        let is_code = line.indent() >= 4 && self.leaf == Leaf::None && self.syntax.notation != Notation::Mdx;
        match line.content().as_bytes() {
            _ if is_code || line.content_start() < self.literal_until => None,
            [b'<', b'/', ..] => self.closing_tag(from, line.content_start()),
            [b':', b':', b':', ..] | [b'/', b'/', b'/', ..] => self.closing_run(from, line),
            _ => None,
        }
    }

    /// Opens the containers that start on this line, and handles what they hold.
    fn blocks(&mut self, mut line: Line<'a>) -> Next {
        if line.is_blank() {
            if self.leaf != Leaf::Html(None) || !self.bridge_blank_line(&line) {
                self.set_leaf(Leaf::None);
            }
            return Next::Done(line.end);
        }
        self.leave_closed_html(&line);
        if self.leaf == Leaf::Html(None) {
            return self.block_tag(&line).unwrap_or_else(|| self.text_of_line(line.at));
        }
        let mut opened_quote = false;
        while self.containers.len() <= limits::NESTING {
            let (content, in_paragraph) = (line.content(), self.leaf == Leaf::Paragraph);
            let container = if line.indent() >= 4 && !line.is_blank() {
                if self.syntax.notation != Notation::Mdx
                    || (in_paragraph && Fence::opened_by(content).is_none())
                {
                    break;
                }
                let start = line.at;
                let indent = line.skip_indent(usize::MAX);
                self.out.replace(start..line.at, "");
                Container::Body(Body::of_indentation(indent))
            } else if line.skip_quote_mark() {
                Container::Quote
            } else if let Some(length) =
                line::item_marker(content, in_paragraph).or_else(|| self.definition_marker(&line))
            {
                Container::Item { width: line.skip_item_marker(length), is_empty: line.is_blank() }
            } else if let Some(length) = line::footnote_label(content) {
                line.skip_footnote_label(length);
                Container::Item { width: 4, is_empty: false }
            } else {
                break;
            };
            opened_quote = matches!(container, Container::Quote);
            self.containers.push(container);
            self.follows_paragraph = false;
            self.set_leaf(Leaf::None);
        }
        let next =
            if opened_quote && let Some(next) = self.alert(&line) { next } else { self.leaf_block(&line) };
        self.follows_paragraph = self.leaf == Leaf::Paragraph;
        next
    }

    fn definition_marker(&self, line: &Line) -> Option<usize> {
        let has_marker = line.content().starts_with(": ") || line.content().starts_with(":\t");
        (self.follows_paragraph && has_marker && line.content_start() >= self.literal_until).then_some(1)
    }

    fn leaf_block(&mut self, line: &Line<'a>) -> Next {
        let (content, start) = (line.content(), line.content_start());
        let in_paragraph = self.leaf == Leaf::Paragraph;
        let is_indented = line.indent() >= 4;
        if content.is_empty() || (is_indented && !in_paragraph) {
            return Next::Done(line.end);
        }
        if start >= self.literal_until
            && let Some(next) = self.own_block(line)
        {
            return next;
        }
        if !is_indented && !content.starts_with(char::is_alphabetic) {
            if let Some(fence) = Fence::opened_by(content) {
                self.open_fence(fence, line);
                return Next::Done(line.end);
            }
            if line::is_rule(content) || (in_paragraph && line::is_underline(content)) {
                self.set_leaf(Leaf::None);
                return Next::Done(line.end);
            }
            if line::is_heading(content) {
                self.set_leaf(Leaf::None);
                self.paragraph_end = line.end;
                return self.text_of_line(start);
            }
            if self.opens_phrase(start) {
                self.out.inline_marker(start..start, Marker::Nothing);
            } else if let Some(closer) = line::html_block(content, in_paragraph)
                && !self.starts_with_own_tag(start)
            {
                if self.constructs.has(Construct::MarkdownInHtml) && closer.is_none() {
                    self.find_end_of_html(start);
                }
                self.set_leaf(Leaf::Html(closer));
                return self.html_line(line, closer);
            }
            let is_spaced = matches!(content.as_bytes().get(1), Some(b' ' | b'\t'));
            if content.starts_with(':') && (!is_spaced || start < self.literal_until) {
                // The parser would take even `:tada:`, or a colon in a code span, for the start of a definition.
                self.out.inline_marker(start..start, Marker::Nothing);
            }
        }
        self.leaf = Leaf::Paragraph;
        if content.starts_with('|') {
            self.paragraph_end = line.end;
        }
        self.text_of_line(start)
    }

    /// Scans text, which a block's closing tag may end before the line does.
    fn text_of_line(&mut self, from: usize) -> Next {
        let stop = self.inline(from);
        if self.ends_line(stop) { Next::Done(stop) } else { Next::Rest(stop) }
    }

    fn html_line(&mut self, line: &Line, closer: Option<&str>) -> Next {
        let next = self.text_of_line(line.at);
        if closer.is_some_and(|closer| line.content().to_ascii_lowercase().contains(closer)) {
            self.set_leaf(Leaf::None);
        }
        next
    }

    /// Handles a line that starts with syntax which is not CommonMark's.
    fn own_block(&mut self, line: &Line<'a>) -> Option<Next> {
        let first = line.content().as_bytes()[0];
        if dialect::may_start_block(first)
            && let Some(next) = self.lower_dialect(line)
        {
            return Some(next);
        }
        match first {
            b'<' => self.block_tag(line),
            b':' => self.block_directive(line),
            b'$' => self.block_math(line),
            b'i' | b'e' | b'{' if self.syntax.notation == Notation::Mdx => self.statement(line),
            _ => None,
        }
    }

    fn open_fence(&mut self, fence: Fence, line: &Line) {
        let content = line.content();
        let is_mdx_opener = content[fence.length..].trim() == "mdx-code-block";
        if is_mdx_opener && self.constructs.has(Construct::MagicComments) {
            self.open_mdx_fence = Some(fence);
        } else if self.open_mdx_fence.take_if(|open| open.is_closed_by(content)).is_none() {
            if is_mdx_opener {
                self.hint_at_dialect(Dialect::Docusaurus, line);
            }
            return self.set_leaf(Leaf::Fence(fence));
        }
        self.out.replace(line.at..line.end, "");
        self.set_leaf(Leaf::None);
    }

    fn alert(&mut self, line: &Line) -> Option<Next> {
        let range = line.content_start()..line.end;
        let any_kind = self.constructs.has(Construct::Callouts);
        let first_line = self.without_comments(line.content().to_owned());
        let alert =
            directive::alert(&first_line, any_kind, self.span(range.clone()), self.syntax.vocabulary)?;
        self.block_marker(line, range, Marker::Alert(Box::new(alert)));
        Some(Next::Done(line.end))
    }
}
