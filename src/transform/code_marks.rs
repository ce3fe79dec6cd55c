//! Shiki's marks in the comments of a code block, such as `// [!code ++]`.

use crate::tree::{CodeBlock, LineMark};

const OPENERS: [&str; 8] = ["<!--", "{/*", "//", "/*", "--", "#", ";", "%"];
const CLOSERS: [&str; 3] = ["-->", "*/}", "*/"];

enum Mark<'a> {
    /// With the number of lines that it covers.
    Lines(LineMark, usize),
    Word(&'a str),
}

/// Turns each into a mark of its line, or of the next if it has a line to itself.
pub(super) fn take(block: &mut CodeBlock) {
    let (mut kept, mut count) = (String::new(), 0);
    for line in block.code.split_inclusive('\n') {
        let Some((code, marks)) = split_line(line) else {
            kept.push_str(line);
            count += 1;
            continue;
        };
        for mark in marks {
            match mark {
                Mark::Lines(kind, span) => block.fence.marks.push((kind, count + 1..=count + span)),
                Mark::Word(word) => block.fence.words.push(word.to_owned()),
            }
        }
        if !code.trim().is_empty() {
            kept.extend([&code, "\n"]);
            count += 1;
        }
    }
    block.code = kept;
}

/// The line without the marks that it ends in, and those marks. A comment that holds nothing else goes with them.
///
/// ```text
/// size: 4 # [!code ++] [!code focus]
/// size = 4 /* in cups [!code ++] */
/// ```
fn split_line(line: &str) -> Option<(String, Vec<Mark<'_>>)> {
    let (mut code, mut marks) = (line.trim_end(), Vec::new());
    loop {
        let closer = CLOSERS.into_iter().find(|closer| code.ends_with(closer)).unwrap_or_default();
        let (mut before, known) = (code[..code.len() - closer.len()].trim_end(), marks.len());
        while let Some((rest, mark)) = split_last_mark(before) {
            marks.push(mark);
            before = rest;
        }
        let has_mark = marks.len() > known;
        if has_mark && let Some(rest) = OPENERS.iter().find_map(|opener| before.strip_suffix(opener)) {
            code = rest.trim_end();
        } else if has_mark && ["//", "/*", "#", "<!--", "-- "].iter().any(|opener| before.contains(opener)) {
            return Some((format!("{before} {closer}").trim_end().to_owned(), marks));
        } else {
            marks.truncate(known);
            return (known > 0).then(|| (code.to_owned(), marks));
        }
    }
}

fn split_last_mark(text: &str) -> Option<(&str, Mark<'_>)> {
    let (before, inside) = text.strip_suffix(']')?.rsplit_once("[!code ")?;
    let counted = inside.rsplit_once(':').and_then(|(name, span)| Some((name, span.parse::<u16>().ok()?)));
    let (name, span) = counted.unwrap_or((inside, 1));
    let mark = match name {
        "++" => Mark::Lines(LineMark::Inserted, span.into()),
        "--" | "error" => Mark::Lines(LineMark::Deleted, span.into()),
        "highlight" | "hl" | "focus" | "warning" | "info" => Mark::Lines(LineMark::Marked, span.into()),
        _ => Mark::Word(name.strip_prefix("word:").filter(|word| !word.is_empty())?),
    };
    Some((before.trim_end(), mark))
}

#[cfg(test)]
mod tests {
    fn split(line: &str) -> Option<(String, usize)> {
        super::split_line(line).map(|(code, marks)| (code, marks.len()))
    }

    #[test]
    fn every_mark_goes_and_the_words_of_a_comment_stay() {
        for (line, code, count) in [
            ("a # [!code ++] [!code focus:2]\n", "a", 2),
            ("a // [!code --] // [!code word:a]", "a", 2),
            ("<b> <!-- [!code ++] --> <!-- [!code hl][!code focus] -->", "<b>", 3),
            ("a /* why [!code ++] [!code focus] */", "a /* why */", 2),
            ("a /* why */ // [!code ++]", "a /* why */", 1),
            ("a -- why [!code ++]", "a -- why", 1),
        ] {
            assert_eq!(split(line), Some((code.to_owned(), count)), "{line}");
        }
    }

    #[test]
    fn what_is_no_mark_in_a_comment_stays() {
        assert_eq!(
            ["say [!code ++]", "a // [!code  ++]", "a // [!code ++] b"].map(split),
            [None, None, None]
        );
    }
}
