//! The quotation marks of languages that do not quote as English does.

/// The outer pair and the inner one, and the languages that use them.
const MARKS: [([&str; 4], &str); 10] = [
    (["„", "“", "‚", "‘"], "cs de et is sk sl"),
    (["„", "“", "„", "“"], "bg lt"),
    (["„", "”", "«", "»"], "pl ro"),
    (["„", "”", "»", "«"], "hu"),
    (["”", "”", "’", "’"], "fi he sv"),
    (["«", "»", "“", "”"], "ca el es eu gl it pt-pt"),
    (["«\u{202f}", "\u{202f}»", "“", "”"], "fr"),
    (["«", "»", "„", "“"], "be ru uk"),
    (["«", "»", "‹", "›"], "de-ch fa fr-ch nb nn no"),
    (["「", "」", "『", "』"], "ja zh-hant zh-hk zh-tw"),
];

pub(crate) fn quotation_marks(tag: &str) -> Option<[&'static str; 4]> {
    for wanted in [tag.to_ascii_lowercase(), super::primary(tag)] {
        for (marks, languages) in MARKS {
            if languages.split(' ').any(|known| known == wanted) {
                return Some(marks);
            }
        }
    }
    None
}
