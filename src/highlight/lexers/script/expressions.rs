//! Statements and expressions.

use super::{declarations, is_arrow, is_function, item_or_skip, list, literals, name_in, tags, types};
use crate::highlight::classes::Class::{
    self, Builtin, Constant, Function, Keyword, Operator, Plain, Quoted, Type, Variable,
};
use crate::highlight::lexers::cursor::{Cursor, after_brackets, is_in_capitals};

/// What the tokens so far leave room for. It tells a block from an object, and `/` or `<` from a literal.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Expecting {
    Statement,
    Value,
    /// An arrow function's body.
    Body,
    Operator,
}

pub(in crate::highlight::lexers) fn lex(cursor: &mut Cursor) {
    while !cursor.is_done() {
        item_or_skip(cursor, statement);
    }
}

/// Code that is known to hold no statement, so that a brace starts an object.
pub(in crate::highlight::lexers) fn expressions(cursor: &mut Cursor) {
    while !cursor.is_done() {
        item_or_skip(cursor, expression);
    }
}

/// An expression in the braces that are next.
pub(in crate::highlight::lexers) fn braced(cursor: &mut Cursor) {
    list(cursor, "}", expression);
}

pub(super) fn block(cursor: &mut Cursor) {
    list(cursor, "}", statement);
}

fn statement(cursor: &mut Cursor) {
    tokens(cursor, Expecting::Statement);
}

pub(super) fn expression(cursor: &mut Cursor) {
    cursor.nested(|cursor| tokens(cursor, Expecting::Value));
}

/// Up to a comma, a semicolon, a closing bracket or a line that starts something new.
fn tokens(cursor: &mut Cursor, mut expecting: Expecting) {
    let mut open_conditions = 0;
    loop {
        let is_on_new_line = literals::trivia(cursor);
        let (name, wants_value) = (name_in(cursor.rest()), expecting != Expecting::Operator);
        let starts_value = !name.is_empty() || matches!(cursor.peek(), b'"' | b'\'' | b'@' | b'<');
        if is_on_new_line && !wants_value && starts_value && !matches!(name, "as" | "satisfies") {
            return;
        }
        expecting = match (cursor.peek(), cursor.peek_at(1)) {
            (0 | b',' | b';' | b')' | b']' | b'}', _) => return,
            _ if !name.is_empty() => word(cursor, name, expecting),
            (b'{', _) if expecting != Expecting::Value => {
                return block(cursor);
            }
            _ if operand(cursor, expecting) => Expecting::Operator,
            (b'.', b'.') | (b'?', b'?') => operator(cursor, expecting),
            (b'.', _) | (b'?', b'.') => property(cursor),
            (b'?', _) => {
                open_conditions += 1;
                cursor.take(1, Operator);
                Expecting::Value
            }
            (b':', _) if open_conditions > 0 => {
                open_conditions -= 1;
                cursor.take(1, Operator);
                Expecting::Value
            }
            (b':', _) if expecting == Expecting::Statement => {
                cursor.skip(1);
                expecting
            }
            _ => operator(cursor, expecting),
        };
    }
}

/// Takes a literal or something in brackets, if one is next.
fn operand(cursor: &mut Cursor, expecting: Expecting) -> bool {
    let wants_value = expecting != Expecting::Operator;
    match cursor.peek() {
        b'"' | b'\'' => cursor.take_string(Quoted),
        b'`' => literals::template(cursor),
        b'0'..=b'9' => cursor.take(cursor.number().len(), Constant),
        b'(' | b'<' if wants_value && is_arrow(cursor.rest()) => declarations::signature(cursor),
        b'(' => list(cursor, ")", expression),
        b'[' => list(cursor, "]", expression),
        b'{' => list(cursor, "}", entry),
        b'/' if wants_value => return literals::pattern(cursor),
        b'<' if wants_value && tags::is_next(cursor) => tags::element(cursor),
        _ => return false,
    }
    true
}

