//! Swaps the constructs of other tools for markers. What each means is for `dialect` to say.

use std::ops::Range;

use super::container::Closer;
use super::line::{self, Line};
use super::scanner::{Leaf, Next, Scanner};
use crate::config::{Construct, Constructs, Dialect};
use crate::diagnostic::{Code, Diagnostic, Severity};
use crate::markdown::dialect::inline::{self, Pair};
use crate::markdown::dialect::{self, Block, kramdown};
use crate::markdown::marker::{Closing, Marker, Placement, Target};
use crate::markdown::tag;
use crate::tree::{Element, Kind};

impl Scanner<'_> {
    pub(super) fn dialect_block(&self, constructs: Constructs, line: &Line) -> Option<Block> {
        let start = line.content_start();
        dialect::block(constructs, &self.text[start..], line.content(), self.span(start..line.end))
    }

    pub(super) fn lower_dialect(&mut self, line: &Line) -> Option<Next> {
        if self.constructs.is_empty() {
            // These are too common in other text to earn a hint.
            if self.has_hinted
                || ["//", "[TOC", "[[_", "*", "-8", "---"]
                    .iter()
                    .any(|start| line.content().starts_with(start))
            {
                return None;
            }
            let found =
                Dialect::ALL.into_iter().find(|it| self.dialect_block(it.constructs(), line).is_some());
            self.hint_at_dialect(found?, line);
            return None;
        }
        let range = line.content_start()..line.end;
        match self.dialect_block(self.constructs, line)? {
            Block::Indented(call) => Some(self.open_line(line, call, Closer::Outdent(line.indent()))),
            Block::Fenced(call, length) => {
                self.open_line(line, call, Closer::Run(b'/', line::run_length(line.content(), b'/')));
                self.out.replace(line.end..range.start + length, "");
                Some(Next::Done(range.start + length))
            }
            Block::Declared(marker) => {
                self.block_marker(line, range, marker);
                Some(Next::Done(line.end))
            }
            Block::Leaves { nodes, length } => {
                let range = range.start..range.start + length;
                let mut markers = nodes.into_iter().map(Marker::Leaf);
                self.block_marker(line, range.clone(), markers.next().unwrap_or(Marker::Nothing));
                for marker in markers {
                    self.new_line();
                    self.out.block_marker(range.clone(), marker);
                }
                Some(Next::Rest(range.end))
            }
            Block::Dropped { length, warning } => {
                self.block_marker(line, range.start..range.start + length, Marker::Nothing);
                self.diagnostics.extend(warning.map(|warning| warning.at(self.source.at(range.clone()))));
                Some(Next::Rest(range.start + length))
            }
        }
    }

    pub(super) fn hint_at_dialect(&mut self, dialect: Dialect, line: &Line) {
        if self.constructs.is_empty() && !std::mem::replace(&mut self.has_hinted, true) {
            let name = dialect.name();
            let hint = Diagnostic::new(
                Severity::Hint,
                Code::Dialect,
                format!("this looks like the syntax of {name}, which is not being read"),
            );
            self.report(
                hint.with_hint(format!("set `markdown.dialect: {name}`")),
                line.content_start()..line.end,
            );
        }
    }

    /// Handles the construct that starts at `at` in a line of text, and returns where to go on.
    pub(super) fn inline_construct(&mut self, at: usize) -> Option<usize> {
        if self.constructs.is_empty() {
            return None;
        }
        if let Some((node, length)) = inline::leaf(self.constructs, &self.text[at..], self.span(at..at + 2)) {
            self.out.inline_marker(at..at + length, Marker::Leaf(node));
            return Some(at + length);
        }
        if self.text[at..].starts_with("~~") {
            return Some(at + line::run_length(&self.text[at..], b'~'));
        }
        let pair = Pair::at(self.constructs, &self.text[at..])?;
        let (start, limit) = (at + pair.opener.len(), self.paragraph_end(at));
        let close = if pair.closer == "]" {
            self.closing_bracket(start..limit)
        } else {
            self.find(pair.closer, start..limit)
        };
        let close = close.filter(|&close| pair.may_hold(&self.text[start..close]))?;
        self.out.inline_marker(at..start, self.opening(Element::new(pair.element).into(), Placement::Inline));
        let closing = Closing { name: pair.element.into(), target: Target::Element };
        self.inline_ends.push((close..close + pair.closer.len(), closing));
        Some(start)
    }

    /// Drops a `{::comment}` with its text, and the tags around a `{::nomarkdown}`.
    pub(super) fn kramdown_extension(&mut self, at: usize) -> Option<usize> {
        let rest = &self.text[at..];
        let closers: &[&str] = if rest.starts_with("{::comment}") {
            &kramdown::COMMENT_CLOSERS
        } else if ["{::nomarkdown", "{:/nomarkdown}", "{:/}"].iter().any(|tag| rest.starts_with(tag)) {
            &["}"]
        } else {
            return None;
        };
        let limit = self.paragraph_end(at);
        let end =
            closers.iter().filter_map(|closer| Some(self.find(closer, at..limit)? + closer.len())).min()?;
        self.out.inline_marker(at..end, Marker::Nothing);
        Some(end)
    }

    fn closing_bracket(&self, range: Range<usize>) -> Option<usize> {
        let mut depth = 0usize;
        for at in memchr::memchr2_iter(b'[', b']', self.text.as_bytes().get(range.clone())?) {
            match (self.text.as_bytes()[range.start + at], depth) {
                (b']', 0) => return Some(range.start + at),
                (b']', _) => depth -= 1,
                _ => depth += 1,
            }
        }
        self.waste(range.len());
        None
    }

    /// Handles `\(x\)` and its kin.
    pub(super) fn bracketed_math(&mut self, at: usize) -> Option<usize> {
        let (closer, is_displayed) = inline::formula_closer(&self.text[at..])?;
        let (start, limit) = (at + closer.len(), self.paragraph_end(at));
        let close = self.find(closer, start..limit)?;
        let end = close + closer.len();
        // In a line of text, `\[1\]` is brackets.
        let starts_line =
            self.text[..at].trim_end_matches([' ', '>']).ends_with('\n') || at == self.input.range.start;
        if is_displayed && closer.len() == 2 && !(starts_line && self.ends_line(end)) {
            return None;
        }
        let tex = crate::tree::dedent(&self.text[start..close], self.quotes());
        self.out.inline_marker(at..end, Marker::Leaf(inline::formula(&tex, closer, is_displayed)));
        Some(end)
    }

    /// Hides the bars of a code span from the parser of tables. Markers in code turn back into their text.
    pub(super) fn shield_bars(&mut self, span: Range<usize>) {
        for at in memchr::memchr_iter(b'|', &self.text.as_bytes()[span.clone()]).map(|at| span.start + at) {
            if !self.text[..at].ends_with('\\') {
                self.out.inline_marker(at..at + 1, Marker::Leaf(Kind::text("|")));
            }
        }
    }

    /// Notes where the element ends that starts an HTML block at `at`.
    pub(super) fn find_end_of_html(&mut self, at: usize) {
        if at < self.html_until {
            return;
        }
        let Some(name) = tag::name_at(&self.text[at..]) else { return };
        self.html_until = 0;
        let (opener, closer) = (format!("<{name}"), format!("</{name}>"));
        let (mut from, mut depth) = (at, 0usize);
        while let Some(close) = self.find(&closer, from..self.text.len()) {
            depth += self.text[from..close].matches(&opener).count();
            (from, depth) = (close + closer.len(), depth.saturating_sub(1));
            if depth == 0 {
                self.html_until = close;
                return;
            }
        }
    }

    /// Ends an HTML block on the line after the end of that element, even if that line is not blank.
    pub(super) fn leave_closed_html(&mut self, line: &Line) {
        if self.leaf == Leaf::Html(None) && (1..line.at).contains(&self.html_until) && line.indent() < 4 {
            self.html_until = 0;
            self.out.replace(line.at..line.at, "");
            self.new_line();
            self.set_leaf(Leaf::None);
        }
    }

    /// Whether the tag at `at` belongs in a line of text, and so starts a paragraph where markdown is read in HTML.
    pub(super) fn opens_phrase(&self, at: usize) -> bool {
        const PHRASES: [&str; 10] = ["a", "b", "em", "i", "kbd", "small", "span", "strong", "sub", "sup"];
        self.constructs.has(Construct::MarkdownInHtml)
            && at >= self.html_until
            && !self.text[at..].starts_with("</")
            && tag::name_at(&self.text[at..]).is_some_and(|name| PHRASES.contains(&name))
    }

    /// Fills a blank line in that element, if the next would otherwise be taken for indented code.
    pub(super) fn bridge_blank_line(&mut self, line: &Line) -> bool {
        if line.end >= self.html_until || !self.containers.is_empty() {
            return false;
        }
        let rest = &self.text[line.end..];
        let gap = &rest[..rest.len() - rest.trim_ascii_start().len()];
        self.waste(gap.len());
        let is_needed = gap.ends_with("    ") || gap.ends_with('\t');
        if is_needed {
            self.out.replace(line.at..line.end, "<!---->");
        }
        is_needed
    }
}
