//! The JavaScript of MDX, which is never run: `import`, `export` and comments.

use crate::markdown::brackets;
use std::ops::Range;

use super::line::{self, Line};
use super::scanner::{Leaf, Next, Scanner};
use crate::diagnostic::{Code, Diagnostic};
use crate::markdown::marker::Marker;
use crate::markdown::mdx_comment::{self, Comment};
use crate::markdown::syntax::Notation;
use crate::markdown::{statement, tag};
use crate::tree::{Kind, PropValue, Statement};

impl Scanner<'_> {
    pub(super) fn statement(&mut self, line: &Line) -> Option<Next> {
        let start = line.content_start();
        if self.leaf == Leaf::Paragraph {
            return None;
        }
        let (end, marker) = if line.content().starts_with('{') {
            self.mdx_comment(start).filter(|(end, _)| self.ends_line(*end))?
        } else {
            if self.leaf != Leaf::None || !starts_statement(line.content()) {
                return None;
            }
            let end = self.statement_end(start);
            let statements = statement::read(&self.text[start..end]);
            for statement in &statements {
                if let Statement::Import { name, .. } = statement {
                    self.imported.insert(name.into());
                }
            }
            (end, Marker::Statements(statements))
        };
        self.block_marker(line, start..end, marker);
        Some(Next::Rest(end))
    }

    /// The end of the first line on which the statement's brackets are closed and nothing is pending.
    fn statement_end(&self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        while let Some(&byte) = bytes.get(at) {
            match byte {
                b'{' | b'[' | b'(' => match brackets::balanced(&self.text[at..]) {
                    Ok(length) => at += length,
                    Err(looked) => {
                        self.waste(looked);
                        return self.line_end(at);
                    }
                },
                b'`' => at = self.find("`", at + 1..bytes.len()).unwrap_or(at) + 1,
                b'\n' => {
                    let next = self.text[at + 1..self.line_end(at + 1)].trim_ascii_end();
                    let goes_on = self.text[..at].trim_ascii_end().ends_with(['=', '>', ',', '+', '?', ':'])
                        && !next.is_empty();
                    if !goes_on && !next.starts_with("from ") && !next.starts_with([' ', '\t']) {
                        return at;
                    }
                    at += 1;
                }
                _ => at += 1,
            }
        }
        bytes.len()
    }

    /// The end of the comment at `at`, and what it stands for.
    fn mdx_comment(&mut self, at: usize) -> Option<(usize, Marker)> {
        if self.patience.get() == 0 {
            return None;
        }
        let end = match mdx_comment::read(&self.text[at..], self.quotes()) {
            Comment::Closed(length) => at + length,
            Comment::Unclosed => {
                let message = "this comment is never closed, so the rest of the page is hidden";
                let hint = "end it with `*/}`, or write `\\{` for a plain brace";
                self.report(Diagnostic::warning(Code::TagSyntax, message).with_hint(hint), at..at + 1);
                return Some((self.text.len(), Marker::Nothing));
            }
            Comment::None(looked) => {
                self.waste(looked);
                return None;
            }
        };
        Some((end, self.comment_marker(at..end)))
    }

    fn comment_marker(&self, range: Range<usize>) -> Marker {
        let comment = &self.text[range.clone()];
        let mark = mdx_comment::words(comment).map(str::trim);
        match (mdx_comment::heading_id(comment), mark) {
            (Some(id), _) if self.ends_heading(range) => Marker::HeadingId(id.to_owned()),
            (_, Some(mark @ ("truncate" | "more"))) => Marker::Leaf(Kind::Comment(mark.to_owned())),
            _ => Marker::Nothing,
        }
    }

    /// Whether `range` is the last thing in the text of a heading.
    fn ends_heading(&self, range: Range<usize>) -> bool {
        let line_end = self.line_end(range.end);
        if !self.text[range.end..line_end].trim_start_matches([' ', '\t', '#']).is_empty() {
            return false;
        }
        let below = self.text.get(line_end + 1..).and_then(|rest| rest.lines().next()).unwrap_or_default();
        let is_atx = self.leaf == Leaf::None && self.paragraph_end == line_end;
        is_atx || (self.leaf == Leaf::Paragraph && line::is_underline(below.trim_start()))
    }

    /// Handles a comment that ends a heading, which is one in any kind of file.
    pub(super) fn heading_comment(&mut self, at: usize) -> Option<usize> {
        if !self.text[at..].starts_with("{/*") || self.patience.get() == 0 {
            return None;
        }
        let line = &self.text[at..self.line_end(at)];
        self.waste(line.len() / 8);
        let Comment::Closed(length) = mdx_comment::read(line, 0) else { return None };
        let range = at..at + length;
        if !self.ends_heading(range.clone()) {
            return None;
        }
        self.out.inline_marker(range.clone(), self.comment_marker(range.clone()));
        Some(range.end)
    }

    /// A title on the first line of a block, which is not scanned as the page's text is.
    pub(super) fn without_comments(&self, title: String) -> String {
        if self.syntax.notation == Notation::Mdx { mdx_comment::strip(&title) } else { title }
    }

    /// Handles a comment or a string such as `{' '}` in text, and returns its end.
    pub(super) fn mdx_braces(&mut self, at: usize) -> Option<usize> {
        let (end, marker) = self.mdx_comment(at).or_else(|| self.front_matter_key(at)).or_else(|| {
            self.text[at + 1..].starts_with(['"', '\'', '/']).then_some(())?;
            let length = brackets::balanced(&self.text[at..self.line_end(at)])
                .inspect_err(|&looked| self.waste(looked))
                .ok()?;
            match tag::json5_or_expression(self.text[at + 1..at + length - 1].to_owned()) {
                PropValue::Literal(value) => Some((at + length, Marker::Leaf(Kind::text(value.as_str()?)))),
                PropValue::Expression(_) => None,
            }
        })?;
        self.out.inline_marker(at..end, marker);
        Some(end)
    }

    /// `{frontmatter.title}`
    fn front_matter_key(&self, at: usize) -> Option<(usize, Marker)> {
        let inside = &self.text[at + 1..];
        let key = inside.strip_prefix("frontmatter.").or(inside.strip_prefix("frontMatter."))?;
        let key = &key[..key.find(|c: char| !c.is_ascii_alphanumeric() && c != '_')?];
        let end = at + "{frontmatter.".len() + key.len();
        let expression = Kind::Expression(format!("page.meta[\"{key}\"] | default(\"\")"));
        self.text[end..].starts_with('}').then_some((end + 1, Marker::Leaf(expression)))
    }
}

/// Tells `import A from "a"` from a sentence that starts with the same word.
fn starts_statement(content: &str) -> bool {
    let mut words = content.split_ascii_whitespace();
    match (words.next(), words.next()) {
        (Some("import"), Some(next)) => {
            next.starts_with(['{', '*', '"', '\''])
                || next == "type"
                || next.ends_with(',')
                || words.next() == Some("from")
        }
        (Some("export"), Some(next)) => {
            next.starts_with(['{', '*'])
                || matches!(next, "const" | "let" | "var" | "function" | "async" | "class" | "default")
        }
        _ => false,
    }
}