fn operator(cursor: &mut Cursor, expecting: Expecting) -> Expecting {
    if cursor.eat("=>", Keyword) {
        return Expecting::Body;
    }
    let is_suffix = cursor.peek() == b'!' && cursor.peek_at(1) != b'=';
    if cursor.eat("++", Operator) || cursor.eat("--", Operator) || (is_suffix && cursor.eat("!", Operator)) {
        return expecting;
    }
    if !cursor.eat("...", Operator) && !cursor.eat("??", Operator) {
        cursor.take(1, if b"+-*/%=<>!&|^~".contains(&cursor.peek()) { Operator } else { Plain });
        cursor.take_while(Operator, |byte| matches!(byte, b'=' | b'<' | b'&' | b'|'));
    }
    Expecting::Value
}

fn word(cursor: &mut Cursor, word: &str, expecting: Expecting) -> Expecting {
    let (after, follows_value) = (cursor.after(word.len()), expecting == Expecting::Operator);
    if declarations::any(cursor, word) {
        return Expecting::Operator;
    }
    let (class, next) = match word {
        "true" | "false" | "null" | "undefined" | "this" | "super" | "NaN" | "Infinity" | "arguments" => {
            (Constant, Expecting::Operator)
        }
        "if" | "for" | "while" | "switch" | "catch" | "with" | "return" | "throw" | "case" | "default"
        | "new" | "delete" | "typeof" | "void" | "in" | "await" | "yield" | "instanceof" | "import" => {
            (Keyword, Expecting::Value)
        }
        "else" | "do" | "try" | "finally" | "break" | "continue" | "debugger" | "export" => {
            (Keyword, Expecting::Statement)
        }
        "of" if follows_value => (Keyword, Expecting::Value),
        "as" | "satisfies" if follows_value => (Keyword, Expecting::Operator),
        "async" | "declare" | "abstract" if after.starts_with('(') || !name_in(after).is_empty() => {
            (Keyword, expecting)
        }
        _ if after.starts_with("=>") => (Variable, Expecting::Operator),
        // A label, or more likely a key in a part of an object.
        _ if after.starts_with(':') && expecting == Expecting::Statement => (Type, Expecting::Statement),
        "Promise" | "exports" => (Builtin, Expecting::Operator),
        "module" if after.starts_with(".exports") => (Builtin, Expecting::Operator),
        _ => return name(cursor, word, Plain),
    };
    cursor.take(word.len(), class);
    if matches!(word, "as" | "satisfies" | "instanceof") {
        types::any(cursor);
        return Expecting::Operator;
    }
    if matches!(word, "if" | "for" | "while") && after.starts_with('(') {
        cursor.skip_spaces();
        list(cursor, ")", expression);
        return Expecting::Statement;
    }
    next
}

fn property(cursor: &mut Cursor) -> Expecting {
    let is_of_import = cursor.before().ends_with("import");
    cursor.skip(if cursor.peek() == b'?' { 2 } else { 1 });
    let word = name_in(cursor.rest());
    let is_builtin = is_of_import || matches!(word, "length" | "prototype" | "constructor" | "exports");
    name(cursor, word, if is_builtin { Builtin } else { Plain })
}

/// A variable or a property, which is a function if it is called or given one.
fn name(cursor: &mut Cursor, word: &str, otherwise: Class) -> Expecting {
    let after = cursor.after(word.len());
    let has_type_arguments = cursor.peek_at(word.len()) == b'<'
        && after_brackets(after, b'<', b'>').is_some_and(|call| call.starts_with('('));
    let is_called = has_type_arguments || after.starts_with(['(', '`']) || after.starts_with("?.(");
    if is_called || after.strip_prefix('=').is_some_and(is_function) {
        cursor.take(word.len(), Function);
    } else {
        cursor.take(word.len(), if is_in_capitals(word) { Constant } else { otherwise });
    }
    if has_type_arguments {
        types::arguments(cursor);
    }
    Expecting::Operator
}

/// One entry of an object.
fn entry(cursor: &mut Cursor) {
    declarations::modifiers(cursor);
    let key = name_in(cursor.rest());
    if matches!(cursor.peek(), b'"' | b'\'') {
        cursor.take_string(Quoted);
    }
    let after = cursor.after(key.len());
    if let Some(value) = after.strip_prefix(':') {
        cursor.take(key.len(), if is_function(value) { Function } else { Plain });
    } else if after.starts_with(['(', '<']) && (!key.is_empty() || matches!(cursor.previous(), b'"' | b'\''))
    {
        cursor.take(key.len(), Function);
        declarations::signature(cursor);
        return tokens(cursor, Expecting::Operator);
    }
    expression(cursor);
}
