//! TOML.

use super::cursor::{Cursor, after_string, is_word_byte, prefix};
use crate::highlight::classes::Class::{Comment, Constant, Heading, Plain, Quoted};

pub(super) fn lex(cursor: &mut Cursor) {
    let mut open_arrays = 0_usize;
    while !cursor.is_done() {
        match cursor.peek() {
            b'#' => cursor.take_line(Comment),
            b'[' if open_arrays == 0 && cursor.starts_line() => {
                cursor.take_while(Plain, |byte| byte == b'[');
                cursor.take_while(Heading, |byte| !matches!(byte, b']' | b'\n'));
            }
            b'[' => {
                open_arrays += 1;
                cursor.skip(1);
            }
            b']' => {
                open_arrays = open_arrays.saturating_sub(1);
                cursor.skip(1);
            }
            b'"' | b'\'' => string(cursor),
            _ => bare(cursor),
        }
    }
}

fn string(cursor: &mut Cursor) {
    if cursor.eat_between("'''", "'''", Quoted) {
        return;
    }
    if cursor.eat("\"\"\"", Quoted) {
        while !cursor.is_done() && !cursor.eat("\"\"\"", Quoted) {
            if cursor.peek() == b'\\' { cursor.take_escape() } else { cursor.take(1, Quoted) }
        }
        return;
    }
    if cursor.peek() == b'\'' {
        return cursor.take(cursor.line()[1..].find('\'').map_or(1, |end| end + 2), Quoted);
    }
    let is_key = after_string(cursor.rest()).starts_with(['=', '.']);
    cursor.take_string(if is_key { Plain } else { Quoted });
}

/// A key, a number, a date or a truth value.
fn bare(cursor: &mut Cursor) {
    let word = prefix(cursor.rest(), |byte| is_word_byte(byte) || b"+-.:".contains(&byte));
    let unsigned = word.trim_start_matches(['+', '-']);
    let is_value = matches!(unsigned, "true" | "false" | "inf" | "nan")
        || unsigned.starts_with(|c: char| c.is_ascii_digit());
    let is_key = cursor.after(word.len()).starts_with('=');
    cursor.take(word.len().max(1), if is_value && !is_key { Constant } else { Plain });
}
