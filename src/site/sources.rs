//! What the site's model is made from: each page's head, the names of all files, and the text of
//! `SUMMARY.md` and of the files that describe a folder.

use std::sync::Arc;

use super::head::Head;
use super::model::FileOrigin;
use super::page::PageKind;
use crate::config::Config;
use crate::hash::{self, Digest};
use crate::shared_list::SharedList;
use crate::source::{Content, Entry, Support};

/// The page whose list of links is the sidebar.
pub(super) const SUMMARY_FILE: &str = "SUMMARY.md";

/// For each entry of the content, its head if it is a page.
pub(crate) type Heads = SharedList<Option<Arc<Head>>>;

pub(crate) struct Sources<'a> {
    pub config: &'a Config,
    pub content: &'a Content,
    pub heads: &'a Heads,
    pub support: &'a Support,
}

impl Sources<'_> {
    pub(super) fn has_layout(&self, kind: PageKind) -> bool {
        self.support.files.contains_key(&format!("layouts/{}.html", kind.name()))
    }

    /// A copied file's path in the site.
    pub(super) fn name_of(&self, origin: &FileOrigin) -> &str {
        match origin {
            FileOrigin::Content(index) => &self.content.entries[*index].file.name,
            FileOrigin::Static(key) => self.support.files.get(key).map_or("", |file| &file.name),
        }
    }

    /// Stands for everything here apart from the settings.
    pub fn digest(&self) -> Digest {
        let parts = self.content.entries.iter().zip(self.heads.iter());
        let parts: Vec<_> = parts.map(|(entry, head)| part_in_model(entry, head.as_deref())).collect();
        hash::of(&(parts, self.support.files.keys().collect::<Vec<_>>()))
    }
}

/// All that the model takes from one file. An edit that leaves this alone can keep the model.
pub(crate) fn part_in_model<'a>(entry: &'a Entry, head: Option<&Head>) -> (&'a str, Option<Digest>) {
    match head {
        Some(head) if !entry.path.ends_with(SUMMARY_FILE) => (&entry.file.name, Some(head.digest)),
        _ => (&entry.file.name, entry.file.text.as_ref().map(|text| text.digest)),
    }
}
