//! The text that the markdown parser sees, and the way back from it to the source.
//!
//! A marker is a number between two rare punctuation signs, so that it is plain text to the parser
//! and flanks emphasis as the `<` or `$` that it replaces would. A block marker is that inside a
//! comment, which interrupts a paragraph and ends on its own line.

use std::borrow::Cow;
use std::fmt::Write;
use std::ops::Range;

use foldhash::HashMap;

use super::marker::Marker;
use super::syntax::Input;
use crate::tree::Span;

/// A range of the source, and the range of the new text that stands for it.
#[derive(Debug)]
struct Edit {
    source: Range<usize>,
    output: Range<usize>,
}

struct Placed {
    /// Where its first sign stands in the new text.
    at: usize,
    source: Range<usize>,
    marker: Option<Marker>,
}

/// Copies the source, with edits that must come in order.
pub(super) struct Rewriter<'a> {
    source: &'a str,
    input: Input,
    sign: char,
    output: String,
    copied_to: usize,
    edits: Vec<Edit>,
    markers: Vec<Placed>,
    /// Equal source gives equal markers, so that `[$x$]` still finds its link definition.
    numbers: HashMap<&'a str, usize>,
}

impl<'a> Rewriter<'a> {
    pub fn new(source: &'a str, input: &Input) -> Self {
        let text = &source[input.range.clone()];
        // These signs share their first two bytes, which one search can rule out.
        let has_any = memchr::memmem::find(text.as_bytes(), b"\xe2\xb8").is_some();
        let sign =
            ('\u{2e00}'..='\u{2e2e}').find(|&sign| !has_any || !text.contains(sign)).unwrap_or('\u{2e4f}');
        let (output, edits, markers, numbers) = Default::default();
        Self {
            source,
            input: input.clone(),
            sign,
            output,
            copied_to: input.range.start,
            edits,
            markers,
            numbers,
        }
    }

    /// Puts `text` in the place of `range`.
    pub fn replace(&mut self, range: Range<usize>, text: &str) {
        self.edit(range, |output| output.push_str(text));
    }

    /// Adds `text` right after the last edit.
    pub fn append(&mut self, text: &str) {
        self.replace(self.copied_to..self.copied_to, text);
    }

    pub fn inline_marker(&mut self, range: Range<usize>, marker: Marker) {
        self.marker(range, marker, "", "");
    }

    pub fn block_marker(&mut self, range: Range<usize>, marker: Marker) {
        self.marker(range, marker, "<!--", "-->");
    }

    /// Starts an HTML block that the builder reads as empty.
    pub fn resume_html(&mut self) {
        self.append(&format!("{RESUME}{}>", self.sign));
    }

    fn marker(&mut self, source: Range<usize>, marker: Marker, before: &str, after: &str) {
        let number = *self.numbers.entry(&self.source[source.clone()]).or_insert(self.markers.len());
        let (sign, mut at) = (self.sign, 0);
        self.edit(source.clone(), |output| {
            at = output.len() + before.len();
            let _ = write!(output, "{before}{sign}{number}{sign}{after}");
        });
        self.markers.push(Placed { at, source, marker: Some(marker) });
    }

    fn edit(&mut self, range: Range<usize>, write: impl FnOnce(&mut String)) {
        if self.edits.is_empty() {
            self.output.reserve(self.input.range.len() + 64);
        }
        let source = range.start.max(self.copied_to)..range.end.max(self.copied_to);
        self.output.push_str(&self.source[self.copied_to..source.start]);
        let start = self.output.len();
        write(&mut self.output);
        self.copied_to = source.end;
        self.edits.push(Edit { source, output: start..self.output.len() });
    }

    pub fn finish(mut self) -> Rewritten<'a> {
        let rest = &self.source[self.copied_to.min(self.input.range.end)..self.input.range.end];
        let text = if self.edits.is_empty() {
            Cow::Borrowed(rest)
        } else {
            self.output.push_str(rest);
            Cow::Owned(self.output)
        };
        let Self { source, input, sign, edits, markers, .. } = self;
        Rewritten { text, map: SourceMap { source, input, sign, edits, markers } }
    }
}

/// With the sign and `>`, it is the tag that resumes an HTML block.
const RESUME: &str = "<div ";

