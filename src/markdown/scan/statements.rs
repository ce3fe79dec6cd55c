//! The JavaScript of MDX, which is never run: `import`, `export` and comments.

use super::line::Line;
use super::scanner::{Leaf, Next, Scanner};
use crate::markdown::attribute_list::NAMED;
use crate::markdown::marker::Marker;
use crate::markdown::{statement, tag};
use crate::tree::{Kind, PropValue, Statement};

impl Scanner<'_> {
    pub(super) fn statement(&mut self, line: &Line) -> Option<Next> {
        let start = line.content_start();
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
        if self.leaf == Leaf::Paragraph {
            return None;
        }
        self.block_marker(line, start..end, marker);
        Some(Next::Rest(end))
    }

    /// The end of the first line on which the statement's brackets are closed and nothing is pending.
    fn statement_end(&self, mut at: usize) -> usize {
        let bytes = self.text.as_bytes();
        while let Some(&byte) = bytes.get(at) {
            match byte {
                b'{' | b'[' | b'(' => match tag::balanced(&self.text[at..]) {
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

    /// Reads `{/* comment */}`. The two kinds that mean something are kept as comments.
    fn mdx_comment(&self, at: usize) -> Option<(usize, Marker)> {
        let inside = self.text[at + 1..].trim_start_matches(' ').strip_prefix("/*")?;
        let start = self.text.len() - inside.len();
        let close = self.find("*/", start..self.text.len())?;
        let after = self.text[close + 2..].trim_ascii_start().strip_prefix('}')?;
        let comment = self.text[start..close].trim();
        let is_kept = matches!(comment, "truncate" | "more")
            || (comment.starts_with('#') && !comment.contains(char::is_whitespace));
        Some((
            self.text.len() - after.len(),
            if is_kept { Marker::Leaf(Kind::Comment(comment.to_owned())) } else { Marker::Nothing },
        ))
    }

    /// Handles `{/*name*/}` or `{/* #name */}` at the end of a heading, in any kind of file.
    pub(super) fn named_heading(&mut self, at: usize) -> Option<usize> {
        if self.leaf != Leaf::None || !self.text[at..].starts_with("{/*") {
            return None;
        }
        let name = self.text[at + 3..self.line_end(at)].trim_end().strip_suffix("*/}")?.trim();
        if name.is_empty() || !name.chars().all(|c| c.is_alphanumeric() || "#-_.".contains(c)) {
            return None;
        }
        let comment = if name.starts_with('#') { name.to_owned() } else { format!("{NAMED}{name}") };
        let end = self.line_end(at);
        self.out.inline_marker(at..end, Marker::Leaf(Kind::Comment(comment)));
        Some(end)
    }

    /// Handles a comment or a string such as `{' '}` in text, and returns its end.
    pub(super) fn mdx_braces(&mut self, at: usize) -> Option<usize> {
        let (end, marker) = self.mdx_comment(at).or_else(|| self.front_matter_key(at)).or_else(|| {
            self.text[at + 1..].starts_with(['"', '\'']).then_some(())?;
            let length = tag::balanced(&self.text[at..self.line_end(at)])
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
