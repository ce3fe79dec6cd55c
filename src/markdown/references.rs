//! Finds the definitions that a part of a text needs from the rest.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use pulldown_cmark::{Event, Parser, Tag};

use super::rewrite::Rewritten;
use super::scan;
use super::syntax::{Input, Syntax};
use crate::diagnostic::SourceText;

/// Where in the source a link or a footnote is used, in order, each with its definition.
pub(crate) struct References(Vec<(usize, Range<usize>)>);

impl References {
    /// The text up to `start` is front matter.
    pub fn find(source: &Arc<SourceText>, start: usize, syntax: Syntax) -> Self {
        let input = Input { file: 0, range: start..source.text.len() };
        let Rewritten { text, map } = scan::rewrite(source, &input, syntax, &mut Vec::new());
        let mut references = Vec::new();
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
                _ => {}
            }
        }
        for (at, label) in footnote_uses {
            references.extend(footnotes.get(&label).map(|definition| (at, definition.clone())));
        }
        references.sort_by_key(|&(at, _)| at);
        Self(references)
    }

    /// The definitions of the links and footnotes that a part uses.
    pub fn definitions_for(&self, part: Range<usize>) -> impl Iterator<Item = Range<usize>> {
        let first = self.0.partition_point(|&(at, _)| at < part.start);
        let inside = self.0[first..].iter().take_while(move |&&(at, _)| at < part.end);
        inside.map(|(_, definition)| definition.clone())
    }
}
