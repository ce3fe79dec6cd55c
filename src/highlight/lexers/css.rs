//! CSS, with nesting.

use super::cursor::{Cursor, is_word_byte, prefix};
use crate::highlight::classes::Class::{
    Attribute, Builtin, Comment, Constant, Keyword, Operator, Plain, Property, Quoted, Tag, Variable,
};

pub(super) fn lex(cursor: &mut Cursor) {
    while !cursor.is_done() {
        match cursor.peek() {
            b' ' | b'\t' | b'\n' | b';' | b'{' | b'}' => cursor.skip(1),
            b'/' if cursor.peek_at(1) == b'/' => cursor.take_line(Comment),
            _ if cursor.eat_between("/*", "*/", Comment) => {}
            // Examples leave things out, and mark lines as a diff does.
            b'.' if cursor.eat("...", Plain) => {}
            b'+' | b'-' if cursor.previous() == b'\n' && cursor.peek_at(1) == b' ' => cursor.skip(1),
            b'@' => {
                cursor.take(1, Keyword);
                cursor.take(name(cursor).len(), Keyword);
                until_end(cursor, value);
            }
            _ if is_declaration(cursor) => {
                property(cursor);
                until_end(cursor, value);
            }
            _ => until_end(cursor, selector),
        }
    }
}

fn name<'a>(cursor: &Cursor<'a>) -> &'a str {
    prefix(cursor.rest(), |byte| is_word_byte(byte) || byte == b'-')
}

/// `a:hover` starts alike, but a brace follows it.
fn is_declaration(cursor: &Cursor) -> bool {
    cursor.after(name(cursor).len()).starts_with(':')
        && cursor.peek() != b':'
        && cursor.ahead().bytes().find(|byte| matches!(byte, b';' | b'{' | b'}')) != Some(b'{')
}

fn until_end(cursor: &mut Cursor, token: fn(&mut Cursor)) {
    while !cursor.is_done() && !matches!(cursor.peek(), b';' | b'{' | b'}') {
        if matches!(cursor.peek(), b'"' | b'\'') {
            cursor.take_string(Quoted);
        } else if !cursor.eat_between("/*", "*/", Comment) {
            token(cursor);
        }
    }
}

fn property(cursor: &mut Cursor) {
    let name = name(cursor);
    cursor.take(name.len(), if name.starts_with("--") { Variable } else { Property });
}

fn selector(cursor: &mut Cursor) {
    match cursor.peek() {
        b'.' | b'#' | b':' => {
            cursor.take(1, Attribute);
            cursor.take(name(cursor).len(), Attribute);
        }
        b'[' => {
            cursor.skip(1);
            cursor.take(name(cursor).len(), Attribute);
        }
        b'>' | b'+' | b'~' | b'=' | b'^' | b'$' | b'|' => cursor.take(1, Operator),
        b'*' | b'&' => cursor.take(1, Tag),
        b'0'..=b'9' => cursor.take(cursor.number().len(), Constant),
        byte if is_word_byte(byte) => cursor.take(name(cursor).len(), Tag),
        _ => cursor.skip(1),
    }
}

fn value(cursor: &mut Cursor) {
    let name = name(cursor);
    match (cursor.peek(), cursor.peek_at(1)) {
        (b'0'..=b'9', _) | (b'.' | b'-' | b'+', b'0'..=b'9') | (b'-', b'.') => {
            cursor.take(1, Constant);
            cursor.take_while(Constant, |byte| byte.is_ascii_digit() || byte == b'.');
            cursor.take_while(Keyword, |byte| byte.is_ascii_alphabetic() || byte == b'%');
        }
        (sign @ (b'#' | b'!'), _) => {
            let class = if sign == b'#' { Constant } else { Keyword };
            cursor.take(1, class);
            cursor.take(cursor.word().len(), class);
        }
        (b'+' | b'-' | b'*' | b'/', b' ') => cursor.take(1, Operator),
        _ if name.is_empty() => cursor.skip(1),
        _ if name.starts_with("--") || cursor.peek_at(name.len()) == b':' => property(cursor),
        _ if matches!(name, "and" | "not" | "or" | "only") => cursor.take(name.len(), Operator),
        _ => {
            cursor.take(name.len(), Builtin);
            if name == "url" && cursor.eat("(", Plain) && !matches!(cursor.peek(), b'"' | b'\'') {
                cursor.take_while(Variable, |byte| !matches!(byte, b')' | b'\n'));
            }
        }
    }
}
