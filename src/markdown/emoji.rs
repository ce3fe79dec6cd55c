//! GitHub's emoji codes, such as `:tada:`.

use std::borrow::Cow;

/// The longest code has fewer letters than this.
const LONGEST_CODE: usize = 60;

pub(crate) fn replace_codes(text: &str) -> Cow<'_, str> {
    let (mut replaced, mut done) = (String::new(), 0);
    for start in memchr::memchr_iter(b':', text.as_bytes()) {
        let is_code_letter =
            |byte: &u8| byte.is_ascii_lowercase() || byte.is_ascii_digit() || b"_+-".contains(byte);
        let end = start + 1 + text[start + 1..].bytes().take(LONGEST_CODE).take_while(is_code_letter).count();
        // In `std::thread::x` and `1:100:2` the colons belong to what stands around them.
        let is_attached = |c: char| c.is_ascii_alphanumeric() || c == ':';
        if start < done || !text[end..].starts_with(':') || text[done..start].ends_with(is_attached) {
            continue;
        }
        if let Some(emoji) = emojis::get_by_shortcode(&text[start + 1..end]) {
            replaced.extend([&text[done..start], emoji.as_str()]);
            done = end + 1;
        }
    }
    if done == 0 { Cow::Borrowed(text) } else { Cow::Owned(replaced + &text[done..]) }
}

#[cfg(test)]
mod tests {
    #[test]
    fn codes_are_replaced_and_paths_are_not() {
        assert_eq!(
            super::replace_codes(":+1::tada: :nope: std::thread::x 1:100:2"),
            "👍🎉 :nope: std::thread::x 1:100:2"
        );
    }
}
