//! A cursor over the start of a line, and CommonMark's rules for what a line begins.

use crate::markdown::tag;
use crate::tree::names;

/// What is left of a line. Indentation counts in columns, with tab stops of four.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line<'a> {
    text: &'a str,
    pub at: usize,
    pub end: usize,
    column: usize,
    /// Columns of the tab just passed that have not been used yet.
    pub spare: usize,
}

impl<'a> Line<'a> {
    pub fn new(text: &'a str, at: usize, end: usize) -> Self {
        Self { text, at, end, column: 0, spare: 0 }
    }

    /// The rest without its indentation.
    pub fn content(&self) -> &'a str {
        &self.text[self.content_start()..self.end]
    }

    pub fn content_start(&self) -> usize {
        let rest = &self.text.as_bytes()[self.at..self.end];
        self.at + rest.iter().take_while(|byte| matches!(byte, b' ' | b'\t')).count()
    }

    pub fn is_blank(&self) -> bool {
        self.content_start() == self.end
    }

    pub fn indent(&self) -> usize {
        { *self }.skip_indent(usize::MAX)
    }

    /// Passes up to `most` columns of indentation, and says how many there were.
    pub fn skip_indent(&mut self, most: usize) -> usize {
        let mut skipped = 0;
        while skipped < most {
            if self.spare == 0 {
                self.spare = match self.text.as_bytes()[self.at..self.end].first() {
                    Some(b' ') => 1,
                    Some(b'\t') => 4 - self.column % 4,
                    _ => break,
                };
                self.at += 1;
            }
            self.spare -= 1;
            self.column += 1;
            skipped += 1;
        }
        skipped
    }

    /// Passes the indentation and then a marker of `length` bytes. Returns the columns passed.
    fn skip_marker(&mut self, length: usize) -> usize {
        let indent = self.skip_indent(usize::MAX);
        self.at += length;
        self.column += length;
        indent + length
    }

    /// Passes a `>` and one space, if the line goes on with them.
    pub fn skip_quote_mark(&mut self) -> bool {
        let is_quote = self.content().starts_with('>') && self.indent() < 4;
        if is_quote {
            self.skip_marker(1);
            self.skip_indent(1);
        }
        is_quote
    }

    /// Passes a list item's marker, and returns how far the item's further lines are indented.
    pub fn skip_item_marker(&mut self, length: usize) -> usize {
        let width = self.skip_marker(length);
        let padding = if self.is_blank() || self.indent() > 4 { 1 } else { self.indent() };
        self.skip_indent(padding);
        width + padding
    }

    pub fn skip_footnote_label(&mut self, length: usize) {
        self.skip_marker(length);
        self.skip_indent(usize::MAX);
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Fence {
    sign: u8,
    pub length: usize,
}

impl Fence {
    pub fn opened_by(content: &str) -> Option<Self> {
        let sign = content.bytes().next().filter(|sign| matches!(sign, b'`' | b'~'))?;
        let length = run_length(content, sign);
        (length >= 3 && !(sign == b'`' && content[length..].contains('`'))).then_some(Self { sign, length })
    }

    pub fn is_closed_by(self, content: &str) -> bool {
        let length = run_length(content, self.sign);
        length >= self.length && content[length..].trim_ascii().is_empty()
    }
}

/// How many times `text` repeats `byte` at its start.
pub(super) fn run_length(text: &str, byte: u8) -> usize {
    text.bytes().take_while(|&found| found == byte).count()
}

fn is_break_at(text: &str, at: usize) -> bool {
    matches!(text.as_bytes().get(at), None | Some(b' ' | b'\t'))
}

pub(super) fn is_heading(content: &str) -> bool {
    let level = run_length(content, b'#');
    (1..=6).contains(&level) && is_break_at(content, level)
}

pub(super) fn is_rule(content: &str) -> bool {
    let Some(sign) = content.bytes().next().filter(|sign| b"-*_".contains(sign)) else { return false };
    content.bytes().all(|byte| byte == sign || byte == b' ' || byte == b'\t')
        && content.bytes().filter(|&byte| byte == sign).count() >= 3
}

pub(super) fn is_underline(content: &str) -> bool {
    let content = content.trim_ascii_end();
    !content.is_empty() && [b'=', b'-'].iter().any(|&sign| run_length(content, sign) == content.len())
}

/// The length of the list marker that `content` starts with. Fewer can interrupt a paragraph.
pub(super) fn item_marker(content: &str, in_paragraph: bool) -> Option<usize> {
    let length = marker_length(content)?;
    let can_interrupt =
        || matches!(&content[..length - 1], "" | "1") && !content[length..].trim_ascii().is_empty();
    ((!in_paragraph || can_interrupt()) && !is_rule(content)).then_some(length)
}

/// The length of what is shaped like an item's marker, whatever follows the space after it.
pub(crate) fn marker_length(content: &str) -> Option<usize> {
    let digits = content.bytes().take_while(u8::is_ascii_digit).count();
    let length = match content.as_bytes().get(digits)? {
        b'-' | b'+' | b'*' if digits == 0 => 1,
        b'.' | b')' if (1..=9).contains(&digits) => digits + 1,
        _ => return None,
    };
    is_break_at(content, length).then_some(length)
}

/// The length of the `[^label]:` that `content` starts with.
pub(super) fn footnote_label(content: &str) -> Option<usize> {
    let (label, rest) = content.strip_prefix("[^")?.split_once(']')?;
    (!label.is_empty() && rest.starts_with(':')).then_some(label.len() + 4)
}

/// CommonMark's block tags that are not blocks for the writer.
const OTHER_BLOCK_TAGS: &str = "base basefont body col colgroup dir frame frameset head html iframe legend link menuitem noframes optgroup option param search title track";

/// If `content` starts an HTML block: the text that ends it, or `None` for a blank line.
pub(super) fn html_block(content: &str, in_paragraph: bool) -> Option<Option<&'static str>> {
    let rest = content.strip_prefix('<')?;
    let by_opener = [("!--", "-->"), ("?", "?>"), ("![CDATA[", "]]>")]
        .into_iter()
        .find(|(opener, _)| rest.starts_with(opener));
    if let Some((_, closer)) = by_opener {
        return Some(Some(closer));
    }
    if rest.strip_prefix('!').is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_alphabetic())) {
        return Some(Some(">"));
    }
    let line = format!("{content}\n");
    let name = tag::name_at(&line)?.to_ascii_lowercase();
    let literal = ["</pre>", "</script>", "</style>", "</textarea>"]
        .into_iter()
        .find(|closer| closer[2..closer.len() - 1] == name);
    if literal.is_some() && !rest.starts_with('/') {
        return Some(literal);
    }
    let is_block =
        (names::is_block(&name) && name != "pre") || OTHER_BLOCK_TAGS.split(' ').any(|known| known == name);
    let is_alone = || {
        tag::Reader { text: &line, at: 0, file: 0, quotes: 0 }
            .tag()
            .is_ok_and(|tag| line[tag.end..].trim_ascii().is_empty())
    };
    (is_block || (!in_paragraph && is_alone())).then_some(None)
}

/// Whether a line with this content ends the paragraph before it.
pub(super) fn interrupts_paragraph(content: &str, in_same_container: bool) -> bool {
    content.is_empty()
        || is_heading(content)
        || is_rule(content)
        || Fence::opened_by(content).is_some()
        || item_marker(content, in_same_container).is_some()
        || footnote_label(content).is_some()
        || html_block(content, true).is_some()
        || content.starts_with(":::")
        || content.starts_with("$$")
}
