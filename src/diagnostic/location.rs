//! Named texts, and places in them.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

/// The decoded text of a file, under the name that messages give it.
pub(crate) struct SourceText {
    pub name: String,
    pub text: String,
    line_starts: OnceLock<Vec<usize>>,
}

/// A line and a column in characters, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

impl SourceText {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Arc::new(Self { name: name.into(), text: text.into(), line_starts: OnceLock::new() })
    }

    /// The place of a range of bytes, moved onto character boundaries inside the text.
    pub fn at(self: &Arc<Self>, range: Range<usize>) -> Location {
        let start = self.text.floor_char_boundary(range.start);
        let end = self.text.ceil_char_boundary(range.end.clamp(start, self.text.len()));
        Location { source: self.clone(), range: start..end }
    }

    /// The place of a whole line, counted from 1.
    pub fn at_line(self: &Arc<Self>, line: usize) -> Location {
        self.at(self.line_range(line))
    }

    pub fn position(&self, offset: usize) -> Position {
        let offset = self.text.floor_char_boundary(offset);
        let line = self.line_starts().partition_point(|&start| start <= offset);
        let column = self.text[self.line_starts()[line - 1]..offset].chars().count() + 1;
        Position { line, column }
    }

    /// The bytes of a line, without its end.
    pub fn line_range(&self, line: usize) -> Range<usize> {
        let starts = self.line_starts();
        let index = line.clamp(1, starts.len()) - 1;
        starts[index]..starts.get(index + 1).map_or(self.text.len(), |next| next - 1)
    }

    fn line_starts(&self) -> &[usize] {
        self.line_starts.get_or_init(|| {
            let after_newlines = memchr::memchr_iter(b'\n', self.text.as_bytes()).map(|at| at + 1);
            std::iter::once(0).chain(after_newlines).collect()
        })
    }
}

impl fmt::Debug for SourceText {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)
    }
}

/// A range of bytes in a file. Locations compare by file name, then by offset.
#[derive(Clone, Debug)]
pub(crate) struct Location {
    pub source: Arc<SourceText>,
    pub range: Range<usize>,
}

impl Location {
    /// A file as a whole, for problems that have no line.
    pub fn of_file(name: impl Into<String>) -> Self {
        SourceText::new(name, "").at(0..0)
    }

    pub fn file(&self) -> &str {
        &self.source.name
    }

    pub fn start(&self) -> Position {
        self.source.position(self.range.start)
    }

    fn key(&self) -> (&str, usize, usize) {
        (self.file(), self.range.start, self.range.end)
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Position { line, column } = self.start();
        write!(f, "{}:{line}:{column}", self.file())
    }
}

impl PartialEq for Location {
    fn eq(&self, other: &Self) -> bool {
        self.key() == other.key()
    }
}

impl Eq for Location {}

impl PartialOrd for Location {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Location {
    fn cmp(&self, other: &Self) -> Ordering {
        self.key().cmp(&other.key())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn columns_count_characters() {
        let source = SourceText::new("a.md", "one\nçà va\n");
        assert_eq!(source.at(9..11).to_string(), "a.md:2:4");
    }

    #[test]
    fn a_range_outside_the_text_is_moved_into_it() {
        let source = SourceText::new("a.md", "é");
        assert_eq!(source.at(1..99).range, 0..2);
        assert_eq!(source.at(50..99).range, 2..2);
    }
}
