//! How far the current paragraph can reach, and which tags are closed within it.

use std::ops::Range;

use super::container::Container;
use super::line::{self, run_length};
use super::own_tag::OwnTag;
use super::scanner::Scanner;
use crate::markdown::tag::Shape;
use crate::tree::without_quote_marks;

impl Scanner<'_> {
    /// The end of the last line that the paragraph around `from` can have.
    pub(super) fn paragraph_end(&mut self, from: usize) -> usize {
        if self.paragraph_end < from.max(1) {
            let depth = self.containers.len();
            self.unbroken.resize(depth + 1, 0..0);
            if !self.unbroken[depth].contains(&from) {
                self.unbroken[depth] = from..self.next_break(from);
            }
            self.paragraph_end = self.unbroken[depth].end;
        }
        self.paragraph_end.min(self.text.len())
    }

    fn next_break(&self, from: usize) -> usize {
        let quotes = self.quotes();
        let in_list = self.containers.iter().any(|container| matches!(container, Container::Item { .. }));
        let mut end = self.line_end(from);
        while end < self.text.len() {
            let next_end = self.line_end(end + 1);
            let content = without_quote_marks(&self.text[end + 1..next_end], quotes).trim_ascii_start();
            if line::is_underline(content)
                || content.starts_with('>')
                || line::interrupts_paragraph(content, !in_list)
                || self.ends_a_body(next_end - content.len())
            {
                break;
            }
            end = next_end;
        }
        self.waste((end - from) / 8);
        end
    }

    pub(super) fn closes_in_paragraph(&mut self, own: &OwnTag) -> bool {
        let limit = self.paragraph_end(own.tag.end);
        self.matching_closer(own, limit).is_some()
    }

    /// The tag before `limit` that closes `own`, passing over code spans and pairs of the same name.
    pub(super) fn matching_closer(&self, own: &OwnTag, limit: usize) -> Option<Range<usize>> {
        let (mut at, mut depth) = (own.tag.end, 0usize);
        while let Some(length) =
            self.text.as_bytes().get(at..limit).and_then(|rest| memchr::memchr3(b'<', b'`', b'\\', rest))
        {
            at += length;
            at = match self.text.as_bytes()[at] {
                b'\\' => at + 2,
                b'`' => self.after_code_span(at, limit).unwrap_or(at + run_length(&self.text[at..], b'`')),
                _ => match self
                    .own_tag(at)
                    .filter(|other| other.name == own.name)
                    .map(|other| other.tag)
                    .or_else(|| self.read_tag(at).ok().filter(|tag| tag.name == own.name))
                {
                    Some(tag) if tag.shape == Shape::Close && depth == 0 => {
                        self.waste((tag.start - own.tag.end) / 8);
                        return Some(tag.start..tag.end);
                    }
                    Some(tag) => {
                        depth = depth + usize::from(tag.shape == Shape::Open)
                            - usize::from(tag.shape == Shape::Close);
                        tag.end
                    }
                    None => at + 1,
                },
            };
            if self.patience.get() == 0 {
                break;
            }
        }
        self.waste(limit.saturating_sub(own.tag.end) / 8);
        None
    }
}
