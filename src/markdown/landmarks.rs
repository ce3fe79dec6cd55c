//! What must be known of a whole text to take a part out of it.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use pulldown_cmark::{Event, Parser, Tag};

use super::rewrite::Rewritten;
use super::scan;
use super::syntax::{Input, Syntax};
use crate::diagnostic::SourceText;

/// Ranges of the source.
pub(crate) struct Landmarks {
    /// Those of links and footnotes, by label. A footnote's label starts with `^`.
    definitions: HashMap<String, Range<usize>>,
    pub comments: Vec<Range<usize>>,
}

impl Landmarks {
    /// The text up to `start` is front matter.
    pub fn find(source: &Arc<SourceText>, start: usize, syntax: Syntax) -> Self {
        let input = Input { file: 0, range: start..source.text.len() };
        let Rewritten { text, map } = scan::rewrite(source, &input, syntax, &mut Vec::new());
        let parser = Parser::new_ext(&text, syntax.options());
        let (mut definitions, mut comments) = (HashMap::default(), Vec::from_iter(map.dropped()));
        for (label, link) in parser.reference_definitions().iter() {
            definitions.insert(folded(&map.restore(label)), map.span(link.span.clone()).range());
        }
        for (event, range) in parser.into_offset_iter() {
            match event {
                Event::Start(Tag::FootnoteDefinition(label)) => {
                    let label = format!("^{}", folded(&map.restore(&label)));
                    definitions.entry(label).or_insert(map.span(range).range());
                }
                Event::Start(Tag::HtmlBlock) | Event::InlineHtml(_) => {
                    comments.extend(html_comments(&source.text, map.span(range).range()));
                }
                _ => {}
            }
        }
        Self { definitions, comments }
    }

    /// The definitions whose labels stand in brackets in `text`.
    pub fn definitions_for(&self, text: &str) -> impl Iterator<Item = Range<usize>> {
        let bracketed = text.split('[').skip(1).filter_map(|rest| rest.split_once(']'));
        bracketed.filter_map(|(label, _)| self.definitions.get(&folded(label)).cloned())
    }
}

fn folded(label: &str) -> String {
    label.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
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
