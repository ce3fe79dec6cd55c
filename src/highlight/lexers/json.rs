//! JSON, with the comments and the `...` that examples add to it.

use super::cursor::{Cursor, after_string};
use crate::highlight::classes::Class::{Comment, Constant, Plain, Property, Quoted};

pub(super) fn lex(cursor: &mut Cursor) {
    while !cursor.is_done() {
        match (cursor.peek(), cursor.peek_at(1)) {
            (b'/', b'/') => cursor.take_line(Comment),
            (b'/', b'*') if cursor.eat_between("/*", "*/", Comment) => {}
            (b'"', _) => {
                let is_key = after_string(cursor.rest()).starts_with(':');
                cursor.take_string(if is_key { Property } else { Quoted });
            }
            (b'0'..=b'9', _) | (b'-', b'0'..=b'9') => cursor.take(cursor.number().len(), Constant),
            _ => {
                let word = cursor.word();
                let is_constant = matches!(word, "true" | "false" | "null");
                cursor.take(word.len().max(1), if is_constant { Constant } else { Plain });
            }
        }
    }
}
