//! Where a text defines its links and footnotes.

use std::ops::Range;
use std::sync::Arc;

use foldhash::HashMap;
use pulldown_cmark::{Event, Parser, Tag};

use super::rewrite::Rewritten;
use super::scan;
use super::syntax::{Input, Syntax};
use crate::diagnostic::SourceText;

/// Ranges of the source, by label. A footnote's label starts with `^`.
pub(crate) struct Definitions(HashMap<String, Range<usize>>);

impl Definitions {
    /// The text up to `start` is front matter.
    pub fn find(source: &Arc<SourceText>, start: usize, syntax: Syntax) -> Self {
        let input = Input { file: 0, range: start..source.text.len() };
        let Rewritten { text, map } = scan::rewrite(source, &input, syntax, &mut Vec::new());
        let (parser, mut found) = (Parser::new_ext(&text, syntax.options()), HashMap::default());
        for (label, link) in parser.reference_definitions().iter() {
            found.insert(folded(&map.restore(label)), map.span(link.span.clone()).range());
        }
        for (event, range) in parser.into_offset_iter() {
            if let Event::Start(Tag::FootnoteDefinition(label)) = event {
                let label = format!("^{}", folded(&map.restore(&label)));
                found.entry(label).or_insert(map.span(range).range());
            }
        }
        Self(found)
    }

    /// Those whose labels stand in brackets in `text`.
    pub fn named_in(&self, text: &str) -> impl Iterator<Item = Range<usize>> {
        let bracketed = text.split('[').skip(1).filter_map(|rest| rest.split_once(']'));
        bracketed.filter_map(|(label, _)| self.0.get(&folded(label)).cloned())
    }
}

fn folded(label: &str) -> String {
    label.split_whitespace().collect::<Vec<_>>().join(" ").to_lowercase()
}
