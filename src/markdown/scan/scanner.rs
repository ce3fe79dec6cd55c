//! The scanner's state, and its ways to look ahead.

use std::cell::Cell;
use std::ops::Range;
use std::sync::Arc;

use compact_str::CompactString;
use foldhash::{HashMap, HashSet};

use super::container::Container;
use super::line::{Fence, run_length};
use super::precheck;
use crate::config::Constructs;
use crate::diagnostic::{Diagnostic, SourceText};
use crate::markdown::marker::Closing;
use crate::markdown::rewrite::Rewriter;
use crate::markdown::syntax::{Input, Syntax};
use crate::tree::Span;

/// Where to go on after a construct that was swapped for a marker.
pub(super) enum Next {
    /// The line that ends here is done.
    Done(usize),
    /// The text from here is a line of its own.
    Rest(usize),
}

/// The kind of block that the last line was part of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Leaf {
    None,
    Paragraph,
    Fence(Fence),
    /// An HTML block that ends at this text, or else at a blank line.
    Html(Option<&'static str>),
}

/// Where the scan of one text stands. Each further file of this module adds the steps for one kind of syntax.
pub(super) struct Scanner<'a> {
    pub source: &'a Arc<SourceText>,
    /// The file's text, up to the end of the input.
    pub text: &'a str,
    pub input: Input,
    pub syntax: Syntax<'a>,
    pub constructs: Constructs,
    pub has_cjk_emphasis: bool,
    pub out: Rewriter<'a>,
    pub diagnostics: Vec<Diagnostic>,

    pub containers: Vec<Container>,
    pub leaf: Leaf,
    /// Whether the last block was a paragraph, which a `:` makes the term of a definition.
    pub follows_paragraph: bool,
    /// A fence whose content is not code: Docusaurus's `mdx-code-block`.
    pub open_mdx_fence: Option<Fence>,

    /// The names that `import` statements have bound so far.
    pub imported: HashSet<CompactString>,

    /// The tags that were opened in this paragraph's text.
    pub inline_tags: Vec<CompactString>,
    /// The ends of inline directives and marks that have been opened, the nearest last.
    pub inline_ends: Vec<(Range<usize>, Closing)>,
    /// Text before this offset is in a code span or comment that began on an earlier line.
    pub literal_until: usize,
    /// Where the raw element ends that the last HTML block opened, if blank lines do not end it.
    pub html_until: usize,
    /// Where the current paragraph ends at the latest, once that has been needed.
    pub paragraph_end: usize,
    /// For each depth of containers, the last run of lines that was found to hold no break. Block tags cut
    /// such a run into many paragraphs.
    pub unbroken: Vec<Range<usize>>,
    /// The last line whose end was looked for.
    pub known_line: Cell<(usize, usize)>,

    /// Where the last closing tag of each name stands, once that has been needed.
    pub last_closers: Option<HashMap<&'a str, usize>>,
    /// The starts of unknown tags that opened a block and were never closed.
    pub never_closed: Vec<usize>,
    /// The starts of tags that an earlier scan found never closed.
    pub known_unclosed: HashSet<usize>,
    /// How many more bytes may be searched in vain. This keeps time in step with the input.
    pub patience: Cell<usize>,
    pub has_hinted: bool,
}

impl<'a> Scanner<'a> {
    pub(super) fn new(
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
            has_cjk_emphasis: precheck::may_have_cjk_emphasis(&source.text[input.range.clone()]),
            html_until: 0,
            out: Rewriter::new(&source.text, input),
            diagnostics: Vec::new(),
            containers: Vec::new(),
            leaf: Leaf::None,
            follows_paragraph: false,
            open_mdx_fence: None,
            imported: HashSet::default(),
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

    pub(super) fn span(&self, range: Range<usize>) -> Span {
        Span::new(self.input.file, range)
    }

    pub(super) fn report(&mut self, diagnostic: Diagnostic, range: Range<usize>) {
        self.diagnostics.push(diagnostic.at(self.source.at(range)));
    }

    pub(super) fn line_end(&self, from: usize) -> usize {
        let (start, mut end) = self.known_line.get();
        if !(start..end).contains(&from) {
            let text = &self.source.text.as_bytes()[..self.input.range.end];
            end = memchr::memchr(b'\n', &text[from..]).map_or(text.len(), |length| from + length);
            self.known_line.set((from, end));
        }
        end.min(self.text.len())
    }

    /// Whether only spaces stand between `from` and the end of its line.
    pub(super) fn ends_line(&self, from: usize) -> bool {
        self.text[from..].bytes().find(|byte| !matches!(byte, b' ' | b'\t')).is_none_or(|byte| byte == b'\n')
    }

    /// Counts bytes that were searched in vain.
    pub(super) fn waste(&self, bytes: usize) {
        self.patience.set(self.patience.get().saturating_sub(bytes));
    }

    /// Where `needle` first stands within `range`.
    pub(super) fn find(&self, needle: &str, range: Range<usize>) -> Option<usize> {
        if self.patience.get() == 0 {
            return None;
        }
        let haystack = self.text.as_bytes().get(range.clone())?;
        let found = memchr::memmem::find(haystack, needle.as_bytes());
        self.waste(found.unwrap_or(haystack.len()));
        found.map(|at| range.start + at)
    }

    /// Notes that nothing in `range` is interpreted, and returns how far it reaches on this line.
    pub(super) fn pass_literal(&mut self, range: Range<usize>) -> usize {
        self.literal_until = range.end;
        memchr::memchr(b'\n', &self.text.as_bytes()[range.clone()])
            .map_or(range.end, |length| range.start + length)
    }

    /// The end of the code span at `at`, if it is closed before `limit`.
    pub(super) fn after_code_span(&self, at: usize, limit: usize) -> Option<usize> {
        let length = run_length(&self.text[at..], b'`');
        let mut from = at + length;
        while let Some(distance) = memchr::memchr(b'`', self.text.as_bytes().get(from..limit)?) {
            let found = run_length(&self.text[from + distance..], b'`');
            from += distance + found;
            if found == length {
                return Some(from);
            }
        }
        self.waste(limit - at);
        None
    }

    pub(super) fn set_leaf(&mut self, leaf: Leaf) {
        self.leaf = leaf;
        self.paragraph_end = 0;
        self.inline_tags.clear();
        self.inline_ends.clear();
    }
}
