//! What the site's model is made from.

use std::sync::Arc;

use super::head::Head;
use super::page::PageKind;
use crate::config::Config;
use crate::hash;
use crate::source::Snapshot;

/// The page whose list of links is the sidebar, in mdBook and GitBook.
pub(super) const SUMMARY_FILE: &str = "SUMMARY.md";

pub(crate) struct Sources<'a> {
    pub config: &'a Config,
    pub snapshot: &'a Snapshot,
    /// For each file of the snapshot's content, its head if it is a page.
    pub heads: &'a [Option<Arc<Head>>],
    pub drafts: bool,
}

impl Sources<'_> {
    pub(super) fn has_layout(&self, kind: PageKind) -> bool {
        self.snapshot.support.contains_key(&format!("layouts/{}.html", kind.name()))
    }

    /// Stands for everything here apart from the settings, so that an edit to a body can keep the model.
    pub fn digest(&self) -> hash::Digest {
        let content = self.snapshot.content.iter().zip(self.heads).map(|((path, file), head)| {
            let is_read_whole = head.is_none() || path.ends_with(SUMMARY_FILE);
            (
                path,
                if is_read_whole {
                    file.text.as_ref().map(|text| text.digest)
                } else {
                    head.as_ref().map(|head| head.digest)
                },
            )
        });
        hash::of(&(content.collect::<Vec<_>>(), self.snapshot.support.keys().collect::<Vec<_>>()))
    }
}
