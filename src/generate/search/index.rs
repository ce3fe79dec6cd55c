//! The terms of one language, brought up to date from those of the last build.

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::postings::{self, Numbered};
use crate::hash::{self, Digest};
use crate::render::Passage;

pub(super) struct PageText<'a> {
    pub title: &'a str,
    pub passages: &'a [Passage],
    /// Stands for the passages.
    pub digest: Digest,
}

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Index {
    /// The digest of each page's text, and how many passages it has.
    pages: Vec<(Digest, u32)>,
    /// As [`postings::lines`] writes them.
    pub lines: String,
}

impl Index {
    /// The index of `texts`, for which only those are split into terms that this one lacks. `None` if it is this one.
    pub fn updated(&self, texts: &[PageText]) -> Option<Self> {
        let of_text = |text: &PageText| (hash::of(&(text.title, text.digest)), text.passages.len() as u32);
        let pages: Vec<_> = texts.iter().map(of_text).collect();
        if pages == self.pages {
            return None;
        }
        let (mut old_starts, mut old_count) = (HashMap::default(), 0);
        for &(digest, count) in &self.pages {
            old_starts.entry(digest).or_insert(old_count);
            old_count += count as usize;
        }
        let (mut renumbered, mut new, mut number) = (vec![None; old_count], Vec::new(), 0);
        for (&PageText { title, passages, .. }, (digest, _)) in texts.iter().zip(&pages) {
            let old_start = old_starts.remove(digest);
            for (offset, passage) in passages.iter().enumerate() {
                match old_start.and_then(|start| renumbered.get_mut(start + offset)) {
                    Some(place) => *place = Some(number),
                    None => new.push(Numbered { number, title, passage }),
                }
                number += 1;
            }
        }
        Some(Self { pages, lines: postings::lines(&new, &self.lines, &renumbered) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_updated_index_equals_a_new_one() {
        let mut rng = fastrand::Rng::with_seed(1);
        let page = |rng: &mut fastrand::Rng| {
            let passage = |number: usize| {
                let text = (0..rng.usize(0..6)).map(|_| format!("w{} ", rng.u8(0..40))).collect();
                Passage { anchor: "a".repeat(number), heading: String::new(), text }
            };
            (0..3).map(passage).filter(|passage| !passage.text.is_empty()).collect::<Vec<_>>()
        };
        let (mut pages, mut index) = (Vec::new(), Index::default());
        for _ in 0..300 {
            let at = rng.usize(0..=pages.len());
            match rng.u8(0..5) {
                0 if at < pages.len() => drop(pages.remove(at)),
                1 if at < pages.len() => pages[at] = page(&mut rng),
                2 => rng.shuffle(&mut pages),
                _ => pages.insert(at, page(&mut rng)),
            }
            let texts: Vec<PageText> = pages
                .iter()
                .map(|passages| PageText { title: "Title", passages, digest: hash::of(passages) })
                .collect();
            index = index.updated(&texts).unwrap_or(index);
            assert_eq!(index, Index::default().updated(&texts).unwrap_or_default());
        }
    }
}
