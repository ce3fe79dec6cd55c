//! Follows lines into their containers, and opens and closes those.

use std::ops::Range;

use super::container::{Body, Closer, Container};
use super::line::Line;
use super::scanner::{Leaf, Next, Scanner};
use crate::diagnostic::{Code, Diagnostic};
use crate::markdown::faults::left_open;
use crate::markdown::marker::{Marker, Opening, Placement, Target, Unclosed};
use crate::tree::{Component, Kind};

/// How far a line goes on with the open containers.
pub(super) struct Matched {
    pub count: usize,
    /// Whether the line's start must be written anew for the parser to agree.
    pub is_reshaped: bool,
}

impl Scanner<'_> {
    pub(super) fn match_containers(&mut self, line: &mut Line) -> Matched {
        let in_fence = matches!(self.leaf, Leaf::Fence(_));
        let is_tag = |container: &Container| {
            matches!(container, Container::Body(Body { closer: Closer::Tag { .. }, .. }))
        };
        // An open tag keeps the list items and indentation around it open, however its body is indented.
        let held_open = self.containers.iter().rposition(is_tag).unwrap_or(0);
        let mut matched = Matched { count: 0, is_reshaped: false };
        for container in &mut self.containers {
            match container {
                Container::Quote if line.skip_quote_mark() => {}
                Container::Item { is_empty: true, .. } if line.is_blank() => break,
                Container::Item { width, is_empty }
                    if line.is_blank() || line.indent() >= *width || matched.count < held_open =>
                {
                    matched.is_reshaped |= line.skip_indent(*width) < *width && !line.is_blank();
                    *is_empty = false;
                }
                Container::Body(body) => match body.enter(
                    line,
                    in_fence
                        || (matched.count < held_open && matches!(body.closer, Closer::SilentOutdent(_))),
                ) {
                    Some(dedented) => matched.is_reshaped |= dedented > 0,
                    None => break,
                },
                _ => break,
            }
            matched.count += 1;
        }
        matched
    }

    /// What starts a line that stands in the first `count` containers.
    pub(super) fn prefix(&self, count: usize) -> String {
        let mut prefix = String::new();
        for container in &self.containers[..count] {
            match container {
                Container::Quote => prefix.push_str("> "),
                Container::Item { width, .. } => prefix.extend(std::iter::repeat_n(' ', *width)),
                Container::Body(_) => {}
            }
        }
        prefix
    }

    /// Ends the line that is being written, and starts one in the same containers.
    pub(super) fn new_line(&mut self) {
        self.out.append(&format!("\n{}", self.prefix(self.containers.len())));
    }

    pub(super) fn quotes(&self) -> usize {
        self.containers.iter().filter(|container| matches!(container, Container::Quote)).count()
    }

    /// The innermost body whose closer is `wanted`.
    pub(super) fn find_body(&self, wanted: impl Fn(&Closer) -> bool) -> Option<usize> {
        self.containers
            .iter()
            .rposition(|container| matches!(container, Container::Body(body) if wanted(&body.closer)))
    }

    pub(super) fn opening(&self, node: Kind, placement: Placement) -> Marker {
        Marker::Open(Box::new(Opening {
            node,
            placement,
            if_unclosed: Unclosed::Ends,
            quotes: self.quotes(),
        }))
    }

    /// Swaps a line's indentation and `range` for a marker that stands among blocks.
    pub(super) fn block_marker(&mut self, line: &Line, range: Range<usize>, marker: Marker) {
        self.out.replace(line.at..range.start, "");
        if self.leaf == Leaf::Html(None) {
            // Only a blank line ends an HTML block.
            self.new_line();
        }
        self.out.block_marker(range, marker);
        self.set_leaf(Leaf::None);
    }

    /// Opens a component's body with the whole of a line.
    pub(super) fn open_line(&mut self, line: &Line, call: Component, closer: Closer) -> Next {
        let range = line.content_start()..line.end;
        self.block_marker(line, range.clone(), self.opening(call.into(), Placement::Block));
        self.containers.push(Container::Body(Body::new(closer, range)));
        Next::Done(line.end)
    }

    /// Closes all but the first `keep` containers, on new lines before the line that starts at `at`.
    pub(super) fn close_containers(&mut self, keep: usize, at: usize) {
        while self.containers.len() > keep {
            self.set_leaf(Leaf::None);
            let Some(Container::Body(body)) = self.pop_container() else { continue };
            match &body.closer {
                Closer::SilentOutdent(_) => continue,
                Closer::Outdent(_) => {}
                Closer::Tag { name, target: Target::Known, .. } => self.report(left_open(name), body.opener),
                Closer::Tag { .. } => self.never_closed.push(body.opener.start),
                Closer::Run(sign, count) => {
                    let warning = Diagnostic::warning(Code::TagSyntax, "this directive is never closed");
                    self.report(
                        warning.with_hint(format!(
                            "end it with a line `{}`",
                            char::from(*sign).to_string().repeat(*count)
                        )),
                        body.opener,
                    );
                }
            }
            self.out.replace(at..at, &self.prefix(self.containers.len()));
            self.out.block_marker(at..at, Marker::CloseBlock);
            self.out.append("\n");
        }
    }

    /// Closes the body at `index` with the text at `closer`, where a line starts at `from`.
    pub(super) fn close_body(&mut self, index: usize, from: usize, closer: Range<usize>) {
        self.close_containers(index + 1, from);
        self.set_leaf(Leaf::None);
        let body = self.pop_container();
        self.out.replace(from..closer.start, &self.prefix(index));
        self.out.block_marker(closer, Marker::CloseBlock);
        if matches!(body, Some(Container::Body(Body { resumes_html: true, .. }))) {
            self.resume_html();
        }
    }

    /// Goes on with the HTML block that a component has interrupted.
    pub(super) fn resume_html(&mut self) {
        self.new_line();
        self.out.resume_html();
        self.leaf = Leaf::Html(None);
    }

    fn pop_container(&mut self) -> Option<Container> {
        self.unbroken.truncate(self.containers.len());
        self.containers.pop()
    }
}
