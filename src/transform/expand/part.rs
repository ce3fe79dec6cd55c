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
    let mut output = Output::new(source);
    copy_without_margin(&mut output, &source.text, part.clone());
    if let Some(references) = references {
        for definition in needed(part, references, source.text.len()) {
            output.write("\n\n", definition.start..definition.start);
            copy_without_margin(&mut output, &source.text, definition);
        }
    }
    output.finish()
}

/// The margin is the indentation and the quote marks before the first line, which the later lines have too.
fn copy_without_margin(output: &mut Output, text: &str, mut range: Range<usize>) {
    let content = text[range.clone()].trim_start_matches([' ', '\t']);
    if marker_length(content).is_some() {
        range.start = range.end - content.len();
    }
    let before = text[..range.start].trim_end_matches([' ', '\t', '>']);
    let starts_line = before.is_empty() || before.ends_with('\n');
    let margin = if starts_line { &text.as_bytes()[before.len()..range.start] } else { &[] };
    let mut done = range.start;
    for line_end in memchr::memchr_iter(b'\n', text[range.clone()].as_bytes()) {
        let start = range.start + line_end + 1;
        let shared = text[start..range.end].bytes().zip(margin).take_while(|(a, b)| a == *b).count();
        if shared > 0 {
            output.copy(done..start);
            done = start + shared;
        }
    }
    output.copy(done..range.end);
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
