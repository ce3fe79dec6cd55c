//! JavaScript and TypeScript, with or without JSX. Snippets are often incomplete, so nothing here is required:
//! each function takes what it recognises, and a list moves past whatever none of them took.
//!
//! The files call each other, as the language nests: a type may hold a template, and that an expression.

mod declarations;
mod expressions;
mod literals;
mod tags;
mod types;

pub(super) use self::expressions::{braced, expressions, lex};
pub(super) use self::tags::tag;
use super::cursor::{Cursor, after_brackets, is_word_byte, prefix};
use crate::highlight::classes::Class::Plain;

/// The name at the start of `text`, which is empty if there is none.
fn name_in(text: &str) -> &str {
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        return "";
    }
    prefix(text, |byte| is_word_byte(byte) || byte == b'$' || byte == b'#')
}

/// Takes the opening bracket that is next, `item`s with their separators, and the closing bracket.
fn list(cursor: &mut Cursor, close: &str, item: impl Fn(&mut Cursor)) {
    cursor.skip(1);
    cursor.nested(|cursor| {
        loop {
            literals::trivia(cursor);
            let is_closed_by_other = matches!(cursor.peek(), b')' | b']' | b'}');
            if cursor.eat(close, Plain) || is_closed_by_other || cursor.is_done() {
                return;
            }
            item_or_skip(cursor, &item);
        }
    });
}

fn item_or_skip(cursor: &mut Cursor, item: impl Fn(&mut Cursor)) {
    let start = cursor.position();
    item(cursor);
    if cursor.position() == start {
        cursor.skip(1);
    }
}

/// Whether `text` starts with the parameters of an arrow function.
fn is_arrow(text: &str) -> bool {
    let after_types = after_brackets(text, b'<', b'>');
    let Some(after) = after_brackets(after_types.unwrap_or(text), b'(', b')') else { return false };
    if after_types.is_some() && after.starts_with(':') {
        return true;
    }
    let result = after.strip_prefix(':').map_or(0, |result| {
        1 + prefix(result, |byte| !matches!(byte, b'=' | b'\n' | b';' | b'(' | b')')).len()
    });
    after[result..].starts_with("=>")
}

/// Whether `text` starts with a function of any kind.
fn is_function(text: &str) -> bool {
    let text = text.trim_start_matches(' ');
    let text = if name_in(text) == "async" { text["async".len()..].trim_start_matches(' ') } else { text };
    match name_in(text) {
        "" => is_arrow(text),
        name => name == "function" || text[name.len()..].trim_start_matches(' ').starts_with("=>"),
    }
}
