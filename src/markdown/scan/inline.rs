//! Walks the text of a line, passing over code and swapping our own syntax for markers.

use crate::markdown::brackets;
use std::ops::Range;

use super::inline_tags::Bracket;
use super::line::run_length;
use super::scanner::{Leaf, Next, Scanner};
use crate::byte_table::{first_of, table_of};
use crate::config::Construct;
use crate::diagnostic::{Code, Diagnostic};
use crate::markdown::directive::{self, Directive};
use crate::markdown::marker::{Closing, Marker, Placement, Target};
use crate::markdown::syntax::Notation;
use crate::tree::{Component, Kind, WikiLink};

/// The bytes at which something may start or end.
const NOTABLE: [bool; 256] = table_of(b"\n\\`<$[]:{");
const NOTABLE_IN_DIALECTS: [bool; 256] = table_of(b"\n\\`<$[]:{%=+-^~");
const NOTABLE_BESIDE_CJK: [bool; 256] = table_of(b"\n\\`<$[]:{%=+-^~*");
/// The bytes that end the address of a link definition, and that of an inline link.
const ENDS_DEFINITION: [bool; 256] = table_of(b" \t\n\x0c\r`<]");
const ENDS_DESTINATION: [bool; 256] = table_of(b" \t\n\x0c\r`<])");

