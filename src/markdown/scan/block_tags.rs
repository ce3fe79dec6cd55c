//! Decides whether a tag that starts a line is a block, and opens and closes its body.

use std::ops::Range;

use super::container::{Body, Closer, Container};
use super::line::Line;
use super::own_tag::OwnTag;
use super::scanner::{Leaf, Next, Scanner};
use crate::markdown::marker::{Marker, Placement, Target};
use crate::markdown::tag::Shape;

impl Scanner<'_> {
    /// Handles a closing tag at `at`, on a line that starts at `from`, if it ends a body.
    pub(super) fn closing_tag(&mut self, from: usize, at: usize) -> Option<Next> {
        let (index, end) = self.body_closed_at(at)?;
        self.close_body(index, from, at..end);
        Some(Next::Rest(end))
    }

    /// Handles a line that starts with a tag, if that tag is a block.
    pub(super) fn block_tag(&mut self, line: &Line) -> Option<Next> {
        let own = self
            .own_tag(line.content_start())
            .filter(|own| own.tag.shape != Shape::Close && own.tag.start >= self.literal_until)?;
        let (start, end) = (own.tag.start, own.tag.end);
        let (in_paragraph, in_html) = (self.leaf == Leaf::Paragraph, self.leaf == Leaf::Html(None));
        // Of a tag that we do not know, the surroundings say whether it is meant as a block.
        let stays_in_text = if own.target == Target::Unknown { in_paragraph } else { own.is_inline };
        let is_alone = self.ends_line(end);
        if own.is_empty() {
            let is_block =
                is_alone && !in_html && (!stays_in_text || (own.target == Target::Element && !in_paragraph));
            if !is_block {
                return None;
            }
            let node = self.node(own, true);
            self.block_marker(line, start..end, Marker::Leaf(node));
            return Some(Next::Rest(end));
        }
        if !is_alone {
            let limit = if in_html { self.line_end(end) } else { self.paragraph_end(end) };
            if let Some(closer) = self.matching_closer(&own, limit) {
                let is_on_this_line = !self.text[end..closer.start].contains('\n');
                if in_html
                    && self.holds_markdown(&own, &closer)
                    && (!stays_in_text || self.ends_line(closer.end))
                {
                    let next = self.one_line_tag(line, own, closer);
                    self.resume_html();
                    return Some(next);
                } else if stays_in_text || in_html || !self.ends_line(closer.end) {
                    return None;
                } else if is_on_this_line {
                    return Some(self.one_line_tag(line, own, closer));
                }
            } else if stays_in_text && in_paragraph {
                return None;
            }
        } else if in_paragraph && own.is_inline && self.closes_in_paragraph(&own) {
            return None;
        }
        self.open_body(line, own)
    }

    fn open_body(&mut self, line: &Line, own: OwnTag) -> Option<Next> {
        let opener = own.tag.start..own.tag.end;
        if own.target != Target::Known && !self.is_closed_later(&own.tag) {
            return None;
        }
        let mut body =
            Body::new(Closer::Tag { name: own.name.clone(), target: own.target, nested: 0 }, opener.clone());
        body.resumes_html = self.leaf == Leaf::Html(None);
        let node = self.node(own, true);
        self.block_marker(line, opener.clone(), self.opening(node, Placement::Block));
        self.containers.push(Container::Body(body));
        Some(Next::Rest(opener.end))
    }

    fn one_line_tag(&mut self, line: &Line, own: OwnTag, closer: Range<usize>) -> Next {
        let opener = own.tag.start..own.tag.end;
        let node = self.node(own, true);
        self.block_marker(line, opener.clone(), self.opening(node, Placement::OneLine));
        self.one_line_body(opener.end..closer.start, closer)
    }
}
