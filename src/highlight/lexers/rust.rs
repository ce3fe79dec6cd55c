//! Rust.

use super::cursor::{Cursor, is_in_capitals, is_word_byte, prefix};
use crate::highlight::classes::Class::{
    self, Comment, Constant, Function, Keyword, Operator, Plain, Quoted, Type,
};

pub(super) fn lex(cursor: &mut Cursor) {
    // The keyword that the next name belongs to.
    let mut keyword = "";
    while !cursor.is_done() {
        match (cursor.peek(), cursor.peek_at(1)) {
            (b' ' | b'\t' | b'\n', _) => cursor.skip_white_space(),
            (b'/', b'/') => cursor.take_line(Comment),
            (b'/', b'*') => block_comment(cursor),
            (b'#', b'!') if cursor.peek_at(2) != b'[' => cursor.take_line(Comment),
            (b'#', b'[' | b'!') => attribute(cursor),
            (b'"', _) => string(cursor),
            (b'\'', _) => character_or_lifetime(cursor),
            (b'0'..=b'9', _) => number(cursor),
            (b'b' | b'c' | b'r', _) if prefixed_string(cursor) => {}
            (byte, _) if is_word_byte(byte) => {
                let word = cursor.word();
                cursor.take(word.len(), class_of(cursor, word, keyword));
                if cursor.peek_at(1) != b'=' && cursor.eat("!", Function) && word == "macro_rules" {
                    keyword = "fn";
                } else {
                    keyword = word;
                }
            }
            _ => {
                keyword = "";
                operator(cursor);
            }
        }
    }
}

fn class_of(cursor: &Cursor, word: &str, keyword: &str) -> Class {
    let after = &cursor.rest()[word.len()..];
    let is_capitalised = word.starts_with(|c: char| c.is_ascii_uppercase());
    match word {
        _ if after.starts_with('!') && !after.starts_with("!=") => Function,
        "as" | "async" | "await" | "become" | "box" | "break" | "const" | "continue" | "crate" | "do"
        | "dyn" | "else" | "enum" | "extern" | "final" | "fn" | "for" | "gen" | "if" | "impl" | "in"
        | "let" | "loop" | "macro" | "match" | "mod" | "move" | "mut" | "override" | "priv" | "pub"
        | "ref" | "return" | "static" | "struct" | "trait" | "try" | "type" | "typeof" | "unsafe" | "use"
        | "virtual" | "where" | "while" | "yield" => Keyword,
        "union" if after.starts_with(' ') => Keyword,
        "self" | "Self" | "super" | "true" | "false" => Constant,
        _ if keyword == "fn" => Function,
        "bool" | "char" | "str" | "Some" | "Ok" | "Err" => Type,
        _ if is_number_type(word) || matches!(keyword, "mod" | "struct" | "enum" | "trait" | "type") => Type,
        _ if after.starts_with('(') || (after.starts_with("::<") && !is_capitalised) => Function,
        _ if word.len() > 1 && is_in_capitals(word) => Constant,
        _ if is_capitalised || after.starts_with("::") => Type,
        _ => Plain,
    }
}

fn is_number_type(word: &str) -> bool {
    matches!(word.strip_prefix(['i', 'u', 'f']), Some("8" | "16" | "32" | "64" | "128" | "size"))
}

fn operator(cursor: &mut Cursor) {
    let stands_apart = cursor.previous() == b' ' && matches!(cursor.peek_at(1), b' ' | b'\n');
    match (cursor.peek(), cursor.peek_at(1)) {
        (b'-' | b'=', b'>') | (b'<', b'<' | b'=') | (b'>', b'=') => cursor.take(2, Operator),
        (b'>', b'>') if cursor.previous() == b' ' => cursor.take(2, Operator),
        (b'<' | b'>', _) if stands_apart => cursor.take(1, Operator),
        (byte, _) if b"+-*/%=!&|^:.?@$".contains(&byte) => cursor.take(1, Operator),
        _ => cursor.skip(1),
    }
}

fn number(cursor: &mut Cursor) {
    // In `pair.0.1`, each is a field.
    let is_field = cursor.previous() == b'.' && !cursor.before().ends_with("..");
    let number = if is_field { cursor.word() } else { cursor.number() };
    let signs: &[char] = if number.starts_with("0x") { &['i', 'u'] } else { &['i', 'u', 'f'] };
    let digits = number.find(signs).unwrap_or(number.len());
    cursor.take(digits, Constant);
    cursor.take(number.len() - digits, Type);
}

fn block_comment(cursor: &mut Cursor) {
    let mut depth = 0;
    while !cursor.is_done() {
        if cursor.eat("/*", Comment) {
            depth += 1;
        } else if cursor.eat("*/", Comment) {
            depth -= 1;
        } else {
            cursor.take(1, Comment);
        }
        if depth == 0 {
            return;
        }
    }
}

fn attribute(cursor: &mut Cursor) {
    cursor.skip(1);
    while !cursor.is_done() && !cursor.eat("]", Plain) {
        match cursor.peek() {
            b'"' => string(cursor),
            b'\'' => character_or_lifetime(cursor),
            b'r' if prefixed_string(cursor) => {}
            b'=' | b':' => cursor.take(1, Operator),
            b'/' if cursor.peek_at(1) == b'/' => cursor.take_line(Comment),
            b'A'..=b'Z' => cursor.take(cursor.word().len(), Type),
            _ => cursor.skip(cursor.word().len().max(1)),
        }
    }
}

fn string(cursor: &mut Cursor) {
    cursor.take(1, Quoted);
    while !cursor.is_done() && !cursor.eat("\"", Quoted) {
        match cursor.peek() {
            b'\\' => cursor.take_escape(),
            b'{' => placeholder(cursor),
            _ => cursor.take_while(Quoted, |byte| !matches!(byte, b'"' | b'\\' | b'{')),
        }
    }
}

/// As in `{name:?}`.
fn placeholder(cursor: &mut Cursor) {
    let inside = prefix(&cursor.rest()[1..], |byte| !matches!(byte, b'{' | b'}' | b'"' | b'\n'));
    if cursor.peek_at(inside.len() + 1) == b'}' {
        cursor.skip(inside.len() + 2);
    } else if !cursor.eat("{{", Quoted) {
        cursor.take(1, Quoted);
    }
}

/// Takes `b"…"`, `b'…'` or `r#"…"#`, if one is next.
fn prefixed_string(cursor: &mut Cursor) -> bool {
    let letters = cursor.word();
    let hashes = prefix(&cursor.rest()[letters.len()..], |byte| byte == b'#');
    match (letters, cursor.peek_at(letters.len() + hashes.len())) {
        ("r" | "br" | "cr", b'"') => {
            cursor.take(letters.len() + hashes.len(), Quoted);
            cursor.eat_between("\"", &format!("\"{hashes}"), Quoted);
        }
        ("b" | "c", b'"' | b'\'') => cursor.take(1, Quoted),
        _ => return false,
    }
    true
}

fn character_or_lifetime(cursor: &mut Cursor) {
    let mut inside = cursor.rest()[1..].chars();
    if inside.next() == Some('\\') || inside.next() == Some('\'') {
        return cursor.take_string(Quoted);
    }
    cursor.skip(1);
    cursor.take(cursor.word().len(), Type);
}
