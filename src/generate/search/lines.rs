//! Merges the words of new pages with the lines of the last index.

use compact_str::CompactString;
use rayon::prelude::*;

use super::forms;
use super::inverter::{Inverter, Numbered, Word};
use super::postings::{self, Posting};
use super::word_files::sort_key;
use crate::language::Stemmer;

/// A word's key, and what each thread has gathered of it, behind its [`sort_key`].
type Keyed<'a> = (CompactString, &'a [(u64, &'a Word)]);

const LINES_TO_A_PIECE: usize = 1000;

/// A line for each form of a word, in order: the [`forms::key`], a space, and the postings.
///
/// The words are those of the `new` pages, and those of the `old` lines' passages that have a number now.
pub(super) fn lines(new: &[Numbered], old: &str, renumbered: &[Option<u32>], stemmer: &Stemmer) -> String {
    let size = new.len().div_ceil(rayon::current_num_threads()).max(32);
    let parts: Vec<Vec<Word>> = new.par_chunks(size).map(Inverter::words_of).collect();
    let mut words: Vec<_> = parts.iter().flatten().map(|word| (sort_key(&word.text), word)).collect();
    words.par_sort_unstable_by_key(|&(start, word)| (start, word.text.as_str()));
    let mut keyed: Vec<Keyed> = words
        .par_chunk_by(|a, b| a.0 == b.0 && a.1.text == b.1.text)
        .filter_map(|same| Some((forms::key(&same[0].1.text, stemmer)?, same)))
        .collect();
    // Stems are nearly in the order of their words, and a merge sort makes use of that.
    keyed.par_sort_by(|a, b| a.0.cmp(&b.0));
    let old: Vec<_> = old.lines().filter_map(|line| line.rsplit_once(' ')).collect();
    merged(&keyed, &old, renumbered).concat()
}

/// The lines in pieces, which the threads share. An old line is its key and its postings.
fn merged(new: &[Keyed], old: &[(&str, &str)], renumbered: &[Option<u32>]) -> Vec<String> {
    if new.len() + old.len() > LINES_TO_A_PIECE {
        let middle = if new.len() > old.len() { &new[new.len() / 2].0 } else { old[old.len() / 2].0 };
        let new = new.split_at(new.partition_point(|word| word.0.as_str() < middle));
        let old = old.split_at(old.partition_point(|line| line.0 < middle));
        // Very many words may fold to one key, and then there is no cut.
        if !new.0.is_empty() || !old.0.is_empty() {
            let (mut first, second) =
                rayon::join(|| merged(new.0, old.0, renumbered), || merged(new.1, old.1, renumbered));
            first.extend(second);
            return first;
        }
    }
    let (mut new, mut old) = (new.iter().peekable(), old.iter().peekable());
    let (mut out, mut postings) = (String::new(), Vec::new());
    while let Some(key) =
        old.peek().map(|line| line.0).into_iter().chain(new.peek().map(|word| word.0.as_str())).min()
    {
        postings.clear();
        if let Some((_, written)) = old.next_if(|line| line.0 == key) {
            let kept = |(number, code): Posting| Some(((*renumbered.get(number as usize)?)?, code));
            postings.extend(postings::read(written).filter_map(kept));
        }
        while let Some((_, same)) = new.next_if(|word| word.0 == key) {
            for (_, word) in *same {
                postings.extend(postings::read(&word.postings));
            }
        }
        postings.sort();
        write_line(&mut out, key, &postings);
    }
    vec![out]
}

fn write_line(out: &mut String, key: &str, postings: &[Posting]) {
    if postings.is_empty() {
        return;
    }
    out.extend([key, " "]);
    let mut last = 0;
    for &posting in postings {
        postings::write(out, posting, &mut last);
    }
    out.push('\n');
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
