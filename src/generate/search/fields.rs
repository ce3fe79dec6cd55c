//! Where a word can stand on a page, and the code that the index has for that. `js/ranking.js` says what each is worth.

use crate::hash::{self, Digest};
use crate::render::Passage;

/// What is searched of one page.
#[derive(Default)]
pub(super) struct PageText<'a> {
    pub route: &'a str,
    pub title: &'a str,
    /// The titles of the groups that it stands in.
    pub trail: Vec<&'a str>,
    /// The last part of its path, and the rest with the trail.
    pub name: &'a str,
    pub place: String,
    pub tags: String,
    pub description: &'a str,
    pub passages: &'a [Passage],
    /// Stands for the passages.
    pub digest: Digest,
}

impl PageText<'_> {
    /// Stands for all that is split into words.
    pub fn whole_digest(&self) -> Digest {
        hash::of(&(self.title, self.name, &self.place, &self.tags, self.description, self.digest))
    }
}

/// How many codes there are. The first three fields have eight each, for a [`level`].
pub(super) const CODES: u64 = 32;
/// With how often the word is there.
pub(super) const TEXT: u8 = 0;
/// With how many times the word would fit into it.
pub(super) const HEADING: u8 = 8;
pub(super) const TITLE: u8 = 16;
pub(super) const PLACE: u8 = 24;
pub(super) const TAG: u8 = 25;
pub(super) const DESCRIPTION: u8 = 26;
/// Like a title, with four levels.
pub(super) const NAME: u8 = 28;

/// A number on a scale that grows coarser.
pub(super) fn level(number: usize) -> u8 {
    const LEVELS: [u8; 21] = [0, 0, 1, 2, 3, 4, 4, 4, 5, 5, 5, 5, 6, 6, 6, 6, 6, 6, 6, 6, 7];
    LEVELS[number.min(LEVELS.len() - 1)]
}

/// A character for each passage, from `0` up: 2 × log₂ of its bytes less 8, and 32 more for a page's first.
pub(super) fn lengths(pages: &[PageText]) -> String {
    let mut lengths = String::new();
    for page in pages {
        for (place, passage) in page.passages.iter().enumerate() {
            let bytes = (passage.text.len() + passage.heading.len()) as u64;
            let class = bytes.saturating_mul(bytes).max(1).ilog2().saturating_sub(8).min(31) as u8;
            lengths.push(char::from(b'0' + class + if place == 0 { 32 } else { 0 }));
        }
    }
    lengths
}
