//! Draws Mermaid diagrams as SVG that is safe to put in a page, in a light scheme and a dark one at once.

#[cfg(feature = "diagrams")]
mod draw;
#[cfg(not(feature = "diagrams"))]
#[path = "absent.rs"]
mod draw;
#[cfg(feature = "diagrams")]
mod labels;
mod outcome;
#[cfg(feature = "diagrams")]
mod style;
#[cfg(feature = "diagrams")]
mod svg;

use std::sync::Arc;

pub(crate) use outcome::{Fault, ID};

use crate::cache::Cache;
use crate::hash;

/// The language of a diagram's fence.
pub(crate) const LANGUAGE: &str = "mermaid";
/// A site that has this component draws its diagrams itself.
pub(crate) const COMPONENT: &str = "Mermaid";

/// A diagram's source as readers may see it. `%%{` starts no comment, but its configuration.
pub(crate) fn without_comments(source: &str) -> String {
    let mut kept = String::new();
    for line in source.split_inclusive('\n') {
        let is_comment = |&at: &usize| {
            let (before, after) = (&line[..at], &line[at + 2..]);
            let is_quoted = before.matches('"').count() % 2 == 1;
            before.chars().next_back().is_none_or(char::is_whitespace)
                && !(is_quoted
                    || after.starts_with('{')
                    || before.trim_end().ends_with('}') && after.trim().is_empty())
        };
        match line.match_indices("%%").map(|(at, _)| at).find(is_comment).map(|at| line[..at].trim_end()) {
            None => kept += line,
            Some("") => {}
            Some(code) => kept.extend([code, "\n"]),
        }
    }
    kept
}

/// The words that a drawing shows, a line for each label.
pub(crate) fn words(drawing: &str) -> String {
    let mut words = String::new();
    let shapes = drawing.split_once("</style>").map_or(drawing, |(_, shapes)| shapes);
    for (tag, text) in shapes.split('<').filter_map(|part| part.split_once('>')) {
        if tag == "/text" {
            words.push('\n');
        } else if tag.starts_with("tspan") && tag.contains(" x=") {
            words.push(' ');
        }
        words += &htmlize::unescape(text);
    }
    words
}

fn key(source: &str) -> hash::Digest {
    hash::of(&("diagram", source))
}

pub(crate) fn is_cached(source: &str, cache: &Cache) -> bool {
    cache.get(key(source)).is_some()
}

/// An `<svg>` element, with [`ID`] in its ids.
pub(crate) fn drawing(source: &str, cache: &Cache) -> Result<Arc<str>, Fault> {
    let outcome = match cache.get(key(source)) {
        Some(known) => known,
        None => match draw::both_schemes(source) {
            Err(fault) if fault.is_timed_out => return Err(fault),
            made => cache.put(key(source), made.map_err(|fault| format!("{} {}", fault.line, fault.reason))),
        },
    };
    outcome.map_err(|stored| {
        let (line, reason) = stored.split_once(' ').unwrap_or_default();
        Fault { reason: reason.to_owned(), line: line.parse().unwrap_or(0), is_timed_out: false }
    })
}
