//! The terms of one language, brought up to date from those of the last build.

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use super::fields::PageText;
use super::lines::lines;
use crate::hash::Digest;
use crate::language::Stemmer;

#[derive(Debug, Default, PartialEq, Serialize, Deserialize)]
pub(super) struct Index {
    /// The digest of each page's text, and how many passages it has.
    pages: Vec<(Digest, u32)>,
    /// As [`lines`] writes them.
    pub lines: String,
}

impl Index {
    /// The index of `texts`, for which only those are split into terms that this one lacks. `None` if it is this one.
    pub fn updated(&self, texts: &[PageText], stemmer: &Stemmer) -> Option<Self> {
        let of_text = |text: &PageText| (text.whole_digest(), text.passages.len() as u32);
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
        for (text, &(digest, count)) in texts.iter().zip(&pages) {
            match old_starts.remove(&digest) {
                Some(start) => {
                    for (place, now) in renumbered.iter_mut().skip(start).zip(number..number + count) {
                        *place = Some(now);
                    }
                }
                None => new.push((number, text)),
            }
            number += count;
        }
        Some(Self { pages, lines: lines(&new, &self.lines, &renumbered, stemmer) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::hash;
    use crate::render::Passage;

    #[test]
    fn an_updated_index_equals_a_new_one() {
        let (mut rng, stemmer) = (fastrand::Rng::with_seed(1), Stemmer::of("en"));
        let page = |rng: &mut fastrand::Rng| {
            let passage = |number: usize| {
                let text = (0..rng.usize(0..6))
                    .map(|_| {
                        format!("w{}{} ", rng.char('a'..='j'), ["rk", "rks", "rké", "rke"][rng.usize(..4)])
                    })
                    .collect();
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
                .map(|passages| PageText {
                    title: "Title",
                    passages,
                    digest: hash::of(passages),
                    ..PageText::default()
                })
                .collect();
            index = index.updated(&texts, &stemmer).unwrap_or(index);
            assert_eq!(index, Index::default().updated(&texts, &stemmer).unwrap_or_default());
        }
    }
}
