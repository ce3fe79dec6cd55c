//! JSX.

use super::expressions::braced;
use super::literals::trivia;
use super::types;
use crate::highlight::classes::Class::{Attribute, Comment, Operator, Plain, Tag};
use crate::highlight::lexers::cursor::{Cursor, is_word_byte, prefix};
use crate::highlight::lexers::entities;
use crate::tree::names;

fn is_name_byte(byte: u8) -> bool {
    is_word_byte(byte) || matches!(byte, b'$' | b'.' | b'-' | b':')
}

/// Whether the `<` that is next starts an element, and not a cast, a type's parameters or a `<placeholder>`.
pub(super) fn is_next(cursor: &Cursor) -> bool {
    let inside = &cursor.ahead()[1..];
    let name = prefix(inside, is_name_byte);
    let after = &inside[name.len()..];
    if !inside.starts_with(|c: char| c.is_alphabetic() || c == '>') || after.starts_with(" extends ") {
        return false;
    }
    match after.strip_prefix('>') {
        Some(content) => {
            content.starts_with(['\n', '<']) || content.split("</").skip(1).any(|end| end.starts_with(name))
        }
        None => !after.starts_with([',', '[']),
    }
}

/// An element, with all that it holds.
pub(super) fn element(cursor: &mut Cursor) {
    let mut depth = tag(cursor);
    while depth > 0 && !cursor.is_done() {
        match cursor.peek() {
            b'<' => depth += tag(cursor),
            b'{' => braced(cursor),
            b'&' => entities::take(cursor),
            _ => cursor.take_while(Plain, |byte| !matches!(byte, b'<' | b'{' | b'&')),
        }
    }
}

/// Takes the tag that is next. Gives 1 if it opens an element, -1 if it closes one, and else 0.
pub(in crate::highlight::lexers) fn tag(cursor: &mut Cursor) -> isize {
    if cursor.eat_between("<!--", "-->", Comment) {
        return 0;
    }
    cursor.skip(1);
    let closes = cursor.eat("/", Plain);
    let name = prefix(cursor.rest(), is_name_byte);
    cursor.take(name.len(), Tag);
    types::arguments(cursor);
    loop {
        trivia(cursor);
        match cursor.peek() {
            0 | b'<' => return 0,
            b'/' if cursor.eat("/>", Plain) => return 0,
            b'>' => {
                cursor.skip(1);
                // Astro, like HTML, lets a void element go without a slash.
                return if names::is_void(name) {
                    0
                } else if closes {
                    -1
                } else {
                    1
                };
            }
            b'{' => braced(cursor),
            b'"' | b'\'' => cursor.take_raw_string(),
            b'=' => cursor.take(1, Operator),
            byte if is_name_byte(byte) => cursor.take_while(Attribute, is_name_byte),
            _ => cursor.skip(1),
        }
    }
}
