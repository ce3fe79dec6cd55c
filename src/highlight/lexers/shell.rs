//! The POSIX shell and Bash.

use super::cursor::{Cursor, bracketed, is_word_byte, prefix};
use crate::highlight::classes::Class::{
    self, Builtin, Comment, Constant, Escape, Function, Keyword, Operator, Plain, Quoted, Variable,
};

/// What the next word is.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    Command,
    Argument,
    /// A part of `[ … ]`.
    Test,
    /// One that follows `for` or `case`.
    Subject,
}

pub(super) fn lex(cursor: &mut Cursor) {
    while !cursor.is_done() {
        commands(cursor);
        cursor.skip(1);
    }
}

fn is_in_word(byte: u8) -> bool {
    !matches!(byte, b' ' | b'\t' | b'\n' | b';' | b'&' | b'|' | b'<' | b'>' | b'(' | b')')
}

/// Up to a parenthesis that they did not open.
fn commands(cursor: &mut Cursor) {
    let (mut role, mut open_groups, mut open_cases, mut document_end) = (Role::Command, 0, 0, None);
    while !cursor.is_done() {
        match (cursor.peek(), cursor.peek_at(1)) {
            (b' ' | b'\t', _) => cursor.skip_spaces(),
            (b'#', _) => cursor.take_line(Comment),
            (b'$', b' ') if cursor.starts_line() => cursor.take(1, Comment),
            (b'\\', b'\n') => cursor.take(2, Escape),
            (b')', _) if open_groups == 0 && open_cases <= 0 => return,
            (b'(', b'(') if cursor.eat_between("((", "))", Plain) => {}
            (b'<', b'<') if cursor.peek_at(2) != b'<' => document_end = here_document_start(cursor),
            (b'<' | b'>', _) | (b'&', b'>') | (b'0'..=b'2', b'>') => {
                cursor.take(1, Operator);
                cursor.take_while(Operator, |byte| matches!(byte, b'<' | b'>' | b'&' | b'1' | b'2'));
            }
            (byte, _) if is_in_word(byte) => {
                if role == Role::Command {
                    open_cases += i32::from(cursor.word() == "case") - i32::from(cursor.word() == "esac");
                }
                role = word(cursor, role);
            }
            (byte, next) => {
                open_groups = 0.max(open_groups + i32::from(byte == b'(') - i32::from(byte == b')'));
                let is_pipe = byte == b'|' && next != b'|' && cursor.previous() != b'|';
                cursor.take(1, if is_pipe { Operator } else { Plain });
                if let Some(end) = document_end.take_if(|_| byte == b'\n') {
                    here_document(cursor, end);
                }
                role = Role::Command;
            }
        }
    }
}

/// Takes a word, and gives the role of the next.
fn word(cursor: &mut Cursor, role: Role) -> Role {
    let (word, name) = (prefix(cursor.rest(), is_in_word), cursor.word());
    if role == Role::Command && !name.is_empty() && cursor.peek_at(name.len()) == b'=' {
        cursor.skip(name.len());
        cursor.take(1, Operator);
        pieces(cursor, Quoted);
        return Role::Command;
    }
    let (class, next) = match role {
        Role::Command => command(word),
        Role::Subject if word == "in" => (Keyword, Role::Argument),
        Role::Test if word.starts_with(['-', '=', '!']) => (Operator, role),
        _ if word.starts_with('-') || matches!(word, "true" | "false") => (Constant, role),
        _ if word.bytes().all(|byte| byte.is_ascii_digit()) => (Constant, role),
        _ => (Plain, role),
    };
    pieces(cursor, class);
    next
}

fn command(word: &str) -> (Class, Role) {
    match word {
        "if" | "then" | "elif" | "else" | "fi" | "while" | "until" | "do" | "done" | "esac" | "function"
        | "time" | "export" | "local" | "readonly" | "declare" => (Keyword, Role::Command),
        "for" | "case" | "select" => (Keyword, Role::Subject),
        "return" | "break" | "continue" => (Keyword, Role::Argument),
        "{" | "}" | "!" => (Plain, Role::Command),
        "[" | "[[" => (Plain, Role::Test),
        "." | ":" | "alias" | "cd" | "command" | "echo" | "eval" | "exec" | "exit" | "false" | "kill"
        | "popd" | "printf" | "pushd" | "pwd" | "read" | "set" | "shift" | "source" | "test" | "trap"
        | "true" | "type" | "ulimit" | "umask" | "unset" | "wait" => (Builtin, Role::Argument),
        _ => (Function, Role::Argument),
    }
}

/// The quotes, expansions and bare text that make up a word.
fn pieces(cursor: &mut Cursor, class: Class) {
    while !cursor.is_done() && is_in_word(cursor.peek()) {
        match cursor.peek() {
            b'\'' | b'`' => cursor.take_raw_string(),
            b'"' => double_quoted(cursor),
            b'\\' => cursor.take(2, Escape),
            b'$' if cursor.peek_at(1) == b'\'' => {
                cursor.take(1, Quoted);
                cursor.take_string(Quoted);
            }
            b'$' => expansion(cursor),
            _ => cursor.take_while(class, |byte| is_in_word(byte) && !b"'`\"\\$".contains(&byte)),
        }
    }
}

fn double_quoted(cursor: &mut Cursor) {
    cursor.take(1, Quoted);
    while !cursor.is_done() && !cursor.eat("\"", Quoted) {
        match cursor.peek() {
            b'\\' => cursor.take(2, if b"\"\\$`\n".contains(&cursor.peek_at(1)) { Escape } else { Quoted }),
            b'$' => expansion(cursor),
            _ => cursor.take_while(Quoted, |byte| !matches!(byte, b'"' | b'\\' | b'$')),
        }
    }
}

fn expansion(cursor: &mut Cursor) {
    match cursor.peek_at(1) {
        b'(' if cursor.eat_between("$((", "))", Plain) => {}
        b'(' => {
            cursor.skip(2);
            cursor.nested(|cursor| commands(cursor));
            cursor.skip(1);
        }
        b'{' => cursor.skip(1 + bracketed(&cursor.line()[1..], b'{', b'}').map_or(0, str::len)),
        b'0'..=b'9' | b'@' | b'*' | b'#' | b'?' | b'$' | b'!' => cursor.take(2, Variable),
        _ => cursor.skip(1 + prefix(&cursor.rest()[1..], is_word_byte).len()),
    }
}

/// Takes `<<EOF`, and gives the word that ends the document.
fn here_document_start<'a>(cursor: &mut Cursor<'a>) -> Option<&'a str> {
    cursor.take_while(Operator, |byte| matches!(byte, b'<' | b'-'));
    cursor.skip_spaces();
    let start = cursor.position();
    pieces(cursor, Plain);
    let end = cursor.before()[start..].trim_matches(['"', '\'', '\\']);
    end.starts_with(|c: char| c.is_alphabetic() || c == '_').then_some(end)
}

fn here_document(cursor: &mut Cursor, end: &str) {
    while !cursor.is_done() && cursor.line().trim() != end {
        cursor.take(cursor.line().len() + 1, Quoted);
    }
    cursor.take_line(Plain);
}
