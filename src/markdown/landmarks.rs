//! What must be known of a whole text to take a part out of it.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use pulldown_cmark::{Event, Parser, Tag};

use super::rewrite::Rewritten;
use super::scan;
use super::syntax::{Input, Syntax};
use crate::diagnostic::SourceText;

/// Places in the source.
pub(crate) struct Landmarks {
    /// Where a link or a footnote is used, in order, each with its definition.
    references: Vec<(usize, Range<usize>)>,
    pub comments: Vec<Range<usize>>,
}

impl Landmarks {
    /// The text up to `start` is front matter.
    pub fn find(source: &Arc<SourceText>, start: usize, syntax: Syntax) -> Self {
        let input = Input { file: 0, range: start..source.text.len() };
        let Rewritten { text, map } = scan::rewrite(source, &input, syntax, &mut Vec::new());
        let (mut references, mut comments) = (Vec::new(), Vec::from_iter(map.dropped()));
        let (mut footnotes, mut footnote_uses) = (HashMap::default(), Vec::new());
        let mut events = Parser::new_ext(&text, syntax.options()).into_offset_iter();
        while let Some((event, range)) = events.next() {
            let range = map.span(range).range();
            match event {
                Event::Start(Tag::Link { id, .. } | Tag::Image { id, .. }) => {
                    if let Some(definition) = events.reference_definitions().get(&id) {
                        references.push((range.start, map.span(definition.span.clone()).range()));
                    }
                }
                Event::FootnoteReference(label) => footnote_uses.push((range.start, label.to_lowercase())),
                Event::Start(Tag::FootnoteDefinition(label)) => {
                    footnotes.entry(label.to_lowercase()).or_insert(range);
                }
                Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_) => {
                    comments.extend(html_comments(&source.text, range));
                }
                _ => {}
            }
        }
        for (at, label) in footnote_uses {
            references.extend(footnotes.get(&label).map(|definition| (at, definition.clone())));
        }
        references.sort_by_key(|&(at, _)| at);
        Self { references, comments }
    }

    /// The definitions of the links and footnotes that a part uses.
    pub fn definitions_for(&self, part: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let first = self.references.partition_point(|&(at, _)| at < part.start);
        let inside = self.references[first..].iter().take_while(move |&&(at, _)| at < part.end);
        inside.map(|(_, definition)| definition.clone())
    }
}

fn html_comments(text: &str, mut html: Range<usize>) -> Vec<Range<usize>> {
    let mut comments = Vec::new();
    while let Some(distance) = text.get(html.clone()).and_then(|rest| rest.find("<!--")) {
        let start = html.start + distance;
        html.start = text[start..html.end].find("-->").map_or(html.end, |length| start + length + 3);
        comments.push(start..html.start);
    }
    comments
}
