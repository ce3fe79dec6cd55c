//! Finds the name that was probably meant.

/// Comparing longer names costs much and helps nobody.
const LONGEST_NAME: usize = 200;

/// The candidate closest to `wrong`, if one is close enough to be a slip. Ties go by alphabet.
pub(crate) fn nearest<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if wrong.len() > LONGEST_NAME {
        return None;
    }
    let wrong = wrong.to_lowercase();
    let allowed = (wrong.chars().count() + 1) / 3;
    let bytes_per_letter = |candidate: &str| if wrong.is_ascii() && candidate.is_ascii() { 1 } else { 2 };
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(wrong.len()) <= allowed * bytes_per_letter(candidate))
        .map(|candidate| (strsim::osa_distance(&wrong, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// The candidate that `wrong` is almost surely a slip of the fingers for. This is for places where an unknown
/// name may well be meant, as `data` is beside `date`, `height` beside `weight` and `images` beside `image`.
pub(crate) fn slip<'a>(wrong: &str, candidates: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    fn letters(name: &str) -> impl Iterator<Item = char> {
        name.chars().filter(|c| !matches!(c, '-' | '_')).flat_map(char::to_lowercase)
    }
    let (typed, mut meant): (Vec<char>, Vec<char>) = (letters(wrong).collect(), Vec::new());
    let is_close = |candidate: &&str| candidate.len().abs_diff(wrong.len()) <= 3 && *candidate != wrong;
    let is_meant = |candidate: &&str| {
        meant.clear();
        meant.extend(letters(candidate));
        is_slip(&typed, &meant)
    };
    candidates.into_iter().filter(is_close).filter(is_meant).min()
}

fn is_slip(typed: &[char], meant: &[char]) -> bool {
    let start = typed.iter().zip(meant).take_while(|(a, b)| a == b).count();
    let (rest, meant_rest) = (&typed[start..], &meant[start..]);
    let end = rest.iter().rev().zip(meant_rest.iter().rev()).take_while(|(a, b)| a == b).count();
    let is_long = typed.len().max(meant.len()) >= 5;
    match (&rest[..rest.len() - end], &meant_rest[..meant_rest.len() - end]) {
        ([], []) => true,
        ([a, b], [c, d]) => (a, b) == (d, c) && typed.len() >= 4,
        ([odd], []) | ([], [odd]) => is_long && start > 0 && !odd.is_numeric() && (end > 0 || *odd != 's'),
        ([a], [b]) => is_long && start > 0 && end > 0 && !a.is_numeric() && !b.is_numeric(),
        _ => false,
    }
}

/// Names in backticks, separated by commas.
pub(crate) fn list(names: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    names.into_iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
}

/// The same, but of a long list only the start, and how many more there are.
pub(crate) fn first_few(names: &[String]) -> String {
    const SHOWN: usize = 5;
    let shown = list(names.iter().take(SHOWN));
    if names.len() > SHOWN { format!("{shown} and {} more", names.len() - SHOWN) } else { shown }
}

#[cfg(test)]
mod tests {
    use super::nearest;

    #[test]
    fn slips_are_matched_and_strangers_are_not() {
        let names = ["title", "Callout", "count"];
        assert_eq!(nearest("titel", names), Some("title"));
        assert_eq!(nearest("calout", names), Some("Callout"));
        assert_eq!(nearest("banana", names), None);
    }

    #[test]
    fn a_slip_is_told_from_another_word() {
        let known = ["date", "title", "weight", "image", "sidebar_label", "updated", "tags"];
        let slips = ["dtae", "titel", "tittle", "weigt", "sidebarLabel", "updatad", "Tags"];
        assert_eq!(slips.map(|typed| super::slip(typed, known).is_some()), [true; 7]);
        let words = ["data", "date", "height", "images", "image2", "subtitle", "updater", "tag"];
        assert_eq!(words.map(|typed| super::slip(typed, known)), [None; 8]);
    }
}
