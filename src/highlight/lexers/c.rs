//! C and C++. Without their headers a type is known only by its place: before a name, or before `<…>`.

use super::cursor::{Cursor, after_brackets, bracketed, is_word_byte, prefix};
use crate::highlight::classes::Class::{
    self, Comment, Constant, Function, Keyword, Operator, Plain, Quoted, Type, Variable,
};

#[derive(Default)]
struct Place<'a> {
    /// The last token, if it was a word.
    last_word: &'a str,
    /// Whether the last tokens were a type, so that a name now declares something.
    follows_type: bool,
    /// Where the parameters of a function's definition end.
    parameters_end: usize,
    /// Where a template's arguments end.
    arguments_end: usize,
}

pub(super) fn lex(cursor: &mut Cursor) {
    let mut place = Place::default();
    while !cursor.is_done() {
        match (cursor.peek(), cursor.peek_at(1)) {
            (b' ' | b'\t' | b'\n', _) => cursor.skip_white_space(),
            (b'/', b'/') => cursor.take_line(Comment),
            (b'/', b'*') if cursor.eat_between("/*", "*/", Comment) => {}
            (b'#', _) if cursor.starts_line() => directive(cursor),
            (b'"' | b'\'', _) => cursor.take_string(Quoted),
            (b'R' | b'L' | b'u' | b'U', _) if raw_string(cursor) => {}
            (b'0'..=b'9', _) => number(cursor),
            (byte, _) if is_word_byte(byte) => word(cursor, &mut place),
            _ => sign(cursor, &mut place),
        }
    }
}

fn is_builtin_type(word: &str) -> bool {
    match word {
        "auto" | "bool" | "char" | "const" | "double" | "float" | "int" | "long" | "short" | "signed"
        | "unsigned" | "void" | "size_t" | "ssize_t" | "wchar_t" | "ptrdiff_t" => true,
        _ => word.trim_start_matches('u').starts_with("int") && word.ends_with("_t"),
    }
}

fn reserved(word: &str) -> Option<Class> {
    Some(match word {
        "alignas" | "asm" | "break" | "case" | "catch" | "class" | "co_await" | "co_return" | "co_yield"
        | "concept" | "consteval" | "constexpr" | "constinit" | "continue" | "decltype" | "default"
        | "delete" | "do" | "else" | "enum" | "explicit" | "export" | "extern" | "final" | "for"
        | "friend" | "goto" | "if" | "inline" | "mutable" | "namespace" | "new" | "noexcept" | "operator"
        | "override" | "private" | "protected" | "public" | "register" | "requires" | "restrict"
        | "return" | "static" | "static_assert" | "struct" | "switch" | "template" | "thread_local"
        | "throw" | "try" | "typedef" | "typename" | "union" | "using" | "virtual" | "volatile" | "while" => {
            Keyword
        }
        "sizeof" | "alignof" | "typeid" | "and" | "or" | "not" | "xor" | "static_cast" | "const_cast"
        | "dynamic_cast" | "reinterpret_cast" => Operator,
        "true" | "false" | "nullptr" | "NULL" | "this" => Constant,
        _ if is_builtin_type(word) => Keyword,
        _ => return None,
    })
}

fn word<'a>(cursor: &mut Cursor<'a>, place: &mut Place<'a>) {
    let (word, at) = (cursor.word(), cursor.position());
    let after = cursor.after(word.len());
    let after_arguments = after_template_arguments(after);
    let declares = after.trim_start_matches(['*', '&', ' ']).starts_with(|c: char| c.is_ascii_alphabetic());
    let is_before_name = after.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_');
    let is_being_defined =
        matches!(place.last_word, "struct" | "class" | "enum" | "union" | "namespace" | "using" | "typename");
    let class = match reserved(word) {
        Some(class) => class,
        None if after.starts_with('(') => Function,
        None if after_arguments.is_some() || after.starts_with("::") || at < place.arguments_end => Type,
        None if is_being_defined || is_before_name => Type,
        None if at < place.parameters_end && place.follows_type => Variable,
        None if at < place.parameters_end && declares => Type,
        None => Plain,
    };
    let end_of = |after: &str| at + cursor.rest().len() - after.len();
    if let Some(after) = after_arguments {
        place.arguments_end = place.arguments_end.max(end_of(after));
    }
    let parameters = match word {
        "operator" => after.trim_start_matches(|c| "+-*/%=<>!&|^~[] ".contains(c)),
        _ if class == Function => after,
        _ => "",
    };
    if let Some(after) = after_brackets(parameters, b'(', b')') {
        let has_body = after.trim_ascii_start().starts_with('{') || after.starts_with("const");
        if has_body || (place.follows_type && after.starts_with(':')) {
            place.parameters_end = end_of(after);
        }
    }
    place.last_word = word;
    if word != "const" {
        place.follows_type = class == Type || is_builtin_type(word);
    }
    cursor.take(word.len(), class);
}

/// `None` unless `text` starts with angle brackets that cannot be comparisons.
fn after_template_arguments(text: &str) -> Option<&str> {
    let inside = bracketed(text, b'<', b'>')?;
    let after = text[inside.len()..].trim_start_matches(' ');
    let is_plain = inside.bytes().all(|byte| is_word_byte(byte) || b"<>,:*&() ".contains(&byte));
    (is_plain && !inside.starts_with("< ") && !inside.contains("&&")).then_some(after)
}

fn sign(cursor: &mut Cursor, place: &mut Place) {
    let (byte, is_in_arguments) = (cursor.peek(), cursor.position() < place.arguments_end);
    let is_in_type = is_in_arguments || (place.follows_type && matches!(byte, b'*' | b'&'));
    place.last_word = "";
    place.follows_type = is_in_type;
    match byte {
        b'*' | b'&' if is_in_type => cursor.take(1, Keyword),
        b'<' | b'>' if is_in_arguments => cursor.skip(1),
        b'-' if cursor.eat("->", Plain) => {}
        b':' if cursor.eat("::", Plain) => {}
        b':' if cursor.previous() == b' ' => cursor.take(1, Operator),
        _ => cursor.take(1, if b"+-*/%=<>!&|^~?".contains(&byte) { Operator } else { Plain }),
    }
}

fn number(cursor: &mut Cursor) {
    cursor.take(cursor.number().len(), Constant);
    while cursor.peek() == b'\'' && cursor.peek_at(1).is_ascii_hexdigit() {
        cursor.take(cursor.number().len(), Constant);
    }
}

/// Takes `R"end(…)end"`, if one is next.
fn raw_string(cursor: &mut Cursor) -> bool {
    let letters = cursor.word();
    let Some(inside) = cursor.ahead().strip_prefix(letters).and_then(|rest| rest.strip_prefix('"')) else {
        return false;
    };
    let delimiter = prefix(inside, |byte| byte != b'(' && byte != b'\n');
    letters.ends_with('R') && cursor.eat_between(letters, &format!("){delimiter}\""), Quoted)
}

fn directive(cursor: &mut Cursor) {
    cursor.take(1, Keyword);
    cursor.skip_spaces();
    let name = cursor.word();
    cursor.take(name.len(), Keyword);
    cursor.skip_spaces();
    match name {
        "include" if cursor.peek() == b'<' => {
            cursor.take(cursor.line().find('>').map_or(1, |end| end + 1), Quoted)
        }
        "define" | "ifdef" | "ifndef" | "undef" => cursor.take(cursor.word().len(), Function),
        "error" | "warning" => cursor.take_line(Quoted),
        _ => {}
    }
}
