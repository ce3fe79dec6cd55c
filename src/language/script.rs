//! Classes of characters.

use unicode_general_category::{GeneralCategory, get_general_category};

pub(crate) fn is_letter_mark_or_digit(c: char) -> bool {
    use GeneralCategory::{EnclosingMark, NonspacingMark, SpacingMark};
    c.is_alphanumeric()
        || (!c.is_ascii() && matches!(get_general_category(c), NonspacingMark | SpacingMark | EnclosingMark))
}

pub(crate) fn is_hangul(c: char) -> bool {
    matches!(c, '\u{1100}'..='\u{11ff}' | '\u{3130}'..='\u{318f}' | '\u{ac00}'..='\u{d7ff}')
}

/// Chinese, Japanese and Korean letters, and the wide punctuation that goes with them.
pub(crate) fn is_cjk(c: char) -> bool {
    let is_wide = matches!(c,
        '\u{2e80}'..='\u{2fdf}'
        | '\u{3001}'..='\u{9fff}'
        | '\u{f900}'..='\u{faff}'
        | '\u{fe10}'..='\u{fe19}'
        | '\u{fe30}'..='\u{fe6f}'
        | '\u{ff01}'..='\u{ffe6}'
        | '\u{20000}'..='\u{3ffff}');
    is_wide || is_hangul(c)
}
