//! Tags that stand in text.

use super::container::{Body, Closer, Container};
use super::own_tag::{OwnTag, is_literal_element};
use super::scanner::{Leaf, Scanner};
use crate::diagnostic::{Code, Diagnostic};
use crate::limits;
use crate::markdown::marker::{Closing, Marker, Opening, Placement, Target, Unclosed};
use crate::markdown::mdx_comment;
use crate::markdown::syntax::Notation;
use crate::markdown::tag::{self, Malformed, Shape};
use crate::markdown::vocabulary::Meaning;
use crate::tree::{Kind, PropValue, names};

/// What a `<` in text turns out to be.
pub(super) enum Bracket {
    /// The start of something that has been dealt with, up to this offset if it is more than the sign.
    Passed(Option<usize>),
    /// A block starts or ends here, so the text before it is a line of its own.
    Break,
}

impl Scanner<'_> {
    /// Handles a tag in text.
    pub(super) fn inline_tag(&mut self, at: usize, may_break: bool) -> Bracket {
        if may_break && self.ends_a_body(at) {
            return Bracket::Break;
        }
        let Some(own) = self.own_tag(at) else { return Bracket::Passed(self.other_tag(at)) };
        let range = at..own.tag.end;
        let marker = if own.tag.shape == Shape::Close {
            if let Some(index) = self.inline_tags.iter().rposition(|open| *open == own.name) {
                self.inline_tags.truncate(index);
            }
            Marker::CloseInline(Closing { name: own.name, target: own.target })
        } else if own.is_empty() {
            Marker::Leaf(self.node(own, false))
        } else if may_break && self.starts_block(&own) {
            return Bracket::Break;
        } else {
            self.open_inline(own)
        };
        self.out.inline_marker(range.clone(), marker);
        Bracket::Passed(Some(range.end))
    }

    /// Whether it may be a part of a type, as in `Vec<Item>`.
    fn is_generic(&self, own: &OwnTag) -> bool {
        own.tag.props.is_empty()
            && self.text[..own.tag.start].ends_with(|c: char| c.is_alphanumeric() || c == ':')
    }

    /// Whether an opening tag starts a block, although text stands before it.
    fn starts_block(&mut self, own: &OwnTag) -> bool {
        if own.is_inline || !self.inline_tags.is_empty() {
            return false;
        }
        match self.leaf {
            Leaf::Paragraph => {
                own.target == Target::Known
                    && !self.is_generic(own)
                    && self.ends_line(own.tag.end)
                    && !self.closes_in_paragraph(own)
            }
            Leaf::Html(None) => {
                let closer = self.matching_closer(own, self.line_end(own.tag.end));
                closer.is_some_and(|closer| self.holds_markdown(own, &closer))
            }
            _ => false,
        }
    }

    fn open_inline(&mut self, own: OwnTag) -> Marker {
        let has_values = own.tag.props.iter().any(|prop| prop.value != PropValue::Literal(true.into()));
        let if_unclosed = match own.target {
            Target::Known if !self.is_generic(&own) => Unclosed::Error,
            Target::Element if names::is_html(&own.name) || has_values => Unclosed::Ends,
            Target::Unknown if has_values => Unclosed::UnknownTag,
            _ => Unclosed::Text,
        };
        if if_unclosed == Unclosed::Text && own.target != Target::Known && !self.is_closed_later(&own.tag) {
            return Marker::Leaf(Kind::text(&self.text[own.tag.start..own.tag.end]));
        }
        if self.inline_tags.len() <= limits::NESTING {
            self.inline_tags.push(own.name.clone());
        }
        let (node, quotes) = (self.node(own, false), self.quotes());
        Marker::Open(Box::new(Opening { node, placement: Placement::Inline, if_unclosed, quotes }))
    }

    /// Passes over a tag that is left to the HTML parser, or reports one of ours that is malformed.
    fn other_tag(&mut self, at: usize) -> Option<usize> {
        let name = tag::name_at(&self.text[at..])?;
        let tag = match (self.read_tag(at), self.syntax.vocabulary.classify(name)) {
            (Ok(tag), _) => tag,
            (Err(Malformed { at: fault, expected, .. }), Meaning::Known(_))
                if self.patience.get() > 0 && !self.text[..at].ends_with(char::is_alphanumeric) =>
            {
                let error = Diagnostic::error(
                    Code::TagSyntax,
                    format!("this `<{name}>` tag is malformed: expected {expected}"),
                );
                self.report(
                    error.with_hint(format!(
                        "write `<{name} name=\"text\" count={{3}}>`, or `\\<{name}` for plain text"
                    )),
                    fault..fault + 1,
                );
                return None;
            }
            (Err(_), _) => return None,
        };
        let body = self.find_body(|closer| matches!(closer, Closer::Tag { name: open, .. } if open == name));
        if let Some(Container::Body(Body { closer: Closer::Tag { nested, .. }, .. })) =
            body.map(|index| &mut self.containers[index])
        {
            *nested = (*nested + usize::from(tag.shape == Shape::Open))
                .saturating_sub(usize::from(tag.shape == Shape::Close));
        }
        let mut end = tag.end;
        if tag.shape == Shape::Open && is_literal_element(name) {
            let limit =
                if matches!(self.leaf, Leaf::Html(_)) { self.text.len() } else { self.paragraph_end(at) };
            end = self.find(&format!("</{name}>"), end..limit).unwrap_or(end);
            if self.syntax.notation == Notation::Mdx
                && matches!(name, "pre" | "code")
                && let Some(comment) = mdx_comment::find(&self.text[tag.end..end])
            {
                // It is a comment here too, so the scan must not pass over it.
                end = tag.end + comment.start;
            }
        }
        Some(self.pass_literal(at..end))
    }
}
