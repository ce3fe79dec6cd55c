//! Merges the words of new pages with the lines of the last index.

use compact_str::CompactString;
use rayon::prelude::*;

use super::inverter::{Inverter, Numbered, Word};
use super::postings::{self, Postings};
use super::word_files::sort_key;
use super::{forms, stretches};
use crate::language::Stemmer;

/// A word's key behind its [`sort_key`], and the postings of one stretch of pages.
type Keyed = (u128, CompactString, Postings);

const LINES_TO_A_PIECE: usize = 1000;

/// A line for each form of a word, in order: the [`forms::key`], a space, and the postings.
///
/// The words are those of the `new` pages, and those of the `old` lines' passages that have a number now.
pub(super) fn lines(new: &[Numbered], old: &str, renumbered: &[Option<u32>], stemmer: &Stemmer) -> String {
    let with_key = |word: Word| {
        let key = forms::key(&word.text, stemmer)?;
        Some((sort_key(&key), key, word.postings))
    };
    let inverters = stretches::fold(new, Inverter::add);
    let mut keyed: Vec<Keyed> =
        inverters.into_par_iter().flat_map(Inverter::into_words).filter_map(with_key).collect();
    keyed.par_sort_by(|a, b| (a.0, &a.1).cmp(&(b.0, &b.1)));
    let old: Vec<_> = old.lines().filter_map(|line| line.rsplit_once(' ')).collect();
    // Keys are text, and postings are ASCII.
    String::from_utf8(merged(&keyed, &old, renumbered).concat()).unwrap_or_default()
}

/// The lines in pieces, which the threads share. An old line is its key and its postings.
fn merged(new: &[Keyed], old: &[(&str, &str)], renumbered: &[Option<u32>]) -> Vec<Vec<u8>> {
    if new.len() + old.len() > LINES_TO_A_PIECE {
        let middle = if new.len() > old.len() { &new[new.len() / 2].1 } else { old[old.len() / 2].0 };
        let new = new.split_at(new.partition_point(|word| word.1.as_str() < middle));
        let old = old.split_at(old.partition_point(|line| line.0 < middle));
        // Very many words may fold to one key, and then there is no cut.
        if !new.0.is_empty() || !old.0.is_empty() {
            let (mut first, second) =
                rayon::join(|| merged(new.0, old.0, renumbered), || merged(new.1, old.1, renumbered));
            first.extend(second);
            return first;
        }
    }
    let (mut new, mut old) = (new, old.iter().peekable());
    let (mut out, mut line, mut loose) = (Vec::new(), Postings::default(), Vec::new());
    while let Some(key) =
        old.peek().map(|line| line.0).into_iter().chain(new.first().map(|word| word.1.as_str())).min()
    {
        let words;
        (words, new) = new.split_at(new.iter().take_while(|word| word.1 == key).count());
        let former = old.next_if(|line| line.0 == key).map_or("", |line| line.1);
        line.clear();
        // The stretches are in order, so most lines are just their postings one after another.
        if !former.is_empty() || !words.iter().all(|word| line.append(&word.2)) {
            let renumber = |(number, code)| Some(((*renumbered.get(number as usize)?)?, code));
            loose.extend(postings::read(former.as_bytes()).filter_map(renumber));
            loose.extend(words.iter().flat_map(|word| postings::read(&word.2.written)));
            loose.sort();
            line.clear();
            loose.drain(..).for_each(|posting| line.push(posting));
        }
        if !line.written.is_empty() {
            [key.as_bytes(), b" ", &line.written, b"\n"].iter().for_each(|part| out.extend_from_slice(part));
        }
    }
    vec![out]
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::generate::search::fields::PageText;
    use crate::render::Passage;

    #[test]
    fn many_lines_are_merged_in_order() {
        let page = |step| {
            [Passage {
                text: (0..3000).step_by(step).map(|n| format!("{n:04} ")).collect(),
                ..Passage::default()
            }]
        };
        let (all, even, stemmer) = (page(1), page(2), Stemmer::of("en"));
        let text = |passages| PageText { passages, ..PageText::default() };
        let old = lines(&[(0, &text(&even))], "", &[], &stemmer);
        let expected: String = (0..3000).map(|n| format!("{n:04} * 0{}\n", ["P1", ""][n % 2])).collect();
        assert_eq!(lines(&[(0, &text(&all))], &old, &[Some(1)], &stemmer), expected);
    }

    #[test]
    fn a_line_gives_distances_and_fields() {
        let passage = |anchor: &str, heading: &str, text: &str| Passage {
            anchor: anchor.into(),
            heading: heading.into(),
            text: text.into(),
        };
        let passages = [passage("", "", "oak oak ash"), passage("oak", "Oak", "elm")];
        let page = PageText { title: "Wood", tags: "ash".into(), passages: &passages, ..PageText::default() };
        assert_eq!(
            lines(&[(0, &page)], "", &[], &Stemmer::of("en")),
            "ash * 0I\nelm * P1\noak * 1X1\nwood * @\n"
        );
    }
}
