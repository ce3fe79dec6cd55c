//! Inverts pages: for each word, the passages and fields that it stands in.

use std::hint::select_unpredictable;

use compact_str::CompactString;
use foldhash::HashMap;

use super::fields::{self, PageText, level};
use super::postings::Postings;
use super::terms::Splitter;

/// A page with the number of its first passage.
pub(super) type Numbered<'a> = (u32, &'a PageText<'a>);

pub(super) struct Word {
    pub text: CompactString,
    pub postings: Postings,
}

/// Gathers the words of some pages.
#[derive(Default)]
pub(super) struct Inverter {
    splitter: Splitter,
    words: Vec<Word>,
    /// By digest: the word's number, and the count of uses up to its last. One look-up then serves a word.
    known: HashMap<u64, (u32, u32)>,
    /// The different words of the field that is being read, each with its tally.
    uses: Vec<(u32, usize)>,
    earlier_uses: u32,
}

impl Inverter {
    /// Pages must come in order.
    pub fn add(&mut self, &(first, page): &Numbered) {
        for (number, passage) in (first..).zip(page.passages) {
            self.add_text(number, &passage.text, |level| fields::TEXT + level);
            self.add_name(number, &passage.heading, |level| fields::HEADING + level);
            // In the order of the codes, as postings must be.
            if number == first {
                self.add_name(first, page.title, |level| fields::TITLE + level);
                self.add_text(first, &page.place, |_| fields::PLACE);
                self.add_text(first, &page.tags, |_| fields::TAG);
                self.add_text(first, page.description, |_| fields::DESCRIPTION);
                self.add_name(first, page.name, |level| fields::NAME + level.min(3));
            }
        }
    }

    pub fn into_words(self) -> Vec<Word> {
        self.words
    }

    /// Adds a field in which a word counts by how often it is there.
    fn add_text(&mut self, passage: u32, text: &str, code: impl Fn(u8) -> u8) {
        self.read(text, |count, _| count + 1);
        self.post(passage, code);
    }

    /// Adds a field in which a word counts by how much of it the word is.
    fn add_name(&mut self, passage: u32, text: &str, code: impl Fn(u8) -> u8) {
        let mut length = 0;
        self.read(text, |_, parts| {
            length += usize::from(parts == 1);
            parts
        });
        self.uses.iter_mut().for_each(|(_, parts)| *parts = length / (*parts).max(1));
        self.post(passage, code);
    }

    /// `tally` gets a word's tally so far, and its number of parts.
    fn read(&mut self, text: &str, mut tally: impl FnMut(usize, usize) -> usize) {
        let Self { splitter, words, known, uses, earlier_uses } = self;
        splitter.for_each(text, &mut |term| {
            let (number, last_use) = known.entry(term.digest).or_insert_with(|| {
                words.push(Word { text: term.word(), postings: Postings::default() });
                (words.len() as u32 - 1, 0)
            });
            // Half of the words are new to their field, so an `if` here would cost a tenth of the time. Instead a use
            // is always added, and taken back unless it is new.
            let is_new = *last_use <= *earlier_uses;
            uses.push((*number, 0));
            *last_use = select_unpredictable(is_new, *earlier_uses + uses.len() as u32, *last_use);
            uses.truncate(uses.len() - usize::from(!is_new));
            let (_, so_far) = &mut uses[(*last_use - *earlier_uses) as usize - 1];
            *so_far = tally(*so_far, term.parts);
        });
    }

    fn post(&mut self, passage: u32, code: impl Fn(u8) -> u8) {
        self.earlier_uses += self.uses.len() as u32;
        for (number, tally) in self.uses.drain(..) {
            self.words[number as usize].postings.push((passage, code(level(tally))));
        }
    }
}
