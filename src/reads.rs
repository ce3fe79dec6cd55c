//! What a job looked at, with a digest of each answer. A job is reused while every answer stays the same.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use crate::hash::{self, Digest};
use crate::source::{ReadError, Root, Stamp, Text};

/// Files up to this size are compared by content, because two quick saves can share a timestamp.
const SMALL_FILE: u64 = 256 << 10;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Key {
    /// Where every page and file is.
    Routes,
    /// Every page's front matter and place in the site.
    Index,
    /// Every page's text.
    Sources,
    /// An included file, present or not, by its path in the site.
    Included(String),
    /// An image or an asset.
    File(PathBuf),
    /// A page's rendered body, by its route.
    Body(String),
    /// What a listing shows of a page, its summary and reading time, by its route. Most edits keep it.
    Teaser(String),
    /// The pages that link to one, by its route.
    Backlinks(String),
    /// Something that cannot be asked again, so that the job always runs.
    Unknowable,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Reads(BTreeMap<Key, Digest>);

impl Reads {
    pub fn record(&mut self, key: Key, answer: Digest) {
        self.0.insert(key, answer);
    }

    pub fn extend(&mut self, other: &Self) {
        self.0.extend(other.iter().map(|(key, answer)| (key.clone(), answer)));
    }

    pub fn iter(&self) -> impl Iterator<Item = (&Key, Digest)> {
        self.0.iter().map(|(key, answer)| (key, *answer))
    }
}

/// Reads an included file, and gives the answer for [`Key::Included`].
pub(crate) fn included(root: Option<&Root>, path: &str) -> (Result<Text, ReadError>, Digest) {
    let text = root.map_or(Err(ReadError::Missing), |root| root.read_included(path)).map(Text::from);
    let answer = match &text {
        Ok(text) => hash::of(&(text.digest, text.warning.is_some())),
        Err(error) => hash::of(error.explain(path).message()),
    };
    (text, answer)
}

/// The answer for [`Key::File`].
pub(crate) fn file_version(path: &Path) -> Digest {
    match Stamp::of(path) {
        Some(stamp) if stamp.length <= SMALL_FILE => hash::of(&Root::read_bytes(path).ok()),
        other => hash::of(&other),
    }
}
