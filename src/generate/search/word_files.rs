//! Cuts the lines of the index into files, so that any word can be found from one or two.

use compact_str::CompactString;
use rayon::prelude::*;

use super::forms::read_key;
use super::terms::is_unspaced;

const FILE_BYTES: usize = 8 << 10;

/// A file, and what it starts with.
pub(super) struct Part {
    pub first: CompactString,
    pub text: String,
}

/// The files of lines, and the files of words written backwards, which find a word whose start is mistyped.
pub(super) fn cut(lines: &str) -> (Vec<Part>, Vec<Part>) {
    let mut terms = parts(lines);
    let read = |(own, part): (usize, &Part)| {
        let (mut strays, mut backwards) = (Vec::new(), Vec::<CompactString>::new());
        let next = terms.get(own + 1).map(|next| &next.first);
        for line in part.text.lines() {
            let (stem, form) = read_key(line);
            if (own > 0 && form < part.first) || next.is_some_and(|next| form >= *next) {
                let file = terms.partition_point(|part| part.first <= form).saturating_sub(1);
                strays.push((file, format!("{stem} {form}\n")));
            }
            if (4..=40).contains(&form.len())
                && form.chars().all(|c| !is_unspaced(c) && (c.is_ascii_lowercase() || !c.is_ascii()))
            {
                backwards.push(form.chars().rev().collect());
            }
        }
        (strays, backwards)
    };
    let (strays, backwards): (Vec<_>, Vec<_>) = terms.par_iter().enumerate().map(read).unzip();
    // A form that sorts into another file than its stem has a line without postings there.
    for (file, line) in strays.into_iter().flatten() {
        terms[file].text += &line;
    }
    let mut backwards: Vec<_> =
        backwards.iter().flatten().map(|word| (sort_key(word), word.as_str())).collect();
    backwards.par_sort_unstable();
    backwards.dedup();
    (terms, parts(&backwards.iter().flat_map(|&(_, word)| [word, "\n"]).collect::<String>()))
}

/// The first bytes as a number, which is much quicker to compare.
pub(super) fn sort_key(word: &str) -> u128 {
    let (mut start, length) = ([0; 16], word.len().min(16));
    start[..length].copy_from_slice(&word.as_bytes()[..length]);
    u128::from_be_bytes(start)
}

/// Lines that start with the same word stay together.
fn parts(lines: &str) -> Vec<Part> {
    fn first_word(text: &str) -> &str {
        text.split([' ', '\n']).next().unwrap_or_default()
    }
    let (mut parts, mut rest) = (Vec::new(), lines);
    while !rest.is_empty() {
        let full = rest.len().min(FILE_BYTES) - 1;
        let last_start = memchr::memrchr(b'\n', &rest.as_bytes()[..full]).map_or(0, |end| end + 1);
        let last_word = first_word(&rest[last_start..]);
        let alike = rest[last_start..].split_inclusive('\n').take_while(|line| first_word(line) == last_word);
        let text;
        (text, rest) = rest.split_at(last_start + alike.map(str::len).sum::<usize>());
        parts.push(Part { first: first_word(text).into(), text: text.to_owned() });
    }
    parts
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_form_is_named_where_it_sorts() {
        let long = "0".repeat(FILE_BYTES);
        let (terms, ends) = cut(&format!("use * {long}\nuse using 1\nuser * 2\n"));
        assert_eq!(terms[0].text, format!("use * {long}\nuse using 1\n"));
        assert_eq!((terms[1].first.as_str(), terms[1].text.as_str()), ("user", "user * 2\nuse using\n"));
        assert_eq!(ends[0].text, "gnisu\nresu\n");
    }
}
