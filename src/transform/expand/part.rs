//! A part of a file as a text of its own.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashSet;

use super::output::Output;
use crate::diagnostic::SourceText;
use crate::markdown::Landmarks;
use crate::transform::sections::{is_item, lines};

/// The part, and after it the definitions that it needs from the rest. A nested list item loses its indentation.
pub(crate) fn standing_alone(
    source: &Arc<SourceText>,
    part: Range<usize>,
    landmarks: Option<&Landmarks>,
) -> Arc<SourceText> {
    let (mut output, text) = (Output::new(source), &source.text[part.clone()]);
    let content = text.trim_start_matches([' ', '\t']);
    let margin = if is_item(content) { &text[..text.len() - content.len()] } else { "" };
    let mut done = part.start;
    if !margin.is_empty() {
        for (start, _) in lines(text).filter(|(_, line)| line.starts_with(margin)) {
            output.copy(done..part.start + start);
            done = part.start + start + margin.len();
        }
    }
    output.copy(done..part.end);
    if let Some(landmarks) = landmarks {
        for definition in needed(part, landmarks, source.text.len()) {
            output.write("\n\n", definition.start..definition.start);
            output.copy(definition);
        }
    }
    output.finish()
}

fn needed(part: Range<usize>, landmarks: &Landmarks, file_length: usize) -> Vec<Range<usize>> {
    let (mut found, mut seen, mut waiting) = (Vec::new(), HashSet::default(), vec![part.clone()]);
    // Footnotes that lie inside each other would be copied again and again.
    let mut room = 2 * file_length;
    while let Some(user) = waiting.pop() {
        for definition in landmarks.definitions_for(user) {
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