pub(super) struct Rewritten<'a> {
    pub text: Cow<'a, str>,
    pub map: SourceMap<'a>,
}

pub(super) struct SourceMap<'a> {
    source: &'a str,
    input: Input,
    sign: char,
    edits: Vec<Edit>,
    markers: Vec<Placed>,
}

/// A marker found in a piece of the new text.
pub(super) struct Found {
    /// Its place in that piece.
    pub range: Range<usize>,
    pub marker: Marker,
    pub span: Span,
}

impl<'a> SourceMap<'a> {
    /// The source of a range of the new text.
    pub fn span(&self, range: Range<usize>) -> Span {
        let before_start = self.edits.partition_point(|edit| edit.output.start <= range.start);
        let holds_none = !range.is_empty()
            && self.edits.get(before_start).is_none_or(|next| next.output.start >= range.end);
        let before_end = if holds_none {
            before_start
        } else {
            self.edits.partition_point(|edit| edit.output.start < range.end)
        };
        let start = self.offset(range.start, before_start, |edit| edit.source.start);
        let end = self.offset(range.end, before_end, |edit| edit.source.end);
        Span::new(self.input.file, start..end)
    }

    /// Maps an offset that comes after the starts of `passed` edits. One inside an edit goes to its `edge`.
    fn offset(&self, offset: usize, passed: usize, edge: fn(&Edit) -> usize) -> usize {
        match self.edits[..passed].last() {
            None => self.input.range.start + offset,
            Some(edit) if offset < edit.output.end => edge(edit),
            Some(edit) => edit.source.end + (offset - edit.output.end),
        }
    }

    pub fn has_markers(&self) -> bool {
        !self.markers.is_empty()
    }

    pub fn source_of(&self, span: Span) -> &'a str {
        self.source.get(span.range()).unwrap_or_default()
    }

    /// The first thing in `text` that is shaped like a marker, with its number.
    fn next_shape(&self, text: &str) -> Option<(Range<usize>, usize)> {
        if !self.has_markers() {
            return None;
        }
        let mut buffer = [0; 4];
        let sign = &*self.sign.encode_utf8(&mut buffer);
        memchr::memchr_iter(sign.as_bytes()[0], text.as_bytes()).find_map(|start| {
            let rest = text[start..].strip_prefix(sign)?;
            let digits = &rest[..rest.bytes().take_while(u8::is_ascii_digit).count()];
            let number = digits
                .parse()
                .ok()
                .filter(|&number| number < self.markers.len() && rest[digits.len()..].starts_with(sign))?;
            Some((start..start + digits.len() + 2 * sign.len(), number))
        })
    }

    /// Takes the first marker in `text`, a piece of the new text that starts at `offset`.
    pub fn take_marker(&mut self, text: &str, offset: usize) -> Option<Found> {
        let (mut range, _) = self.next_shape(text)?;
        let index = self.markers.binary_search_by_key(&(offset + range.start), |placed| placed.at).ok()?;
        if text[..range.start].ends_with("<!--") && text[range.end..].starts_with("-->") {
            range = range.start - 4..range.end + 3;
        }
        let placed = &mut self.markers[index];
        Some(Found {
            range,
            marker: placed.marker.take()?,
            span: Span::new(self.input.file, placed.source.clone()),
        })
    }

    /// Puts the source back for markers that landed where nothing is interpreted, such as in a URL.
    pub fn restore<'t>(&self, mut text: &'t str) -> Cow<'t, str> {
        let mut restored = String::new();
        while let Some((range, number)) = self.next_shape(text) {
            restored.extend([&text[..range.start], &self.source[self.markers[number].source.clone()]]);
            text = &text[range.end..];
        }
        if restored.is_empty() { Cow::Borrowed(text) } else { Cow::Owned(restored + text) }
    }

    /// How long the tag is that only resumes an HTML block, if `html` starts with one.
    pub fn resume_length(&self, html: &str) -> usize {
        if !self.has_markers() {
            return 0;
        }
        let after = || html.strip_prefix(RESUME)?.strip_prefix(self.sign)?.strip_prefix('>');
        after().map_or(0, |rest| html.len() - rest.len())
    }
}
