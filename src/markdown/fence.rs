//! Reads the first line of a fenced code block, in the spellings of the common tools.

use std::ops::RangeInclusive;

use crate::tree::{Fence, LineMark};

pub(crate) fn parse(info: &str) -> Fence {
    let info = info.trim();
    // Pandoc and MkDocs put everything in braces: `{.cpp title="a"}`.
    let braced = info.strip_prefix('{').and_then(|rest| rest.strip_suffix('}')).map(str::trim);
    let info = braced
        .filter(|inside| inside.starts_with(|c: char| c == '.' || c.is_alphabetic()))
        .map_or(info, |inside| inside.trim_start_matches('.'));
    let length = info.find(|c: char| c.is_whitespace() || ",{[:\"'=".contains(c)).unwrap_or(info.len());
    let is_option = info[length..].starts_with('=');
    let (language, meta) = info.split_at(if is_option { 0 } else { length });
    let meta = meta.trim_start_matches([',', ' ', '\t']);
    let mut fence =
        Fence { language: language.to_lowercase().into(), meta: meta.to_owned(), ..Fence::default() };
    let mut rest = meta;
    while let Some((name, value)) = next_option(&mut rest) {
        apply(&mut fence, name, value);
    }
    fence
}

/// A value, by the marks around it.
#[derive(Clone, Copy)]
enum Value<'a> {
    None,
    Bare(&'a str),
    Quoted(&'a str),
    Braced(&'a str),
    Bracketed(&'a str),
}

/// Takes `name`, `name=value` or a value alone from the front of `rest`.
fn next_option<'a>(rest: &mut &'a str) -> Option<(&'a str, Value<'a>)> {
    *rest = rest.trim_start_matches(|c: char| c.is_whitespace() || c == ',' || c == ':');
    if rest.is_empty() {
        return None;
    }
    let mut take = |length: usize| {
        let (taken, after) = rest.split_at(length);
        *rest = after;
        (taken, after)
    };
    let (_, all) = take(0);
    let (name, after) =
        take(all.find(|c: char| c.is_whitespace() || ",=\"'{[".contains(c)).unwrap_or(all.len()));
    let has_sign = after.starts_with('=');
    if !has_sign && !name.is_empty() {
        return Some((name, Value::None));
    }
    let (_, after) = take(usize::from(has_sign));
    let (closer, wrap): (char, fn(&'a str) -> Value<'a>) = match after.chars().next() {
        Some(quote @ ('"' | '\'')) => (quote, Value::Quoted),
        Some('{') => ('}', Value::Braced),
        Some('[') => (']', Value::Bracketed),
        _ => {
            let (bare, _) = take(after.find(char::is_whitespace).unwrap_or(after.len()));
            return Some((name, Value::Bare(bare.trim_end_matches(','))));
        }
    };
    // A title in brackets may hold brackets: `[pages/[id].js]`.
    let end = if closer == ']' { after[1..].rfind(closer) } else { after[1..].find(closer) };
    take(end.map_or(after.len(), |end| end + 2));
    Some((name, wrap(&after[1..end.map_or(after.len(), |end| end + 1)])))
}

fn apply(fence: &mut Fence, name: &str, value: Value) {
    let text = match value {
        Value::None => "",
        Value::Bare(text) | Value::Quoted(text) | Value::Braced(text) | Value::Bracketed(text) => text,
    };
    let mut mark = |kind| fence.marks.extend(line_ranges(text).map(|lines| (kind, lines)));
    match (name, value) {
        // Lists in a list say what to mark, in a tool's own way.
        ("", Value::Bracketed(inside))
            if inside.starts_with('[') && inside.ends_with(']') && inside.contains(',') => {}
        ("title" | "filename", _) | ("", Value::Bracketed(_)) => fence.title = Some(text.to_owned()),
        ("" | "mark" | "ins" | "del", Value::Quoted(word)) if !word.is_empty() => {
            fence.words.push(word.to_owned())
        }
        ("" | "mark" | "hl_lines" | "highlight", _) => mark(LineMark::Marked),
        ("ins", _) => mark(LineMark::Inserted),
        ("del", _) => mark(LineMark::Deleted),
        ("linenos" | "linenums" | "showLineNumbers" | "line-numbers", _) if text != "false" => {
            fence.first_number =
                text.parse::<u32>().ok().map(|first| first as usize).or(fence.first_number).or(Some(1));
        }
        ("linenostart" | "startLineNumber", _) => {
            fence.first_number = text.parse::<u32>().ok().map(|first| first as usize)
        }
        ("file", _) if !text.is_empty() => fence.file = Some(text.to_owned()),
        _ => {}
    }
}

/// Reads `1,3-5` or `1 3-5`, passing over what is no range.
fn line_ranges(text: &str) -> impl Iterator<Item = RangeInclusive<usize>> {
    text.split([',', ' ', ':', '"']).filter_map(|part| {
        let (first, last) = part.split_once('-').unwrap_or((part, part));
        Some(first.parse().ok()?..=last.parse().ok()?)
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_language_is_found_in_every_spelling() {
        for info in [
            "rust",
            "Rust",
            "rust,ignore",
            "rust{1}",
            "{.rust}",
            "{ .rust title=a }",
            "rust:line-numbers",
            "rust[a.rs]",
        ] {
            assert_eq!(parse(info).language, "rust", "{info}");
        }
        assert_eq!(parse("c++").language, "c++");
        assert_eq!(parse("title=\"a\"").language, "");
    }

    #[test]
    fn options_are_read() {
        let fence = parse(
            r#"js title="a b.js" {1,3-5} ins={2} del={6} hl_lines="7 8" "word" linenos file=a.js#L1-L2"#,
        );
        assert_eq!(fence.title.as_deref(), Some("a b.js"));
        let marked = |lines| (LineMark::Marked, lines);
        let marks = [
            marked(1..=1),
            marked(3..=5),
            (LineMark::Inserted, 2..=2),
            (LineMark::Deleted, 6..=6),
            marked(7..=7),
            marked(8..=8),
        ];
        assert_eq!(fence.marks, marks);
        assert_eq!(fence.words, ["word"]);
        assert_eq!(fence.first_number, Some(1));
        assert_eq!(fence.file.as_deref(), Some("a.js#L1-L2"));
    }

    #[test]
    fn a_bracketed_title_may_hold_brackets() {
        let fence = parse("ts:line-numbers=5 [pages/[id].ts]");
        assert_eq!((fence.title.as_deref(), fence.first_number), (Some("pages/[id].ts"), Some(5)));
    }
}
