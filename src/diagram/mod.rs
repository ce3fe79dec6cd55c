//! Draws Mermaid diagrams as SVG that is safe to put in a page, in a light scheme and a dark one at once.

#[cfg(feature = "diagrams")]
mod draw;
#[cfg(not(feature = "diagrams"))]
#[path = "absent.rs"]
mod draw;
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
