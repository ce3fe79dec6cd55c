//! The quotation marks of languages that do not quote as English does.

/// The outer pair and the inner one, and the languages that use them.
const MARKS: [([&str; 4], &str); 11] = [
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
    // English's marks, which cannot be told apart by spaces here.
    (["“", "”", "‘", "’"], "ko zh"),
];

pub(crate) fn quotation_marks(tag: &str) -> Option<[&'static str; 4]> {
    let tag = tag.to_ascii_lowercase().replace('_', "-");
    let mut wanted = tag.as_str();
    loop {
        for (marks, languages) in MARKS {
            if languages.split(' ').any(|known| known == wanted) {
                return Some(marks);
            }
        }
        (wanted, _) = wanted.rsplit_once('-')?;
    }
}
