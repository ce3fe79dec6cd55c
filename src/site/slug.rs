//! Names as parts of URLs, and as ids.

use unicode_normalization::UnicodeNormalization;

use crate::config::AnchorRule;
use crate::language::capitalised;
use crate::language::script::is_letter_mark_or_digit;
use crate::source::path;

/// A name as one part of a URL.
pub(crate) fn slugify(name: &str) -> String {
    let lower = name.to_lowercase();
    let composed = path::nfc(&lower);
    let words = composed
        .split(|c: char| !is_letter_mark_or_digit(c) && !"._-".contains(c))
        .filter(|word| !word.is_empty());
    let joined = words.collect::<Vec<_>>().join("-");
    match joined.trim_matches('-') {
        // Dots alone would name another folder.
        slug if slug.bytes().all(|byte| byte == b'.') => "page".into(),
        slug => slug.into(),
    }
}

/// Runs of spaces become hyphens, and signs that a path cannot hold go.
pub(super) fn as_path(name: &str) -> String {
    let mut slug = String::new();
    for word in path::nfc(name).replace('/', "-").split_whitespace() {
        let kept: String =
            word.chars().filter(|&c| is_letter_mark_or_digit(c) || "._-+~@#".contains(c)).collect();
        if !slug.is_empty() && !kept.is_empty() && !slug.ends_with('-') && !kept.starts_with('-') {
            slug.push('-');
        }
        slug += &kept;
    }
    slug
}

/// `Çà & 水` as `ca-shui`.
pub(super) fn transliterated(text: &str) -> String {
    let ascii = deunicode::deunicode(text).to_lowercase();
    ascii
        .split(|c: char| !c.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join("-")
}

/// A heading's id by any rule.
pub(crate) fn anchor_by(rule: AnchorRule, heading: &str) -> String {
    let is_accent = |c: &char| ('\u{300}'..='\u{36f}').contains(c);
    let plain = || heading.nfkd().filter(|c| !is_accent(c)).nfc().collect::<String>().to_lowercase();
    let joined = |text: &str, is_gap: fn(char) -> bool| {
        text.split(is_gap).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
    };
    match rule {
        AnchorRule::Github => anchor(heading),
        AnchorRule::Transliterated => transliterated(heading),
        AnchorRule::Words => {
            let kept = plain().replace(|c: char| !c.is_alphanumeric() && !"_- ".contains(c), "");
            joined(&kept, |c| c == ' ' || c == '-')
        }
        AnchorRule::AsciiWords => {
            let kept = plain().replace(|c: char| !c.is_ascii_alphanumeric() && !"_- ".contains(c), "");
            // A hyphen at either end stays, so a sign that is none holds its place.
            joined(&format!("|{}|", kept.trim()), |c| c == ' ' || c == '-').replace('|', "")
        }
        AnchorRule::Hyphens => {
            let id =
                joined(&plain(), |c| c.is_whitespace() || c.is_ascii_punctuation() || "“”‘’".contains(c));
            if id.starts_with(|c: char| c.is_ascii_digit()) { format!("_{id}") } else { id }
        }
    }
}

/// `getting-started` as `Getting started`.
pub(crate) fn heading_from(name: &str) -> String {
    capitalised(&name.replace(['-', '_'], " "))
}

/// A heading's id by GitHub's rule: lower case, spaces to hyphens, and no punctuation.
pub(crate) fn anchor(text: &str) -> String {
    if text.is_ascii() {
        let kept =
            text.bytes().filter(|byte| byte.is_ascii_alphanumeric() || matches!(byte, b' ' | b'-' | b'_'));
        return kept.map(|byte| if byte == b' ' { '-' } else { byte.to_ascii_lowercase().into() }).collect();
    }
    let kept = text.chars().filter(|&c| is_letter_mark_or_digit(c) || matches!(c, ' ' | '-' | '_'));
    let id: String = kept.flat_map(char::to_lowercase).map(|c| if c == ' ' { '-' } else { c }).collect();
    path::nfc(&id).into_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn slugs_keep_letters_of_any_script() {
        let pairs = [
            ("First Steps!", "first-steps"),
            ("Cafe\u{301}", "café"),
            ("हिन्दी", "हिन्दी"),
            ("v1.2_b", "v1.2_b"),
            ("[", "page"),
            (" ..", "page"),
        ];
        for (name, slug) in pairs {
            assert_eq!(slugify(name), slug);
        }
    }
}
