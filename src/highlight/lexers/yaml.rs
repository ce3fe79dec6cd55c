//! YAML.

use super::cursor::{Cursor, after_string, prefix};
use crate::highlight::classes::Class::{Attribute, Comment, Constant, Keyword, Plain, Quoted, Tag, Type};

pub(super) fn lex(cursor: &mut Cursor) {
    // How many `[` and `{` are open, and the column of the key or dash that a block of text would belong to.
    let (mut depth, mut column) = (0_usize, 0);
    let mut line_start = 0;
    while !cursor.is_done() {
        let stands_alone = matches!(cursor.peek_at(1), 0 | b' ' | b'\n');
        let here = cursor.position() - line_start;
        match cursor.peek() {
            b'\n' => {
                cursor.skip(1);
                line_start = cursor.position();
            }
            b' ' | b'\t' | b',' => cursor.skip(1),
            b'#' => cursor.take_line(Comment),
            b'-' | b'.' if here == 0 && matches!(cursor.line().trim_end(), "---" | "...") => {
                cursor.take_line(Attribute)
            }
            byte @ (b'-' | b':' | b'?') if stands_alone => {
                column = if byte == b'-' { here } else { column };
                cursor.skip(1);
            }
            byte @ (b'[' | b'{' | b']' | b'}') => {
                depth = if matches!(byte, b'[' | b'{') { depth + 1 } else { depth.saturating_sub(1) };
                cursor.skip(1);
            }
            b'!' => cursor.take_while(Keyword, |byte| !byte.is_ascii_whitespace()),
            byte @ (b'&' | b'*') => {
                cursor.take(1, Keyword);
                let is_in_name = |byte: u8| !byte.is_ascii_whitespace() && !b",]}".contains(&byte);
                cursor.take_while(if byte == b'&' { Type } else { Plain }, is_in_name);
            }
            b'|' | b'>' if depth == 0 => block_of_text(cursor, column),
            _ => {
                if scalar(cursor, depth > 0, column) {
                    column = here;
                }
            }
        }
    }
}

/// Takes a key or a value, and says whether it was a key.
fn scalar(cursor: &mut Cursor, is_in_brackets: bool, column: usize) -> bool {
    if matches!(cursor.peek(), b'"' | b'\'') {
        let is_key = after_string(cursor.rest()).starts_with(':');
        quoted(cursor, column);
        return is_key;
    }
    let line = cursor.line().as_bytes();
    let ends_at = |at: &usize| match line[*at] {
        b':' => line.get(at + 1).is_none_or(u8::is_ascii_whitespace),
        b'#' => line[at - 1].is_ascii_whitespace(),
        byte => is_in_brackets && b",[]{}".contains(&byte),
    };
    let end = (1..line.len()).find(ends_at).unwrap_or(line.len());
    let (text, is_key) = (cursor.rest()[..end].trim_ascii_end(), line.get(end) == Some(&b':'));
    let class = match text {
        _ if is_key => Tag,
        "true" | "false" | "True" | "False" | "null" | "~" | "yes" | "no" | "on" | "off" => Constant,
        _ if is_number_or_date(text) => Constant,
        _ => Quoted,
    };
    cursor.take(text.len().max(1), class);
    is_key
}

fn is_number_or_date(text: &str) -> bool {
    text.trim_start_matches(['-', '+', '.']).starts_with(|c: char| c.is_ascii_digit())
        && text.matches('.').count() <= 1
        && text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.:_eTZ ".contains(&byte))
}

/// Whether a line end is next, and a line that is blank or indented past `column`.
fn goes_on(cursor: &Cursor, column: usize) -> bool {
    let Some(next) = cursor.rest().strip_prefix('\n') else { return false };
    let indent = prefix(next, |byte| byte == b' ').len();
    indent > column || next[indent..].starts_with('\n')
}

fn quoted(cursor: &mut Cursor, column: usize) {
    let quote = cursor.peek();
    cursor.take(1, Quoted);
    while !cursor.is_done() && (cursor.peek() != b'\n' || goes_on(cursor, column)) {
        match cursor.peek() {
            b'\\' if quote == b'"' => cursor.take_escape(),
            byte if byte == quote => return cursor.take(1, Quoted),
            _ => cursor.take(1, Quoted),
        }
    }
}

/// `|` or `>`, and the lines that are indented past `column`.
fn block_of_text(cursor: &mut Cursor, column: usize) {
    cursor.take_while(Keyword, |byte| !byte.is_ascii_whitespace());
    cursor.skip_spaces();
    cursor.take_line(if cursor.peek() == b'#' { Comment } else { Quoted });
    while goes_on(cursor, column) {
        cursor.skip(1);
        cursor.take_line(Quoted);
    }
}
