//! Inverts the passages: for each term, where it stands and how much it counts there.

use compact_str::CompactString;
use foldhash::HashMap;
use rayon::prelude::*;
use xxhash_rust::xxh3::xxh3_64;

use super::terms;
use crate::render::Passage;

/// Weights: 0 for a word of the page's title, so that it can narrow a query; up to 4 by its count in the text.
const IN_HEADING: u8 = 5;
const IN_TITLE: u8 = 6;
const WHOLE_TITLE: u8 = 7;

/// A passage's number, and a term's weight in it.
type Posting = (u32, u8);

/// A line for each term of the passages, which come with their page's title. It holds the term, a space,
/// and for each passage eight times the distance from the last one plus the weight, as a varint.
pub(super) fn lines(passages: &[(&str, &Passage)]) -> String {
    let size = passages.len().div_ceil(rayon::current_num_threads()).max(64);
    let parts: Vec<Part> = passages
        .par_chunks(size)
        .enumerate()
        .map(|(part, passages)| Part::of(passages, part * size))
        .collect();
    let mut all: Vec<(&str, &[Posting])> = parts.iter().flat_map(Part::by_term).collect();
    // A stable sort keeps each term's parts in the order of their passages, whatever the number of threads.
    all.par_sort_by_key(|&(term, _)| term);
    let mut out = String::new();
    for parts in all.chunk_by(|a, b| a.0 == b.0) {
        out.extend([parts[0].0, " "]);
        let mut last = 0;
        for &(passage, weight) in parts.iter().flat_map(|&(_, postings)| postings) {
            push_varint(&mut out, u64::from(passage - last) * 8 + u64::from(weight));
            last = passage;
        }
        out.push('\n');
    }
    out
}

/// Five bits to a character from `0` up, the lowest first, with 32 added while more follow.
fn push_varint(out: &mut String, mut value: u64) {
    while value >= 32 {
        out.push(char::from(b'0' + 32 + (value % 32) as u8));
        value /= 32;
    }
    out.push(char::from(b'0' + value as u8));
}

/// The postings of one thread's passages, a term's next to each other.
struct Part {
    terms: Vec<CompactString>,
    /// Where each term's postings end.
    ends: Vec<usize>,
    postings: Vec<Posting>,
}

impl Part {
    fn of(passages: &[(&str, &Passage)], first: usize) -> Self {
        let (mut terms, mut uses) = (Vec::new(), Vec::<(u32, Posting)>::new());
        // By digest: the term's number, and the end of its last use. One look-up then serves a word.
        let mut known: HashMap<u64, (u32, u32)> = HashMap::default();
        for (offset, (title, passage)) in passages.iter().enumerate() {
            let (number, first_use) = ((first + offset) as u32, uses.len() as u32);
            // A weight in the text grows with each use; any other is set.
            let mut add = |text: &str, given: Option<u8>| {
                terms::for_each(text, &mut |term| {
                    let (term, end) = known.entry(xxh3_64(term.as_bytes())).or_insert_with(|| {
                        terms.push(term.into());
                        (terms.len() as u32 - 1, 0)
                    });
                    if *end <= first_use {
                        uses.push((*term, (number, 0)));
                        *end = uses.len() as u32;
                    }
                    let (_, (_, weight)) = &mut uses[*end as usize - 1];
                    *weight = given.map_or((*weight + 1).min(IN_HEADING - 1), |given| given.max(*weight));
                });
            };
            add(&passage.text, None);
            add(&passage.heading, Some(IN_HEADING));
            let in_title = if title.chars().all(char::is_alphanumeric) { WHOLE_TITLE } else { IN_TITLE };
            add(title, Some(if passage.anchor.is_empty() { in_title } else { 0 }));
        }
        Self::sorted(terms, &uses)
    }

    /// A counting sort by the term's number.
    fn sorted(terms: Vec<CompactString>, uses: &[(u32, Posting)]) -> Self {
        let mut ends = vec![0; terms.len()];
        uses.iter().for_each(|&(term, _)| ends[term as usize] += 1);
        ends.iter_mut().fold(0, |start, count| start + std::mem::replace(count, start));
        let mut postings = vec![(0, 0); uses.len()];
        for &(term, posting) in uses {
            postings[ends[term as usize]] = posting;
            ends[term as usize] += 1;
        }
        Self { terms, ends, postings }
    }

    fn by_term(&self) -> impl Iterator<Item = (&str, &[Posting])> {
        let starts = std::iter::once(&0).chain(&self.ends);
        let ranges = starts.zip(&self.ends).map(|(&start, &end)| &self.postings[start..end]);
        self.terms.iter().map(CompactString::as_str).zip(ranges)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_line_gives_distances_and_weights() {
        let passage = |anchor: &str, heading: &str, text: &str| Passage {
            anchor: anchor.into(),
            heading: heading.into(),
            text: text.into(),
        };
        let (top, section) = (passage("", "", "oak oak ash"), passage("oak", "Oak", "elm"));
        assert_eq!(lines(&[("Wood", &top), ("Wood", &section)]), "ash 1\nelm 9\noak 2=\nwood 78\n");
    }
}
