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
    candidates
        .into_iter()
        .filter(|candidate| candidate.len().abs_diff(wrong.len()) <= allowed * 2)
        .map(|candidate| (strsim::osa_distance(&wrong, &candidate.to_lowercase()), candidate))
        .filter(|&(distance, _)| distance <= allowed)
        .min()
        .map(|(_, candidate)| candidate)
}

/// Names in backticks, separated by commas.
pub(crate) fn list(names: impl IntoIterator<Item = impl std::fmt::Display>) -> String {
    names.into_iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ")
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
}
