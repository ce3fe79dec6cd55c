//! Finds where JavaScript in brackets ends, without parsing it.

use crate::limits;

/// The length of the bracketed JavaScript that `text` starts with, or else how far it was read.
pub(super) fn balanced(text: &str) -> Result<usize, usize> {
    let bytes = text.as_bytes();
    let (mut at, mut depth) = (0, 0usize);
    while let Some(&byte) = bytes.get(at) {
        at += 1;
        match byte {
            b'{' | b'[' | b'(' if depth == limits::NESTING => return Err(at),
            b'{' | b'[' | b'(' => depth += 1,
            b'}' | b']' | b')' if depth <= 1 => return Ok(at),
            b'}' | b']' | b')' => depth -= 1,
            // A quote with no partner on its line is an apostrophe in JSX text.
            b'"' | b'\'' | b'`' => at += string_length(&bytes[at..], byte).unwrap_or(0),
            b'/' if bytes.get(at) == Some(&b'*') => at += text[at..].find("*/").ok_or(text.len())? + 2,
            _ => {}
        }
    }
    Err(text.len())
}

/// The length of a string's rest, with its closing quote.
fn string_length(bytes: &[u8], quote: u8) -> Option<usize> {
    let mut at = 0;
    loop {
        match *bytes.get(at)? {
            b'\\' => at += 2,
            b'\n' if quote != b'`' => return None,
            byte if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
}