impl Scanner<'_> {
    /// Scans from `from` to the end of the line, or to a tag that starts or ends a block.
    pub(super) fn inline(&mut self, from: usize) -> usize {
        let bytes = self.text.as_bytes();
        let mut at =
            if from < self.literal_until { self.literal_until.min(self.line_end(from)) } else { from };
        let in_html = matches!(self.leaf, Leaf::Html(_));
        let constructs = self.constructs;
        let notable = if self.has_cjk_emphasis {
            &NOTABLE_BESIDE_CJK
        } else if constructs.is_empty() {
            &NOTABLE
        } else {
            &NOTABLE_IN_DIALECTS
        };
        loop {
            let Some(length) = first_of(notable, &bytes[at..]) else {
                return bytes.len();
            };
            at += length;
            if let Some(end) = self.inline_end(at) {
                at = end;
                continue;
            }
            let next = match bytes[at] {
                b'\n' => return at,
                b'<' => match self.angle_bracket(at, from) {
                    Bracket::Passed(next) => next,
                    Bracket::Break => return at,
                },
                b'{' => self.brace(at),
                b'%' if constructs.has(Construct::Comments) => self.private_comment(at),
                b'$' if self.syntax.settings.math
                    && (!in_html || constructs.has(Construct::MarkdownInHtml)) =>
                {
                    Some(self.inline_math(at))
                }
                _ if in_html => None,
                b'\\'
                    if constructs.has(Construct::MathBrackets)
                        && let Some(end) = self.bracketed_math(at) =>
                {
                    Some(end)
                }
                b'\\' => bytes.get(at + 1).filter(|next| next.is_ascii_punctuation()).map(|_| at + 2),
                b'`' => Some(self.code_span(at)),
                b'[' => self.wikilink(at),
                b']' => self.destination(at, from),
                b':' => self
                    .bare_url(at)
                    .or_else(|| self.inline_construct(at))
                    .or_else(|| self.inline_directive(at)),
                b'*' => Some(self.cjk_emphasis(at)),
                b'~' if self.has_cjk_emphasis && self.text[at..].starts_with("~~") => {
                    Some(self.cjk_emphasis(at))
                }
                b'=' | b'+' | b'^' | b'~' => self.inline_construct(at),
                _ => None,
            };
            at = next.unwrap_or(at + 1);
        }
    }

    /// Writes `body` as a paragraph that nothing in it can turn into another block, then closes it.
    pub(super) fn one_line_body(&mut self, body: Range<usize>, closer: Range<usize>) -> Next {
        self.new_line();
        self.out.inline_marker(body.start..body.start, Marker::Nothing);
        // With the text cut short and no containers, nothing in the body can reach past it.
        let whole = std::mem::replace(&mut self.text, &self.source.text[..body.end]);
        let containers = std::mem::take(&mut self.containers);
        self.paragraph_end = body.end;
        self.inline(body.start);
        (self.text, self.containers) = (whole, containers);
        self.set_leaf(Leaf::None);
        self.out.replace(body.end..closer.start, "");
        self.new_line();
        self.out.block_marker(closer.clone(), Marker::CloseBlock);
        Next::Rest(closer.end)
    }

    /// Closes the directive or mark that ends at `at`.
    fn inline_end(&mut self, at: usize) -> Option<usize> {
        let (range, closing) = self.inline_ends.pop_if(|(range, _)| range.start <= at)?;
        // An end that lay inside a code span has been passed, and must stay as it is.
        let range = if range.start == at { range } else { at..at };
        self.out.inline_marker(range.clone(), Marker::CloseInline(closing));
        Some(range.end)
    }

    /// Passes the code span at `at`, or its backticks if it is none.
    fn code_span(&mut self, at: usize) -> usize {
        let length = run_length(&self.text[at..], b'`');
        // Nearly every span is closed by the next backtick, on the same line.
        let next = memchr::memchr2(b'`', b'\n', &self.text.as_bytes()[at + length..])
            .map(|distance| at + length + distance);
        if let Some(next) = next.filter(|&next| run_length(&self.text[next..], b'`') == length) {
            if self.constructs.has(Construct::CodeBars) {
                self.shield_bars(at..next);
            }
            return next + length;
        }
        let limit = if self.patience.get() > 0 { self.paragraph_end(at) } else { at };
        let end = self.after_code_span(at, limit).unwrap_or(at + length);
        self.pass_literal(at..end)
    }

    fn angle_bracket(&mut self, at: usize, line_start: usize) -> Bracket {
        let rest = &self.text[at..];
        if rest.starts_with("<!--") {
            if let Some(end) = self.inline_construct(at) {
                return Bracket::Passed(Some(end));
            }
            let limit =
                if matches!(self.leaf, Leaf::Html(_)) { self.text.len() } else { self.paragraph_end(at) };
            return Bracket::Passed(
                self.find("-->", at + 2..limit).map(|close| self.pass_literal(at..close + 3)),
            );
        }
        let may_break = at > line_start
            && !matches!(self.leaf, Leaf::Html(Some(_)))
            && self.syntax.notation != Notation::Html;
        self.inline_tag(at, may_break)
    }

    fn brace(&mut self, at: usize) -> Option<usize> {
        if self.syntax.expressions
            && self.text[at..].starts_with("{{")
            && !self.text[at + 2..].starts_with('#')
        {
            let limit = self.paragraph_end(at);
            let balanced =
                brackets::balanced(&self.text[at..limit]).inspect_err(|&looked| self.waste(looked)).ok();
            let end =
                at + balanced.filter(|&length| length >= 4 && self.text[..at + length].ends_with("}}"))?;
            self.out.inline_marker(
                at..end,
                Marker::Leaf(Kind::Expression(self.text[at + 2..end - 2].to_owned())),
            );
            return Some(end);
        }
        if let Some(end) = self.inline_construct(at).or_else(|| self.heading_comment(at)) {
            return Some(end);
        }
        if self.constructs.has(Construct::Kramdown)
            && let Some(end) = self.kramdown_extension(at)
        {
            return Some(end);
        }
        if self.syntax.notation == Notation::Mdx {
            return self.mdx_braces(at);
        }
        let has_lists =
            self.constructs.has(Construct::AttributeLists) || self.constructs.has(Construct::Kramdown);
        if has_lists { self.attribute_list(at) } else { None }
    }

    /// Keeps an attribute list in one piece, whatever its quoted values hold.
    fn attribute_list(&mut self, at: usize) -> Option<usize> {
        let line_end = self.line_end(at);
        let Some((_, end)) = directive::attributes(&self.text[..line_end], at, self.input.file) else {
            self.waste((line_end - at) / 8);
            return None;
        };
        let list = Some(&self.text[at..end]).filter(|list| list.contains("='") || list.contains("=\""))?;
        self.out.inline_marker(at..end, Marker::Leaf(Kind::text(list)));
        Some(end)
    }

    /// Passes a link's destination after `](`, or after the `]:` of a definition.
    fn destination(&self, at: usize, line_start: usize) -> Option<usize> {
        let rest = &self.text[at + 1..];
        let is_definition = rest.starts_with(':') && self.text[line_start..].starts_with('[');
        let target = rest.strip_prefix(if is_definition { ':' } else { '(' })?.trim_start_matches(' ');
        let length = match target.strip_prefix('<') {
            Some(inside) => {
                inside.find(['>', '<', '\n']).filter(|&length| inside[length..].starts_with('>'))? + 2
            }
            None => {
                let ends = if is_definition { &ENDS_DEFINITION } else { &ENDS_DESTINATION };
                first_of(ends, target.as_bytes()).unwrap_or(target.len())
            }
        };
        // An expression becomes a marker, so that its spaces do not end the destination.
        let expression = if self.syntax.expressions { target[..length].find("{{") } else { None };
        Some(self.text.len() - target.len() + expression.unwrap_or(length))
    }

    /// Passes the rest of a bare URL, and shields underscores in it that would make emphasis.
    fn bare_url(&mut self, at: usize) -> Option<usize> {
        if !self.text[at..].starts_with("://")
            || !(self.text[..at].ends_with("http") || self.text[..at].ends_with("https"))
        {
            return None;
        }
        let rest = &self.text[at..];
        let url =
            &rest[..rest.find(|c: char| c.is_whitespace() || "<>[]`|\\)".contains(c)).unwrap_or(rest.len())];
        let is_mdx = self.syntax.notation == Notation::Mdx;
        let url = url.split_once("{/*").filter(|_| is_mdx).map_or(url, |(before, _)| before);
        let url = url.trim_end_matches(['_', '*', '~', '.', ',', '!', '?']);
        for (offset, _) in url.match_indices("/_") {
            let start = at + offset + 1;
            let run = start..start + run_length(&self.text[start..], b'_');
            self.out.inline_marker(run.clone(), Marker::Leaf(Kind::text(&self.text[run])));
        }
        Some(at + url.len())
    }

    /// Handles the colon at `at`, if it starts a directive, and returns where to go on.
    fn inline_directive(&mut self, at: usize) -> Option<usize> {
        let name = directive::name_at(&self.text[at + 1..])?;
        let has_brackets = self.text[at + 1 + name.len()..].starts_with(['[', '{']);
        if !has_brackets
            || self.text[..at].ends_with(|c: char| c.is_ascii_alphanumeric() || c == ':')
            || matches!(self.leaf, Leaf::Html(_))
        {
            return None;
        }
        if self.patience.get() == 0 {
            return None;
        }
        let known = self.syntax.vocabulary.get(name)?;
        let line_end = self.line_end(at);
        let found = directive::read(&self.text[..line_end], at + 1, self.input.file);
        let is_whole =
            |found: &Directive| !self.text[found.end..].starts_with('{') && found.end > at + 1 + name.len();
        if !found.as_ref().is_some_and(is_whole) {
            self.waste((line_end - at) / 8);
        }
        let Directive { label, props, end, .. } = found.filter(|found| found.end > at + 1 + name.len())?;
        let call = Component::new(&known.name, props, false).into();
        let Some(label) = label else {
            self.out.inline_marker(at..end, Marker::Leaf(call));
            return Some(end);
        };
        self.out.inline_marker(at..label.start, self.opening(call, Placement::Inline));
        self.inline_ends.push((label.end..end, Closing { name: known.name.clone(), target: Target::Known }));
        Some(label.start)
    }

    fn wikilink(&mut self, at: usize) -> Option<usize> {
        let rest = self.text[at..].strip_prefix("[[")?;
        let may_hold_code = self.constructs.has(Construct::Embeds);
        let inside = &rest[..rest.find(|c| "[]\n".contains(c) || (c == '`' && !may_hold_code))?];
        let after = rest[inside.len()..].strip_prefix("]]")?;
        // `[[1]](url)` is a link whose text has brackets, and `[[^1]]` a footnote in them.
        if inside.trim().is_empty()
            || inside.starts_with('^')
            || after.starts_with('(')
            || (after.starts_with('[') && !after.starts_with("[["))
        {
            return None;
        }
        // With a marker for its inner brackets, `[[[a]]]: b` would become a definition and vanish.
        if self.text[..at].ends_with('[') && after.starts_with("]:") {
            return None;
        }
        let is_embed = self.text[..at].ends_with('!') && !self.text[..at].ends_with("\\!");
        let without_comments: String = inside.split("%%").step_by(2).collect();
        let inside = if self.constructs.has(Construct::Comments) { &without_comments } else { inside };
        let (target, label) = inside
            .split_once('|')
            .map_or((inside, None), |(target, label)| (target, Some(label.trim().to_owned())));
        // In a table the bar is written `\|`.
        let link = WikiLink {
            target: target.trim_end_matches('\\').trim().to_owned(),
            label,
            is_embed,
            defined_as: None,
        };
        let end = self.text.len() - after.len();
        self.out.inline_marker(at - usize::from(is_embed)..end, Marker::Leaf(Kind::WikiLink(Box::new(link))));
        Some(end)
    }

    /// Drops Obsidian's `%%comment%%`. One that is never closed runs to the end, as it does there.
    fn private_comment(&mut self, at: usize) -> Option<usize> {
        let rest = self.text[at..].strip_prefix("%%")?;
        let end = rest.find("%%").map(|length| at + length + 4).unwrap_or_else(|| {
            let warning = Diagnostic::warning(
                Code::Dialect,
                "this comment is never closed, so the rest of the page is hidden",
            );
            self.report(warning.with_hint("end it with `%%`, or write `\\%%` for plain signs"), at..at + 2);
            self.text.len()
        });
        self.out.inline_marker(at..end, Marker::Nothing);
        Some(end)
    }
}
