//! Adds line numbers and marks to highlighted code. They are kept out of the cached HTML.

use std::fmt::Write;
use std::ops::Range;

use super::spans;
use crate::tree::{Fence, LineMark, html};

/// More words than anyone marks, which bounds the work for each line.
const MOST_WORDS: usize = 64;

pub(super) fn is_needed(fence: &Fence) -> bool {
    fence.first_number.is_some() || !fence.marks.is_empty() || !fence.words.is_empty()
}

/// Wraps each line in `<span class="line">`, and marked words in `<mark>`.
pub(super) fn apply(highlighted: &str, fence: &Fence) -> String {
    let mut out = String::with_capacity(highlighted.len() * 2);
    let mut marks: Vec<_> = fence.marks.iter().collect();
    marks.sort_by_key(|(_, lines)| std::cmp::Reverse(*lines.start()));
    // The last line that each kind of mark has been seen to reach.
    let mut reach =
        [(LineMark::Deleted, " del", 0), (LineMark::Inserted, " ins", 0), (LineMark::Marked, " mark", 0)];
    for (index, (line, line_end)) in spans::lines(highlighted).enumerate() {
        while let Some((kind, lines)) = marks.pop_if(|(_, lines)| *lines.start() <= index + 1) {
            reach
                .iter_mut()
                .filter(|(known, ..)| known == kind)
                .for_each(|(.., last)| *last = *lines.end().max(last));
        }
        let class = reach.iter().find(|(.., last)| *last > index).map_or("", |(_, class, _)| class);
        let _ = write!(out, "<span class=\"line{class}\"");
        if let Some(first) = fence.first_number {
            let _ = write!(out, " data-line=\"{}\"", first + index);
        }
        out.push('>');
        mark_words(&mut out, line, &fence.words[..fence.words.len().min(MOST_WORDS)]);
        out.extend([line_end, "</span>"]);
    }
    out
}

/// Writes a line of spans. A word that crosses spans is marked in each of them.
fn mark_words(out: &mut String, line: &str, words: &[String]) {
    if words.is_empty() {
        return out.push_str(line);
    }
    // Tags and text alternate, and the text holds no `<`.
    let pieces =
        || line.split_inclusive('>').map(|piece| piece.split_at(piece.find('<').unwrap_or(piece.len())));
    let plain: String = pieces().map(|(text, _)| htmlize::unescape(text)).collect();
    let mut is_marked = vec![false; plain.len()];
    let found = words.iter().flat_map(|word| plain.match_indices(word.as_str()));
    found.for_each(|(at, word)| is_marked[at..at + word.len()].fill(true));
    let mut at = 0;
    for (text, tag) in pieces() {
        let end = at + htmlize::unescape(text).len();
        for run in is_marked[at..end].chunk_by(|a, b| a == b) {
            write_run(out, &plain, at..at + run.len(), run[0]);
            at += run.len();
        }
        out.push_str(tag);
    }
}

fn write_run(out: &mut String, plain: &str, range: Range<usize>, is_marked: bool) {
    out.push_str(if is_marked { "<mark>" } else { "" });
    html::escape_text(out, &plain[range]);
    out.push_str(if is_marked { "</mark>" } else { "" });
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_marked_across_spans_and_never_inside_an_entity() {
        let fence = Fence { words: vec!["a<b".into(), "lt".into()], ..Fence::default() };
        let marked = apply("<span class=\"hv\">a</span>&lt;b c\n", &fence);
        assert_eq!(
            marked,
            "<span class=\"line\"><span class=\"hv\"><mark>a</mark></span><mark>&lt;b</mark> c\n</span>"
        );
    }
}
