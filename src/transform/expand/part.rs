//! A part of a file as a text of its own.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashSet;

use super::output::Output;
use crate::diagnostic::SourceText;
use crate::markdown::{References, marker_length};

/// The part, and after it the definitions that it needs from the rest.
pub(crate) fn standing_alone(
    source: &Arc<SourceText>,
    part: Range<usize>,
    references: Option<&References>,
) -> Arc<SourceText> {
    let (mut output, text) = (Output::new(source), source.text.as_str());
    // Lines and regions start before the indentation, which is no part of a nested item.
    let content = text[part.clone()].trim_start_matches([' ', '\t']);
    let start = if marker_length(content).is_some() { part.end - content.len() } else { part.start };
    Margin::of(line_before(text, start)).copy(&mut output, text, start..part.end);
    if let Some(references) = references {
        for definition in needed(part, references, text.len()) {
            // A footnote's further lines are indented from its container, however far its label is.
            let before = line_before(text, definition.start);
            let quote_marks = before.rfind("> ").map_or(before.trim_end(), |last| &before[..last + 2]);
            output.write("\n\n", definition.start..definition.start);
            Margin::of(quote_marks).copy(&mut output, text, definition);
        }
    }
    output.finish()
}

fn line_before(text: &str, at: usize) -> &str {
    text[..at].rsplit('\n').next().unwrap_or_default()
}

/// What stands before a block on its first line, and so on its further lines too.
struct Margin {
    columns: usize,
    quote_marks: usize,
}

impl Margin {
    fn of(before: &str) -> Self {
        Self { columns: before.bytes().fold(0, column_after), quote_marks: before.matches('>').count() }
    }

    /// Copies a range without the margin of its further lines.
    fn copy(&self, output: &mut Output, text: &str, range: Range<usize>) {
        let mut done = range.start;
        for (line_end, _) in text[range.clone()].match_indices('\n') {
            let start = range.start + line_end + 1;
            let (length, columns) = self.in_line(&text[start..range.end]);
            if length > 0 {
                output.copy(done..start);
                done = start + length;
                // A tab may reach further.
                output.write(&" ".repeat(columns.saturating_sub(self.columns)), start..done);
            }
        }
        output.copy(done..range.end);
    }

    /// How many bytes and columns of the margin a line starts with.
    fn in_line(&self, line: &str) -> (usize, usize) {
        let (mut length, mut column, mut quote_marks) = (0, 0, 0);
        for byte in line.bytes() {
            quote_marks += usize::from(byte == b'>');
            if column >= self.columns || !b" \t>".contains(&byte) || quote_marks > self.quote_marks {
                break;
            }
            (length, column) = (length + 1, column_after(column, byte));
        }
        (length, column)
    }
}

fn column_after(column: usize, byte: u8) -> usize {
    if byte == b'\t' { (column + 1).next_multiple_of(4) } else { column + 1 }
}

fn needed(part: Range<usize>, references: &References, file_length: usize) -> Vec<Range<usize>> {
    let (mut found, mut seen, mut waiting) = (Vec::new(), HashSet::default(), vec![part.clone()]);
    // Footnotes that lie inside each other would be copied again and again.
    let mut room = 2 * file_length;
    while let Some(user) = waiting.pop() {
        for definition in references.definitions_for(user) {
            if !part.contains(&definition.start) && definition.len() <= room && seen.insert(definition.start)
            {
                room -= definition.len();
                found.push(definition.clone());
                // A footnote may need further ones.
                waiting.push(definition);
            }
        }
    }
    found
}
