//! The three forms of directive: `:::container`, `::leaf` and `:inline[]`.

use super::container::Closer;
use super::line::{Line, run_length};
use super::scanner::{Next, Scanner};
use crate::config::Construct;
use crate::markdown::directive::{self, Directive};
use crate::markdown::marker::{Marker, Placement};
use crate::tree::Prop;

impl Scanner<'_> {
    /// Handles a line of colons or slashes, if it ends a container.
    pub(super) fn closing_run(&mut self, from: usize, line: &Line) -> Option<Next> {
        let sign = line.content().bytes().next()?;
        let count = run_length(line.content(), sign);
        if !line.content()[count..].trim_ascii().is_empty() {
            return None;
        }
        let same_length = self.find_body(
            |closer| matches!(*closer, Closer::Run(own, length) if (own, length) == (sign, count)),
        );
        let index = same_length
            .or_else(|| self.find_body(|closer| matches!(*closer, Closer::Run(own, _) if own == sign)))?;
        self.close_body(index, from, line.content_start()..line.end);
        Some(Next::Done(line.end))
    }

    pub(super) fn block_directive(&mut self, line: &Line) -> Option<Next> {
        let (start, colons) = (line.content_start(), run_length(line.content(), b':'));
        let name_start = if colons > 2 {
            line.end - line.content()[colons..].trim_ascii_start().len()
        } else {
            start + colons
        };
        let found = directive::read(&self.text[..line.end], name_start, self.input.file)?;
        match colons {
            1 => None,
            2 => self.leaf_directive(line, found),
            _ => self.container_directive(line, found, colons),
        }
    }

    fn container_directive(&mut self, line: &Line, found: Directive, colons: usize) -> Option<Next> {
        let Directive { name, label, mut props, end } = found;
        let range = line.content_start()..line.end;
        let mut rest = self.text[end..line.end].trim_ascii_end();
        if !rest.is_empty() && !rest.starts_with([' ', '\t']) {
            return None;
        }
        // Attributes may also follow a title that has no brackets.
        let trailing = rest.rfind(" {").and_then(|at| {
            Some((at, directive::attributes(&self.text[..line.end], end + at + 1, self.input.file)?))
        });
        if let Some((at, (more, _))) = trailing.filter(|(_, (_, stop))| *stop == end + rest.len()) {
            props.extend(more);
            rest = &rest[..at];
        }
        let title = self.without_comments([label.map_or("", |label| &self.text[label]), rest].concat());
        if !title.trim().is_empty() {
            props.insert(0, Prop::literal("title", title.trim(), self.span(range.clone())));
        }
        let is_transparent = self.constructs.has(Construct::Vue) && matches!(name, "raw" | "v-pre");
        let call = directive::call(
            if is_transparent { "Fragment" } else { name },
            props,
            self.span(range.clone()),
            self.syntax.vocabulary,
        );
        Some(self.open_line(line, call, Closer::Run(b':', colons)))
    }

    fn leaf_directive(&mut self, line: &Line, found: Directive) -> Option<Next> {
        let Directive { name, label, props, end } = found;
        let start = line.content_start();
        // `::std` may well be text, but brackets show that a call was meant.
        let is_meant = self.syntax.vocabulary.get(name).is_some() || end > start + 2 + name.len();
        if !is_meant || !self.ends_line(end) {
            return None;
        }
        let call = directive::call(name, props, self.span(start..end), self.syntax.vocabulary).into();
        let Some(label) = label else {
            self.block_marker(line, start..end, Marker::Leaf(call));
            return Some(Next::Rest(end));
        };
        self.block_marker(line, start..label.start, self.opening(call, Placement::OneLine));
        Some(self.one_line_body(label.clone(), label.end..end))
    }
}
