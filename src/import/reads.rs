//! What an import has looked at, so that the preview knows when to import again.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::Value;

use crate::diagnostic::{Code, SourceText};
use crate::hash::{self, Digest};
use crate::source::{Root, front_matter};

#[derive(Clone, Debug, Default)]
pub(crate) struct Reads {
    /// The real places of the files that were read, and the places of those that were looked for in vain.
    pub(super) files: BTreeSet<PathBuf>,
    /// The pages of which only the front matter was read. An edit below it changes no setting.
    pub(super) heads: BTreeMap<PathBuf, Digest>,
    /// The folders in which a new file could change the settings.
    pub listed: BTreeSet<PathBuf>,
}

impl Reads {
    pub(super) fn add(&mut self, more: Self) {
        self.files.extend(more.files);
        self.heads.extend(more.heads);
        self.listed.extend(more.listed);
    }

    pub fn places(&self) -> impl Iterator<Item = &PathBuf> {
        self.files.iter().chain(self.heads.keys())
    }

    /// Whether the edit of the page at a place can have changed the settings.
    pub fn are_outdated_by(&self, place: &Path) -> bool {
        let present = || Some(digest(&front_matter_of(&Root::read_text(place, "").ok()?.source)));
        self.files.contains(place) || self.heads.get(place).is_some_and(|known| present() != Some(*known))
    }
}

/// As much as can be read of it.
pub(super) fn front_matter_of(page: &Arc<SourceText>) -> Value {
    front_matter::read(page, Code::FrontMatter).salvaged(&page.text).document.value
}

pub(super) fn digest(front_matter: &Value) -> Digest {
    hash::of(&front_matter.to_string())
}
