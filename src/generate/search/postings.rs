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

/// A passage with its number in the index, and its page's title.
pub(super) struct Numbered<'a> {
    pub number: u32,
    pub title: &'a str,
    pub passage: &'a Passage,
}

/// A line for each term. It holds the term, a space, and for each passage eight times the distance from the
/// last one plus the weight, as a varint.
///
/// The terms are those of the `new` passages, and those of the `old` lines' passages that have a number now.
pub(super) fn lines(new: &[Numbered], old: &str, renumbered: &[Option<u32>]) -> String {
    let size = new.len().div_ceil(rayon::current_num_threads()).max(64);
    let parts: Vec<Part> = new.par_chunks(size).map(Part::of).collect();
    let mut all: Vec<(&str, &[Posting])> = parts.iter().flat_map(Part::by_term).collect();
    // A stable sort keeps each term's parts in the order of their passages, whatever the number of threads.
    all.par_sort_by_key(|&(term, _)| term);
    let mut new = all.into_iter().peekable();
    let mut old_lines = old.lines().filter_map(|line| line.split_once(' ')).peekable();
    let (mut out, mut postings) = (String::with_capacity(old.len() + 1024), Vec::new());
    while let Some(term) =
        old_lines.peek().map(|line| line.0).into_iter().chain(new.peek().map(|part| part.0)).min()
    {
        postings.clear();
        if let Some((_, written)) = old_lines.next_if(|line| line.0 == term) {
            let kept = |(number, weight): Posting| Some(((*renumbered.get(number as usize)?)?, weight));
            postings.extend(read_postings(written).filter_map(kept));
        }
        while let Some((_, more)) = new.next_if(|part| part.0 == term) {
            postings.extend_from_slice(more);
        }
        postings.sort_unstable();
        write_line(&mut out, term, &postings);
    }
    out
}

fn write_line(out: &mut String, term: &str, postings: &[Posting]) {
    if postings.is_empty() {
        return;
    }
    out.extend([term, " "]);
    let mut last = 0;
    for &(passage, weight) in postings {
        push_varint(out, u64::from(passage - last) * 8 + u64::from(weight));
        last = passage;
    }
    out.push('\n');
}

fn read_postings(written: &str) -> impl Iterator<Item = Posting> {
    let (mut digits, mut passage) = (written.bytes().map(|byte| u64::from(byte.wrapping_sub(b'0'))), 0u32);
    std::iter::from_fn(move || {
        let mut value = 0;
        for shift in (0..40).step_by(5) {
            let digit = digits.next()?;
            value |= (digit % 32) << shift;
            if digit < 32 {
                break;
            }
        }
        passage = passage.wrapping_add((value / 8) as u32);
        Some((passage, (value % 8) as u8))
    })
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
    fn of(passages: &[Numbered]) -> Self {
        let (mut terms, mut uses) = (Vec::new(), Vec::<(u32, Posting)>::new());
        // By digest: the term's number, and the end of its last use. One look-up then serves a word.
        let mut known: HashMap<u64, (u32, u32)> = HashMap::default();
        for &Numbered { number, title, passage } in passages {
            let first_use = uses.len() as u32;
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
        let passages =
            [(0, &top), (1, &section)].map(|(number, passage)| Numbered { number, title: "Wood", passage });
        assert_eq!(lines(&passages, "", &[]), "ash 1\nelm 9\noak 2=\nwood 78\n");
    }
}
