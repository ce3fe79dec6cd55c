//! TypeScript's types.

use super::literals::{template, trivia};
use super::{declarations, is_arrow, list, name_in};
use crate::highlight::classes::Class::{Builtin, Constant, Keyword, Operator, Plain, Quoted, Type, Variable};
use crate::highlight::lexers::cursor::Cursor;

/// A colon and a type, if they are next.
pub(super) fn annotation(cursor: &mut Cursor) {
    cursor.skip_spaces();
    if cursor.eat(":", Operator) || cursor.eat("?:", Operator) {
        any(cursor);
    }
}

/// Types in angle brackets, if they are next.
pub(super) fn arguments(cursor: &mut Cursor) {
    if cursor.peek() == b'<' {
        list(cursor, ">", parameter);
    }
}

/// A type, and its default or its definition.
pub(super) fn parameter(cursor: &mut Cursor) {
    any(cursor);
    if cursor.eat("=", Operator) {
        any(cursor);
    }
}

/// What stands in the brackets of `[key: string]` or `[K in Keys]`.
pub(super) fn index(cursor: &mut Cursor) {
    let name = name_in(cursor.rest());
    if cursor.after(name.len()).starts_with([':', '?']) {
        cursor.take(name.len(), Variable);
        return annotation(cursor);
    }
    any(cursor);
}

pub(super) fn any(cursor: &mut Cursor) {
    let (mut conditions, mut open_branches) = (0, 0);
    cursor.nested(|cursor| {
        loop {
            trivia(cursor);
            operand(cursor);
            cursor.skip_spaces();
            let next = cursor.ahead().trim_ascii_start();
            let (length, class) = match (name_in(cursor.rest()), next.as_bytes()) {
                ("extends", _) => {
                    conditions += 1;
                    ("extends".len(), Keyword)
                }
                (word @ ("is" | "in" | "as"), _) => (word.len(), Keyword),
                (_, [b'|', b'|', ..] | [b'&', b'&', ..]) => return,
                (_, [b'|' | b'&', ..]) => (1, Operator),
                (_, [b'?', ..]) if conditions > 0 => {
                    (conditions, open_branches) = (conditions - 1, open_branches + 1);
                    (1, Operator)
                }
                (_, [b':', ..]) if open_branches > 0 => {
                    open_branches -= 1;
                    (1, Operator)
                }
                _ => return,
            };
            cursor.skip_white_space();
            cursor.take(length, class);
        }
    });
}

/// A type without operators between its parts.
pub(super) fn operand(cursor: &mut Cursor) {
    match cursor.peek() {
        b'(' | b'<' if is_arrow(cursor.rest()) => {
            declarations::signature(cursor);
            cursor.eat("=>", Keyword);
            return any(cursor);
        }
        b'(' => list(cursor, ")", any),
        b'[' => list(cursor, "]", index),
        b'{' => declarations::members(cursor),
        b'"' | b'\'' => cursor.take_string(Quoted),
        b'`' => template(cursor),
        b'0'..=b'9' | b'-' => cursor.take(cursor.number().len(), Constant),
        b'.' if cursor.eat("...", Operator) => return any(cursor),
        _ => named(cursor),
    }
    loop {
        match cursor.peek() {
            b'<' => arguments(cursor),
            b'[' => list(cursor, "]", any),
            b'.' if cursor.eat(".", Plain) => cursor.take(name_in(cursor.rest()).len(), Type),
            _ => return,
        }
    }
}

fn named(cursor: &mut Cursor) {
    let name = name_in(cursor.rest());
    match name {
        "typeof" => {
            cursor.take(name.len(), Keyword);
            cursor.skip_spaces();
            cursor.skip(name_in(cursor.rest()).len());
        }
        "keyof" | "infer" | "readonly" | "unique" | "asserts" | "new" | "import" => {
            cursor.take(name.len(), Keyword);
            cursor.skip_spaces();
            cursor.nested(|cursor| operand(cursor));
        }
        "const" => cursor.take(name.len(), Keyword),
        "string" | "number" | "boolean" | "bigint" | "symbol" | "object" | "any" | "unknown" | "never"
        | "void" | "null" | "undefined" | "true" | "false" | "this" => cursor.take(name.len(), Builtin),
        _ => cursor.take(name.len(), Type),
    }
}
