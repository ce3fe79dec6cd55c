//! Named texts, and places in them.

use std::cmp::Ordering;
use std::fmt;
use std::ops::Range;
use std::sync::{Arc, OnceLock};

use serde::{Deserialize, Deserializer, Serialize, Serializer};

/// The decoded text of a file, under the name that messages give it.
pub(crate) struct SourceText {
    pub name: String,
    pub text: String,
    /// Whether it only gives the name of a file that has text.
    is_stand_in: bool,
    /// What it was made from, if it is no file's own text.
    origin: Option<(Arc<SourceText>, Vec<Stretch>)>,
    line_starts: OnceLock<Vec<usize>>,
    /// How many characters stand before each block, so that a column in a very long line is found quickly.
    characters_before: OnceLock<Vec<usize>>,
}

/// A part of a text that was made from another.
pub(crate) struct Stretch {
    pub start: usize,
    /// What it stands for in the other.
    pub from: Range<usize>,
    /// Whether it is that very text.
    pub is_copy: bool,
}

const BLOCK_BYTES: usize = 1024;

/// A line and a column in characters, both counted from 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub line: usize,
    pub column: usize,
}

impl SourceText {
    pub fn new(name: impl Into<String>, text: impl Into<String>) -> Arc<Self> {
        Self::of_parts(name.into(), text.into(), false)
    }

    fn of_parts(name: String, text: String, is_stand_in: bool) -> Arc<Self> {
        let (line_starts, characters_before) = Default::default();
        Arc::new(Self { name, text, is_stand_in, origin: None, line_starts, characters_before })
    }

    /// A text whose places all lie in `origin`. The stretches are in order, and the first starts at 0.
    pub fn made_from(origin: &Arc<Self>, text: String, stretches: Vec<Stretch>) -> Arc<Self> {
        let (name, origin) = (origin.name.clone(), Some((origin.clone(), stretches)));
        let (line_starts, characters_before) = Default::default();
        Arc::new(Self { name, text, is_stand_in: false, origin, line_starts, characters_before })
    }

    /// The place of a range of bytes, moved onto character boundaries inside the text.
    pub fn at(self: &Arc<Self>, range: Range<usize>) -> Location {
        if let Some((origin, stretches)) = &self.origin {
            let back = |offset: usize| {
                let stretch =
                    &stretches[stretches.partition_point(|it| it.start <= offset).checked_sub(1)?];
                let copied = stretch.from.start + offset - stretch.start;
                Some(if stretch.is_copy { copied..copied + 1 } else { stretch.from.clone() })
            };
            let first = back(range.start).unwrap_or_default();
            let end =
                if range.is_empty() { first.start } else { back(range.end - 1).unwrap_or_default().end };
            return origin.at(first.start..end);
        }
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
        let start = self.line_starts()[line - 1];
        let before = match &self.text[start..offset] {
            short if short.len() <= BLOCK_BYTES => short.chars().count(),
            _ => self.characters_before(offset) - self.characters_before(start),
        };
        Position { line, column: before + 1 }
    }

    fn characters_before(&self, offset: usize) -> usize {
        let count = |bytes: &[u8]| bytes.iter().filter(|&&byte| byte & 0xc0 != 0x80).count();
        let totals = self.characters_before.get_or_init(|| {
            let blocks = self.text.as_bytes().chunks(BLOCK_BYTES).chain([[].as_slice()]);
            blocks.scan(0, |total, block| Some(std::mem::replace(total, *total + count(block)))).collect()
        });
        totals[offset / BLOCK_BYTES] + count(&self.text.as_bytes()[offset - offset % BLOCK_BYTES..offset])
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

    /// Whether it came from the cache, and cannot be shown until its file's text has been found again.
    pub fn lacks_text(&self) -> bool {
        self.source.is_stand_in
    }

    fn key(&self) -> (&str, usize, usize) {
        (self.file(), self.range.start, self.range.end)
    }
}

impl Serialize for Location {
    fn serialize<S: Serializer>(&self, out: S) -> Result<S::Ok, S::Error> {
        (self.file(), &self.range, self.lacks_text() || !self.source.text.is_empty()).serialize(out)
    }
}

impl<'de> Deserialize<'de> for Location {
    fn deserialize<D: Deserializer<'de>>(input: D) -> Result<Self, D::Error> {
        let (name, range, has_text) = Deserialize::deserialize(input)?;
        Ok(Self { source: SourceText::of_parts(name, String::new(), has_text), range })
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
        let long = SourceText::new("a.md", format!("é\n{}", "é".repeat(3000)));
        assert_eq!(long.at(5003..5005).to_string(), "a.md:2:2501");
    }

    #[test]
    fn a_range_outside_the_text_is_moved_into_it() {
        let source = SourceText::new("a.md", "é");
        assert_eq!(source.at(1..99).range, 0..2);
        assert_eq!(source.at(50..99).range, 2..2);
    }
}
