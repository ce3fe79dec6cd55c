//! Finds the nearest of many names quickly, for sites with thousands of pages and of broken links.

use crate::diagnostic::suggest;

/// How many names one build may look at. Past it, links are reported without a suggestion.
const EFFORT: usize = 20_000_000;
/// What a true comparison costs, beside a look.
const COMPARISON: usize = 200;
/// Two slips change no more than this many of the letters in use.
const MOST_OTHER_LETTERS: u32 = 4;

/// Names, each with the thing that it stands for.
pub(super) struct Names<'a> {
    entries: Vec<(u64, usize, &'a str, &'a str)>,
}

/// The work that is left for suggestions.
pub(super) struct Effort(usize);

impl Effort {
    pub fn remains(&self) -> bool {
        self.0 > 0
    }
}

impl Default for Effort {
    fn default() -> Self {
        Self(EFFORT)
    }
}

/// Which letters a name uses, as bits.
fn letters(name: &str) -> u64 {
    name.bytes().fold(0, |bits, byte| bits | 1 << (byte.to_ascii_lowercase() % 64))
}

impl<'a> Names<'a> {
    pub fn new(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> Self {
        Self { entries: pairs.map(|(name, thing)| (letters(name), name.len(), name, thing)).collect() }
    }

    /// The things that have the name nearest to `wrong`.
    pub fn nearest(&self, wrong: &str, effort: &mut Effort) -> Vec<&'a str> {
        if !effort.remains() {
            return Vec::new();
        }
        let bits = letters(wrong);
        let is_close = |(other, length, ..): &&(u64, usize, _, _)| {
            (other ^ bits).count_ones() <= MOST_OTHER_LETTERS && length.abs_diff(wrong.len()) <= 2
        };
        let close: Vec<_> = self.entries.iter().filter(is_close).collect();
        effort.0 = effort.0.saturating_sub(self.entries.len() + close.len() * COMPARISON);
        let best = suggest::nearest(wrong, close.iter().map(|(_, _, name, _)| *name));
        close.iter().filter(|(_, _, name, _)| Some(*name) == best).map(|(.., thing)| *thing).collect()
    }
}
