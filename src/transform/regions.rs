//! Finds the part of a file that an include names after `#`.

use std::cell::OnceCell;
use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;

use super::sections::Sections;
use crate::diagnostic::SourceText;
use crate::markdown::{References, Syntax};
use crate::tree::TreeFile;

/// The parts of the files that one page includes. Each file is searched once, however many parts are taken.
#[derive(Default)]
pub(super) struct Parts(HashMap<String, Index>);

/// Ranges by name. Of two parts with one name, the first counts.
#[derive(Default)]
struct Index {
    regions: OnceCell<HashMap<String, Range<usize>>>,
    expanded: OnceCell<Arc<SourceText>>,
    sections: OnceCell<Sections>,
    references: OnceCell<References>,
}

impl Parts {
    /// The whole text, `L3`, `L3-L9`, `L3-`, or a named region.
    pub fn find(&mut self, source: &Arc<SourceText>, part: &str) -> Option<Range<usize>> {
        let text = &source.text;
        if part.is_empty() {
            return Some(0..text.len());
        }
        let Some((first, last)) = line_numbers(part) else {
            return self.index(source).regions.get_or_init(|| regions(text)).get(part).cloned();
        };
        let start = source.line_range(first).start;
        let is_there =
            (1..=last).contains(&first) && start < text.len() && source.position(start).line == first;
        is_there.then(|| start..text.len().min(source.line_range(last).end + 1))
    }

    /// The file after its Liquid and shortcodes, which `expand` gives once.
    pub fn expanded(
        &mut self,
        source: &SourceText,
        expand: impl FnOnce() -> Arc<SourceText>,
    ) -> Arc<SourceText> {
        self.index(source).expanded.get_or_init(expand).clone()
    }

    /// The text up to `start` is front matter.
    pub fn sections(&mut self, file: TreeFile, start: usize, syntax: Syntax) -> &Sections {
        self.index(&file.source).sections.get_or_init(|| Sections::find(file, start, syntax))
    }

    pub fn references(&mut self, source: &Arc<SourceText>, start: usize, syntax: Syntax) -> &References {
        self.index(source).references.get_or_init(|| References::find(source, start, syntax))
    }

    fn index(&mut self, source: &SourceText) -> &Index {
        self.0.entry(source.name.clone()).or_default()
    }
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

struct Mark<'a> {
    edge: Edge,
    /// An end may leave it out.
    name: &'a str,
    /// Whether its line holds no code.
    is_alone: bool,
}

const COMMENT_OPENERS: [&str; 14] =
    ["//", "/*", "*", "<!--", "#", "--", "-", ";", "%", "'", "\"", "!", "..", "REM"];

/// The marks of VS Code, mdBook and MkDocs. The same letters in code, as in `#region-list {`, are none.
fn mark(line: &str) -> Option<Mark<'_>> {
    let signs = [
        ("#endregion", Edge::End),
        ("#region", Edge::Start),
        ("# endregion", Edge::End),
        ("# region", Edge::Start),
        ("ANCHOR_END:", Edge::End),
        ("ANCHOR:", Edge::Start),
        ("-8<-- [end:", Edge::End),
        ("-8<-- [start:", Edge::Start),
    ];
    let (sign, edge, (before, after)) =
        signs.into_iter().find_map(|(sign, edge)| Some((sign, edge, line.split_once(sign)?)))?;
    let (before, is_directive) = (before.trim(), sign.starts_with('#'));
    let is_word = !is_directive
        || after.is_empty()
        || after.starts_with(char::is_whitespace)
        || ["*/", "-->"].iter().any(|end| after.starts_with(end));
    let after = after.trim();
    // With a space it is a comment like any other, unless a name is all that follows.
    if sign.starts_with("# ") && (!before.is_empty() || after.contains(char::is_whitespace)) {
        return None;
    }
    let is_alone = !before.trim_start_matches("REM").contains(char::is_alphanumeric);
    let is_comment = match before {
        // C# and Python write the directive alone, and so does CSS a selector.
        "" => is_directive && !after.contains(['{', '}']) && !after.ends_with(','),
        _ if is_alone => !before.ends_with(['"', '\'']) || (before.len() == 1 && !after.contains(before)),
        _ => {
            ["//", "/*", "<!--", " #", " --"].iter().any(|opener| before.ends_with(opener))
                && !after.contains(['"', '\''])
        }
    };
    let has_opener = before.is_empty() || COMMENT_OPENERS.iter().any(|opener| before.ends_with(opener));
    let name =
        &after[..after.find(|c: char| !c.is_alphanumeric() && !"_-".contains(c)).unwrap_or(after.len())];
    (is_word && is_comment && has_opener).then(|| Mark { edge, name: name.trim_end_matches('-'), is_alone })
}

/// Whether a line is nothing but a mark.
pub(super) fn is_mark(line: &str) -> bool {
    mark(line).is_some_and(|mark| mark.is_alone)
}

/// A region that is never closed runs to the end.
fn regions(text: &str) -> HashMap<String, Range<usize>> {
    let (mut regions, mut open) = (HashMap::<String, Range<usize>>::default(), Vec::new());
    let mut end = 0;
    for line in text.split_inclusive('\n') {
        let start = end;
        end += line.len();
        let Some(Mark { edge, name, .. }) = mark(line) else { continue };
        if edge == Edge::Start {
            open.push((name, end));
            regions.entry(name.to_owned()).or_insert(end..text.len());
        } else if let Some(index) = open.iter().rposition(|(known, _)| name.is_empty() || *known == name) {
            let (name, from) = open.remove(index);
            if let Some(region) = regions.get_mut(name).filter(|region| region.start == from) {
                region.end = start;
            }
        }
    }
    regions
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lines_and_regions_are_found() {
        let text = "a\n// #region out\nb\n// #region in\nc\n// #endregion\nd\n// #endregion\ne";
        let part = |name| Parts::default().find(&SourceText::new("", text), name).map(|range| &text[range]);
        assert_eq!(part("L1"), Some("a\n"));
        assert_eq!(part("L8-"), Some("// #endregion\ne"));
        assert_eq!(part("in"), Some("c\n"));
        assert_eq!(part("out"), Some("b\n// #region in\nc\n// #endregion\nd\n"));
        assert_eq!([part("L0"), part("L3-L2"), part("L99"), part("none")], [None; 4]);
    }

    #[test]
    fn only_a_comment_is_a_mark() {
        let marks = [
            "#region A",
            "  // #endregion",
            "<!-- #region a-->",
            "/* #endregion*/",
            "# ANCHOR: a",
            "# --8<-- [end:a]",
        ];
        assert_eq!(marks.map(is_mark), [true; 6]);
        let code = [
            "#region-picker {",
            "#region p {",
            "#regions",
            "const ANCHOR: u8 = 1;",
            "    ANCHOR: 3,",
            "$('#region').hide();",
            "\"#region a\",",
            "<a href=\"#region\">",
            "call(); // #region a",
        ];
        assert_eq!(code.map(is_mark), [false; 9]);
    }
}
