//! What declares names: variables, functions, classes, types and imports.

use super::expressions::{block, expression};
use super::literals::trivia;
use super::{is_function, list, name_in, types};
use crate::highlight::classes::Class::{
    self, Constant, Function, Keyword, Operator, Plain, Quoted, Variable,
};
use crate::highlight::lexers::cursor::{Cursor, is_in_capitals};

/// Takes the declaration that `word` starts, if it starts one.
pub(super) fn any(cursor: &mut Cursor, word: &str) -> bool {
    let after = cursor.after(word.len());
    let next = name_in(after);
    let is_before_name = !next.is_empty() && !matches!(next, "as" | "in" | "of" | "instanceof");
    let rest: fn(&mut Cursor) = match word {
        "const" if next == "enum" => |_| {},
        "const" => |cursor| variables(cursor, Constant),
        "using" if is_before_name => |cursor| variables(cursor, Constant),
        "let" | "var" => |cursor| variables(cursor, Plain),
        "function" => function,
        "class" | "interface" if is_before_name || after.starts_with('{') => class,
        "type" if is_before_name => types::parameter,
        "enum" if is_before_name => enumeration,
        "namespace" | "module" if is_before_name || after.starts_with(['"', '\'']) => types::any,
        "import" if !after.starts_with(['(', '.']) => imports,
        "export" if after.starts_with(['{', '*']) || after.starts_with("type {") => imports,
        _ => return false,
    };
    cursor.take(word.len(), Keyword);
    cursor.skip_spaces();
    cursor.nested(|cursor| rest(cursor));
    true
}

fn variables(cursor: &mut Cursor, class: Class) {
    loop {
        trivia(cursor);
        binding(cursor, class);
        if !cursor.eat(",", Plain) {
            return;
        }
    }
}

/// A name or a pattern, with its type and its value.
fn binding(cursor: &mut Cursor, class: Class) {
    cursor.eat("...", Operator);
    let name = name_in(cursor.rest());
    match cursor.peek() {
        b'{' => list(cursor, "}", |cursor| pattern_entry(cursor, class)),
        b'[' => list(cursor, "]", |cursor| binding(cursor, class)),
        _ if holds_function(cursor.after(name.len())) => cursor.take(name.len(), Function),
        _ if class == Plain && is_in_capitals(name) => cursor.take(name.len(), Constant),
        _ => cursor.take(name.len(), class),
    }
    type_and_value(cursor);
}

fn holds_function(after_name: &str) -> bool {
    after_name.trim_start_matches('?').strip_prefix(['=', ':']).is_some_and(is_function)
}

fn pattern_entry(cursor: &mut Cursor, class: Class) {
    let key = name_in(cursor.rest());
    if cursor.after(key.len()).starts_with(':') {
        cursor.take(key.len(), Variable);
        cursor.skip_spaces();
        cursor.skip(1);
        cursor.skip_spaces();
    }
    binding(cursor, class);
}

fn type_and_value(cursor: &mut Cursor) {
    types::annotation(cursor);
    cursor.skip_spaces();
    if cursor.peek_at(1) != b'>' && cursor.eat("=", Operator) {
        expression(cursor);
    }
}

fn function(cursor: &mut Cursor) {
    cursor.eat("*", Keyword);
    cursor.skip_spaces();
    cursor.take(name_in(cursor.rest()).len(), Function);
    signature(cursor);
}

/// Type parameters, parameters and the type of the result.
pub(super) fn signature(cursor: &mut Cursor) {
    cursor.skip_spaces();
    types::arguments(cursor);
    if cursor.peek() == b'(' {
        list(cursor, ")", parameter);
        types::annotation(cursor);
    }
}

fn parameter(cursor: &mut Cursor) {
    modifiers(cursor);
    match cursor.peek() {
        b'"' | b'\'' | b'@' | b'0'..=b'9' => expression(cursor),
        _ => binding(cursor, Variable),
    }
}

/// Words such as `static`, unless they are the name itself.
pub(super) fn modifiers(cursor: &mut Cursor) {
    loop {
        cursor.eat("*", Keyword);
        let word = name_in(cursor.rest());
        let after = cursor.after(word.len());
        let is_before_name = !name_in(after).is_empty() || after.starts_with(['[', '*']);
        match word {
            "async" | "get" | "set" | "static" | "public" | "private" | "protected" | "readonly"
            | "abstract" | "override" | "declare" | "accessor"
                if is_before_name =>
            {
                cursor.take(word.len(), Keyword);
                cursor.skip_spaces();
            }
            _ => return,
        }
    }
}

fn class(cursor: &mut Cursor) {
    loop {
        trivia(cursor);
        match name_in(cursor.rest()) {
            word @ ("extends" | "implements") => cursor.take(word.len(), Keyword),
            "" if cursor.peek() == b'{' => return members(cursor),
            "" if cursor.peek() == b'(' => list(cursor, ")", expression),
            "" if cursor.eat(",", Plain) => {}
            "" => return,
            _ => types::operand(cursor),
        }
    }
}

/// The body of a class, an interface or an object's type.
pub(super) fn members(cursor: &mut Cursor) {
    list(cursor, "}", member);
}

fn member(cursor: &mut Cursor) {
    modifiers(cursor);
    let name = name_in(cursor.rest());
    let after = cursor.after(name.len());
    let is_method = after.trim_start_matches('?').starts_with(['(', '<']);
    match cursor.peek() {
        b'{' => return block(cursor),
        b'@' => return decorator(cursor),
        b'"' | b'\'' => cursor.take_string(Quoted),
        b'[' => list(cursor, "]", types::index),
        _ if is_method && matches!(name, "constructor" | "new") => cursor.take(name.len(), Keyword),
        _ if is_method || holds_function(after) => cursor.take(name.len(), Function),
        _ => cursor.take(name.len(), Variable),
    }
    cursor.take_while(Operator, |byte| matches!(byte, b'?' | b'!'));
    signature(cursor);
    type_and_value(cursor);
}

fn decorator(cursor: &mut Cursor) {
    cursor.skip(1);
    cursor.take(name_in(cursor.rest()).len(), Function);
    if cursor.peek() == b'(' {
        list(cursor, ")", expression);
    }
}

fn enumeration(cursor: &mut Cursor) {
    types::operand(cursor);
    cursor.skip_spaces();
    if cursor.peek() == b'{' {
        list(cursor, "}", |cursor| binding(cursor, Constant));
    }
}

/// The names after `import` or `export`, and where they come from.
fn imports(cursor: &mut Cursor) {
    loop {
        cursor.skip_spaces();
        match cursor.peek() {
            b'{' => list(cursor, "}", imported_name),
            b'*' => cursor.take(1, Constant),
            b',' => cursor.skip(1),
            b'"' | b'\'' => cursor.take_string(Quoted),
            _ if name_in(cursor.rest()).is_empty() => return,
            _ => imported_name(cursor),
        }
    }
}

fn imported_name(cursor: &mut Cursor) {
    match name_in(cursor.rest()) {
        "" if matches!(cursor.peek(), b'"' | b'\'') => cursor.take_string(Quoted),
        name if cursor.peek_at(name.len()) == b':' => cursor.skip(name.len()),
        name @ ("as" | "from" | "type" | "default" | "with" | "assert") => cursor.take(name.len(), Keyword),
        name => cursor.skip(name.len()),
    }
}
