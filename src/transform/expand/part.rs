//! A part of a file as a text of its own.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashSet;

use super::output::Output;
use crate::diagnostic::SourceText;
use crate::markdown::Landmarks;

/// The part, and after it the links and footnotes that it needs from the rest. `None` if it needs none.
pub(crate) fn with_definitions(
    source: &Arc<SourceText>,
    part: Range<usize>,
    landmarks: &Landmarks,
) -> Option<Arc<SourceText>> {
    let (mut pieces, mut seen, mut searched) = (vec![part.clone()], HashSet::default(), 0);
    // Footnotes that lie inside each other would be copied again and again.
    let mut room = 2 * source.text.len();
    // A footnote may need further ones.
    while let Some(piece) = pieces.get(searched) {
        for definition in landmarks.definitions_for(&source.text[piece.clone()]) {
            if !part.contains(&definition.start) && definition.len() <= room && seen.insert(definition.start)
            {
                room -= definition.len();
                pieces.push(definition);
            }
        }
        searched += 1;
    }
    if seen.is_empty() {
        return None;
    }
    let mut output = Output::new(source);
    for piece in pieces {
        output.copy(piece.clone());
        output.write("\n\n", piece.end..piece.end);
    }
    Some(output.finish())
}
