//! Breaks text into lines, which SVG does not do.

const ELLIPSIS: char = '…';

/// At most `most` lines that are no wider than `room`. An ellipsis shows that there was more.
pub(crate) fn fit(text: &str, room: f32, most: usize, width_of: impl Fn(char) -> f32) -> Vec<String> {
    let (mut lines, words) = (Vec::new(), text.split_whitespace().collect::<Vec<_>>().join(" "));
    let mut rest = words.as_str();
    while !rest.is_empty() && lines.len() < most {
        let mut end = line_end(rest, room, &width_of);
        let is_cut = end < rest.len() && lines.len() + 1 == most;
        if is_cut {
            end = line_end(rest, room - width_of(ELLIPSIS), &width_of);
        }
        lines.push(rest[..end].trim_end().chars().chain(is_cut.then_some(ELLIPSIS)).collect());
        rest = rest[end..].trim_start();
    }
    lines
}

/// After the last word that fits. A word that is longer than a line is cut.
fn line_end(text: &str, room: f32, width_of: impl Fn(char) -> f32) -> usize {
    let (mut width, mut last_break) = (0.0, None);
    for (at, letter) in text.char_indices() {
        // Chinese and Japanese have no spaces, and break before any letter.
        if at > 0
            && (letter == ' ' || (('\u{3040}'..='\u{9fff}').contains(&letter) && letter.is_alphanumeric()))
        {
            last_break = Some(at);
        }
        width += width_of(letter);
        if at > 0 && width > room {
            return last_break.unwrap_or(at);
        }
    }
    text.len()
}

#[cfg(test)]
mod tests {
    #[test]
    fn lines_end_between_words_where_they_can() {
        let fit = |text| super::fit(text, 7.0, 2, |_| 1.0);
        assert_eq!(fit("one two\n three"), ["one two", "three"]);
        assert_eq!(fit("one two six ten more"), ["one two", "six…"]);
        assert_eq!(fit("unbreakable"), ["unbreak", "able"]);
        assert_eq!(fit("日本語の文章です。"), ["日本語の文章で", "す。"]);
    }
}
