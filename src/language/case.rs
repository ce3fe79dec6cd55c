//! Capital letters.

/// The text with its first letter in upper case.
pub(crate) fn capitalised(text: &str) -> String {
    let (first, rest) = text.split_at(text.ceil_char_boundary(1));
    first.to_uppercase() + rest
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_the_first_letter_changes() {
        assert_eq!(["", "éa b", "aB", "1a"].map(super::capitalised), ["", "Éa b", "AB", "1a"]);
    }
}
