//! JSX.

use super::expressions::braced;
use super::literals::trivia;
use super::types;
use crate::highlight::classes::Class::{Attribute, Operator, Plain, Tag};
use crate::highlight::lexers::cursor::{Cursor, is_word_byte, prefix};
use crate::highlight::lexers::entities;

fn is_name_byte(byte: u8) -> bool {
    is_word_byte(byte) || matches!(byte, b'$' | b'.' | b'-' | b':')
}

/// Whether the `<` that is next starts an element, and not a cast such as `<Foo>bar`.
pub(super) fn is_next(cursor: &Cursor) -> bool {
    let inside = &cursor.rest()[1..];
    let after_name = &inside[prefix(inside, is_name_byte).len()..];
    let looks_like_cast =
        after_name.strip_prefix('>').is_some_and(|value| value.starts_with(char::is_alphabetic));
    inside.starts_with(|c: char| c.is_alphabetic() || c == '>')
        && (!looks_like_cast || cursor.ahead().contains("</"))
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
                // Astro, like HTML, lets these go without a slash.
                let is_void = matches!(name, "br" | "hr" | "img" | "input" | "link" | "meta");
                return if closes { -1 } else { isize::from(!is_void) };
            }
            b'{' => braced(cursor),
            b'"' | b'\'' => cursor.take_raw_string(),
            b'=' => cursor.take(1, Operator),
            byte if is_name_byte(byte) => cursor.take_while(Attribute, is_name_byte),
            _ => cursor.skip(1),
        }
    }
}
