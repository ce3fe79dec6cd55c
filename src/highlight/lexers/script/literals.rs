//! Comments, templates and regular expressions.

use super::expressions::braced;
use crate::highlight::classes::Class::{Comment, Constant, Keyword, Operator, Quoted, Type};
use crate::highlight::lexers::cursor::{Cursor, bracketed, prefix};

/// Takes white space and comments, and says whether a line ended there.
pub(super) fn trivia(cursor: &mut Cursor) -> bool {
    let mut has_line_end = false;
    loop {
        match (cursor.peek(), cursor.peek_at(1)) {
            (b' ' | b'\t', _) => cursor.skip_spaces(),
            (b'\n', _) => {
                has_line_end = true;
                cursor.skip(1);
            }
            (b'/', b'/') | (b'#', b'!') => cursor.take_line(Comment),
            (b'/', b'*') => {
                let rest = cursor.rest();
                let length = rest[2..].find("*/").map_or(rest.len(), |end| end + 4);
                if rest.starts_with("/**") {
                    cursor.embed(length, documentation);
                } else {
                    cursor.take(length, Comment);
                }
            }
            _ => return has_line_end,
        }
    }
}

fn documentation(cursor: &mut Cursor) {
    while !cursor.is_done() {
        cursor.take_while(Comment, |byte| byte != b'@');
        if !matches!(cursor.previous(), b' ' | b'\t' | b'*' | b'{') {
            cursor.take(1, Comment);
            continue;
        }
        cursor.take(1, Keyword);
        cursor.take(cursor.word().len(), Keyword);
        cursor.take_while(Comment, |byte| byte == b' ');
        if let Some(named) = bracketed(cursor.rest(), b'{', b'}') {
            cursor.take(named.len(), Type);
        }
    }
}

pub(super) fn template(cursor: &mut Cursor) {
    cursor.take(1, Quoted);
    while !cursor.is_done() && !cursor.eat("`", Quoted) {
        match (cursor.peek(), cursor.peek_at(1)) {
            (b'\\', _) => cursor.take_escape(),
            (b'$', b'{') => {
                cursor.skip(1);
                braced(cursor);
            }
            (b'$', _) => cursor.take(1, Quoted),
            _ => cursor.take_while(Quoted, |byte| !matches!(byte, b'`' | b'\\' | b'$')),
        }
    }
}

/// Takes a regular expression, if one ends on this line.
pub(super) fn pattern(cursor: &mut Cursor) -> bool {
    let (mut is_escaped, mut is_in_set) = (false, false);
    let closes = |byte: u8| {
        let was_escaped = std::mem::take(&mut is_escaped);
        match byte {
            _ if was_escaped => {}
            b'\\' => is_escaped = true,
            b'[' | b']' => is_in_set = byte == b'[',
            b'/' => return !is_in_set,
            _ => {}
        }
        false
    };
    let Some(length) = cursor.line().bytes().skip(1).position(closes) else { return false };
    cursor.embed(length + 2, inside_pattern);
    cursor.take(cursor.word().len(), Keyword);
    true
}

fn inside_pattern(cursor: &mut Cursor) {
    while !cursor.is_done() {
        match cursor.peek() {
            b'\\' if b"dDsSwWnrt".contains(&cursor.peek_at(1)) => cursor.take(2, Constant),
            b'\\' => cursor.take_escape(),
            b'[' => cursor.take(prefix(cursor.rest(), |byte| byte != b']').len() + 1, Constant),
            b'.' => cursor.take(1, Constant),
            b'^' | b'$' => cursor.take(1, Keyword),
            b'?' if cursor.previous() == b'(' => cursor.take(1, Quoted),
            b'*' | b'+' | b'?' | b'|' => cursor.take(1, Operator),
            _ => cursor.take(1, Quoted),
        }
    }
}
