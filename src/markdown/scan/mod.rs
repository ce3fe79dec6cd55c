//! Swaps what the markdown parser cannot know for markers, and dedents component bodies.
//!
//! The scan follows CommonMark's block structure just far enough to know what is code and which
//! quotes and list items a line stands in. Lines that it has no reason to change are left alone.
//! Each group of files uses only those above it.

mod container;
mod line;

mod precheck;

mod scanner;

mod cjk;
mod nesting;

mod own_tag;

mod paragraph;

mod dialects;
mod inline_tags;
mod math;
mod statements;

mod inline;

mod block_tags;
mod directives;

mod blocks;

use std::sync::Arc;

use foldhash::HashSet;

pub(crate) use self::line::marker_length;
use self::scanner::{Leaf, Scanner};
use super::faults::too_deep;
use super::rewrite::{Rewriter, Rewritten};
use super::syntax::{Input, Notation, Syntax};
use crate::diagnostic::{Code, Diagnostic, SourceText};

pub(super) fn rewrite<'a>(
    source: &'a Arc<SourceText>,
    input: &Input,
    syntax: Syntax<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Rewritten<'a> {
    if syntax.notation.is_preset() {
        return Rewriter::new(&source.text, input).finish();
    }
    let until = input.range.start + precheck::reach(&source.text[input.range.clone()], syntax);
    let (rewritten, mut found) = scan(source, input, syntax, until);
    if cfg!(debug_assertions) {
        let (whole, _) = scan(source, input, syntax, input.range.end);
        assert!(rewritten.text == whole.text, "the scan ended too soon");
    }
    diagnostics.append(&mut found);
    rewritten
}

fn scan<'a>(
    source: &'a Arc<SourceText>,
    input: &Input,
    syntax: Syntax<'a>,
    until: usize,
) -> (Rewritten<'a>, Vec<Diagnostic>) {
    let mut scanner = Scanner::new(source, input, syntax, HashSet::default());
    let until = if scanner.has_cjk_emphasis { input.range.end } else { until };
    scanner.run(until);
    if !scanner.never_closed.is_empty() {
        // They were text after all, so what follows them must not be read as their bodies.
        scanner = Scanner::new(source, input, syntax, scanner.never_closed.into_iter().collect());
        scanner.run(until);
    }
    (scanner.out.finish(), scanner.diagnostics)
}

impl Scanner<'_> {
    /// Scans up to `until`, and on to the end of whatever is open there.
    fn run(&mut self, until: usize) {
        let mut at = self.input.range.start;
        while at < self.text.len() && (at < until || self.is_inside_something(at)) {
            let line_end = if self.syntax.notation == Notation::Html {
                self.leaf = Leaf::Html(None);
                self.inline(at)
            } else {
                self.line(at)
            };
            if self.patience.get() == 0 {
                let error = Diagnostic::error(
                    Code::Limit,
                    "too many brackets, quotes or tags are never closed in this page",
                );
                return self.report(error.with_hint("put such text in a fenced code block"), at..at + 1);
            }
            if self.containers.len() > crate::limits::NESTING {
                return self.report(too_deep(), at..at + 1);
            }
            at = line_end + 1;
        }
        if self.find_body(|_| true).is_some() {
            self.out.replace(self.text.len()..self.text.len(), "\n");
            self.close_containers(0, self.text.len());
        }
    }

    fn is_inside_something(&self, at: usize) -> bool {
        self.leaf != Leaf::None || !self.containers.is_empty() || at < self.literal_until
    }
}
