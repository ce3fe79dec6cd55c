//! Finds the part of a file that an include names after `#`.

use std::ops::Range;

use crate::site::slug::anchor;

/// Each line with the offset where it starts.
fn lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    text.split_inclusive('\n')
        .scan(0, |start, line| Some((std::mem::replace(start, *start + line.len()), line)))
}

/// The whole text, `L3`, `L3-L9`, `L3-`, or a named region.
pub(super) fn find(text: &str, part: &str) -> Option<Range<usize>> {
    if part.is_empty() {
        return Some(0..text.len());
    }
    let Some((first, last)) = line_numbers(part) else { return region(text, part) };
    let start = lines(text).nth(first.checked_sub(1)?).filter(|_| first <= last)?.0;
    Some(start..lines(text).nth(last).map_or(text.len(), |(end, _)| end))
}

fn line_numbers(part: &str) -> Option<(usize, usize)> {
    let numbers = part.strip_prefix('L')?;
    let (first, last) = numbers.split_once('-').unwrap_or((numbers, numbers));
    Some((
        first.parse().ok()?,
        if last.is_empty() { usize::MAX } else { last.trim_start_matches('L').parse().ok()? },
    ))
}

#[derive(PartialEq)]
enum Edge {
    Start,
    End,
}

/// The marks of VS Code, mdBook and MkDocs, and the name after one, which an end may leave out.
fn mark(line: &str) -> Option<(Edge, &str)> {
    let marks = [
        ("#endregion", Edge::End),
        ("#region", Edge::Start),
        ("ANCHOR_END:", Edge::End),
        ("ANCHOR:", Edge::Start),
        ("-8<-- [end:", Edge::End),
        ("-8<-- [start:", Edge::Start),
    ];
    let (edge, after) =
        marks.into_iter().find_map(|(sign, edge)| Some((edge, line.split_once(sign)?.1.trim_start())))?;
    let name =
        &after[..after.find(|c: char| !c.is_alphanumeric() && !"_-".contains(c)).unwrap_or(after.len())];
    Some((edge, name.trim_end_matches('-')))
}

pub(super) fn is_mark(line: &str) -> bool {
    mark(line).is_some()
}

fn region(text: &str, name: &str) -> Option<Range<usize>> {
    let mut marks = lines(text).filter_map(|(start, line)| Some((start..start + line.len(), mark(line)?)));
    let (opening, _) = marks.find(|(_, found)| *found == (Edge::Start, name))?;
    let mut depth = 0usize;
    let closing = marks.find(|(_, (edge, found))| {
        let is_ours = *edge == Edge::End && (*found == name || (found.is_empty() && depth == 0));
        depth = if *edge == Edge::Start { depth + 1 } else { depth.saturating_sub(1) };
        is_ours
    });
    Some(opening.end..closing.map_or(text.len(), |(line, _)| line.start))
}

/// A heading with all under it, or Obsidian's `^block`.
pub(super) fn find_in_markdown(text: &str, part: &str) -> Option<Range<usize>> {
    if part.starts_with('^') {
        let (start, line) = lines(text).find(|(_, line)| line.trim_end().ends_with(part))?;
        let before = if line.trim() == part { text[..start].trim_end() } else { &text[..start] };
        let is_item = line.trim_start().starts_with(['-', '*']);
        return Some(
            if is_item { start } else { before.rfind("\n\n").map_or(0, |blank| blank + 2) }
                ..start + line.len(),
        );
    }
    let mut in_fence = false;
    let mut headings = lines(text).filter_map(|(start, line)| {
        in_fence ^= line.trim_start().starts_with("```") || line.trim_start().starts_with("~~~");
        let title = line.trim_start_matches('#');
        (!in_fence && line.starts_with('#') && title.starts_with(' '))
            .then(|| (start, line.len() - title.len(), title.trim()))
    });
    let (start, level, _) = headings.find(|(_, _, title)| anchor(title) == anchor(part))?;
    Some(start..headings.find(|(_, other, _)| *other <= level).map_or(text.len(), |(end, ..)| end))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_and_regions_are_found() {
        let text = "a\n// #region out\nb\n// #region in\nc\n// #endregion\nd\n// #endregion\ne";
        let part = |name| find(text, name).map(|range| &text[range]);
        assert_eq!(part("L1"), Some("a\n"));
        assert_eq!(part("L8-"), Some("// #endregion\ne"));
        assert_eq!(part("in"), Some("c\n"));
        assert_eq!(part("out"), Some("b\n// #region in\nc\n// #endregion\nd\n"));
        assert_eq!([part("L0"), part("L3-L2"), part("L99"), part("none")], [None; 4]);
    }
}
