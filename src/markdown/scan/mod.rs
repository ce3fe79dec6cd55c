//! Swaps what the markdown parser cannot know for markers, and dedents component bodies.
//!
//! The scan follows CommonMark's block structure just far enough to know what is code and which
//! quotes and list items a line stands in. Lines that it has no reason to change are left alone.

mod blocks;
mod cjk;
mod containers;
mod dialects;
mod directives;
mod inline;
mod line;
mod math;
mod precheck;
mod statements;
mod tags;

use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;

use compact_str::CompactString;
use foldhash::{HashMap, HashSet};

use self::containers::Container;
use self::line::Fence;
use super::faults::too_deep;
use super::rewrite::{Rewriter, Rewritten};
use super::syntax::{Input, Notation, Syntax};
use crate::config::Constructs;
use crate::diagnostic::{Code, Diagnostic, SourceText};
use crate::tree::Span;

pub(super) fn rewrite<'a>(
    source: &'a Arc<SourceText>,
    input: &Input,
    syntax: Syntax<'a>,
    diagnostics: &mut Vec<Diagnostic>,
) -> Rewritten<'a> {
    if syntax.notation.is_preset() {
        return Rewriter::new(&source.text, input).finish();
    }
    let mut scanner = Scanner::new(source, input, syntax, HashSet::default());
    if !scanner.has_cjk_emphasis && !precheck::may_need_scan(&source.text[input.range.clone()], syntax) {
        debug_assert!(scanner.finds_nothing(), "the scan was needed");
        return Rewriter::new(&source.text, input).finish();
    }
    scanner.run();
    if !scanner.never_closed.is_empty() {
        // They were text after all, so what follows them must not be read as their bodies.
        scanner = Scanner::new(source, input, syntax, scanner.never_closed.into_iter().collect());
        scanner.run();
    }
    diagnostics.append(&mut scanner.diagnostics);
    scanner.out.finish()
}

/// The kind of block that the last line was part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Leaf {
    None,
    Paragraph,
    Fence(Fence),
    /// An HTML block that ends at this text, or else at a blank line.
    Html(Option<&'static str>),
}

struct Scanner<'a> {
    source: &'a Arc<SourceText>,
    /// The file's text, up to the end of the input.
    text: &'a str,
    input: Input,
    syntax: Syntax<'a>,
    constructs: Constructs,
    has_cjk_emphasis: bool,
    out: Rewriter<'a>,
    diagnostics: Vec<Diagnostic>,

    containers: Vec<Container>,
    leaf: Leaf,
    /// Whether the last block was a paragraph, which a `:` makes the term of a definition.
    follows_paragraph: bool,
    /// A fence whose content is not code: Docusaurus's `mdx-code-block`.
    open_mdx_fence: Option<Fence>,

    /// The tags that were opened in this paragraph's text.
    inline_tags: Vec<CompactString>,
    /// The ends of inline directives and marks that have been opened, the nearest last.
    inline_ends: Vec<(Range<usize>, super::marker::Closing)>,
    /// Text before this offset is in a code span or comment that began on an earlier line.
    literal_until: usize,
    /// Where the raw element ends that the last HTML block opened, if blank lines do not end it.
    html_until: usize,
    /// Where the current paragraph ends at the latest, once that has been needed.
    paragraph_end: usize,
    /// For each depth of containers, the last run of lines that was found to hold no break. Block tags cut
    /// such a run into many paragraphs.
    unbroken: Vec<Range<usize>>,
    /// The last line whose end was looked for.
    known_line: Cell<(usize, usize)>,

    /// Where the last closing tag of each name stands, once that has been needed.
    last_closers: Option<HashMap<&'a str, usize>>,
    /// The starts of unknown tags that opened a block and were never closed.
    never_closed: Vec<usize>,
    /// The starts of tags that an earlier scan found never closed.
    known_unclosed: HashSet<usize>,
    /// How many more bytes may be searched in vain. This keeps time in step with the input.
    patience: Cell<usize>,
    has_hinted: bool,
}

impl<'a> Scanner<'a> {
    fn new(
        source: &'a Arc<SourceText>,
        input: &Input,
        syntax: Syntax<'a>,
        known_unclosed: HashSet<usize>,
    ) -> Self {
        Self {
            source,
            text: &source.text[..input.range.end],
            input: input.clone(),
            syntax,
            constructs: syntax.settings.constructs(),
            has_cjk_emphasis: cjk::may_have_emphasis(&source.text[input.range.clone()]),
            html_until: 0,
            out: Rewriter::new(&source.text, input),
            diagnostics: Vec::new(),
            containers: Vec::new(),
            leaf: Leaf::None,
            follows_paragraph: false,
            open_mdx_fence: None,
            inline_tags: Vec::new(),
            inline_ends: Vec::new(),
            literal_until: 0,
            paragraph_end: 0,
            unbroken: Vec::new(),
            known_line: Cell::new((0, 0)),
            last_closers: None,
            never_closed: Vec::new(),
            known_unclosed,
            patience: Cell::new((16 << 20) + 32 * input.range.len()),
            has_hinted: false,
        }
    }

    fn run(&mut self) {
        let mut at = self.input.range.start;
        while at < self.text.len() {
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

    fn finds_nothing(mut self) -> bool {
        self.run();
        matches!(self.out.finish().text, std::borrow::Cow::Borrowed(_))
    }

    fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.input.file, range)
    }

    fn report(&mut self, diagnostic: Diagnostic, range: Range<usize>) {
        self.diagnostics.push(diagnostic.at(self.source.at(range)));
    }

    fn line_end(&self, from: usize) -> usize {
        let (start, mut end) = self.known_line.get();
        if !(start..end).contains(&from) {
            let text = &self.source.text.as_bytes()[..self.input.range.end];
            end = memchr::memchr(b'\n', &text[from..]).map_or(text.len(), |length| from + length);
            self.known_line.set((from, end));
        }
        end.min(self.text.len())
    }

    /// Whether only spaces stand between `from` and the end of its line.
    fn ends_line(&self, from: usize) -> bool {
        self.text[from..].bytes().find(|byte| !matches!(byte, b' ' | b'\t')).is_none_or(|byte| byte == b'\n')
    }

    /// Counts bytes that were searched in vain.
    fn waste(&self, bytes: usize) {
        self.patience.set(self.patience.get().saturating_sub(bytes));
    }

    /// Where `needle` first stands within `range`.
    fn find(&self, needle: &str, range: Range<usize>) -> Option<usize> {
        let haystack = self.text.as_bytes().get(range.clone()).filter(|_| self.patience.get() > 0)?;
        let found = memchr::memmem::find(haystack, needle.as_bytes());
        self.waste(found.unwrap_or(haystack.len()));
        found.map(|at| range.start + at)
    }

    fn set_leaf(&mut self, leaf: Leaf) {
        self.leaf = leaf;
        self.paragraph_end = 0;
        self.inline_tags.clear();
        self.inline_ends.clear();
    }
}
