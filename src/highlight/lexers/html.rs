//! HTML, and the components of Vue, Astro and Svelte, which are HTML with scripts in it.

use super::cursor::{Cursor, Lexer, bracketed, is_word_byte, prefix};
use super::{css, entities, json, script};
use crate::highlight::classes::Class::{Attribute, Comment, Keyword, Plain, Quoted, Tag};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Flavour {
    Html,
    Vue,
    Astro,
    Svelte,
}

impl Flavour {
    /// Whether braces hold an expression, in text and in tags.
    fn has_braces(self) -> bool {
        matches!(self, Self::Astro | Self::Svelte)
    }
}

pub(super) fn lex(cursor: &mut Cursor, flavour: Flavour) {
    if flavour == Flavour::Astro {
        leading_script(cursor);
    }
    while !cursor.is_done() {
        match cursor.peek() {
            b'<' => markup(cursor, flavour),
            b'&' => entities::take(cursor),
            b'{' if flavour.has_braces() => braces(cursor, flavour),
            b'{' if flavour == Flavour::Vue && cursor.eat("{{", Plain) => {
                cursor.embed(cursor.ahead().find("}}").unwrap_or(0), script::expressions);
            }
            b'{' => cursor.skip(1),
            _ => cursor.take_while(Plain, |byte| !matches!(byte, b'<' | b'&' | b'{')),
        }
    }
}

/// Astro's, between two lines `---`. Examples often name their file in a comment above it.
fn leading_script(cursor: &mut Cursor) {
    while cursor.rest().starts_with("//") {
        cursor.take(cursor.line().len() + 1, Comment);
    }
    cursor.skip_white_space();
    if cursor.eat("---", Comment) {
        cursor.embed_until("\n---", script::lex);
        cursor.take("\n---".len(), Comment);
    }
}

/// An expression, or one of Svelte's `{#if a}`, `{:else}`, `{/if}` and `{@html a}`.
fn braces(cursor: &mut Cursor, flavour: Flavour) {
    let has_keyword = b"#:/@".contains(&cursor.peek_at(1)) && cursor.peek_at(2).is_ascii_lowercase();
    if flavour != Flavour::Svelte || !has_keyword {
        return script::braced(cursor);
    }
    let length = bracketed(cursor.rest(), b'{', b'}').unwrap_or(cursor.line()).len();
    cursor.embed(length, |cursor| {
        cursor.skip(2);
        let joining_word = match cursor.word() {
            "each" => Some(" as "),
            "await" => Some(" then "),
            _ => None,
        };
        cursor.take(cursor.word().len(), Keyword);
        if let Some(word) = joining_word {
            cursor.embed_until(word, script::expressions);
            cursor.eat(word, Keyword);
            // New names follow, and perhaps a key in brackets.
            cursor.take_while(Plain, |byte| byte != b'(');
        }
        script::expressions(cursor);
    });
}

/// Takes the `<` that is next, with its comment or its tag, and the content of a script or a style.
pub(super) fn markup(cursor: &mut Cursor, flavour: Flavour) {
    if !cursor.eat_between("<!--", "-->", Comment)
        && let Some((element, language)) = tag(cursor, flavour)
    {
        content(cursor, element, language);
    }
}

/// Takes the tag that is next. If that opens an element, gives its name and the language of its content.
pub(super) fn tag<'a>(cursor: &mut Cursor<'a>, flavour: Flavour) -> Option<(&'a str, &'a str)> {
    let opens = !matches!(cursor.peek_at(1), b'/' | b'!' | b'?');
    cursor.skip(if opens { 1 } else { 2 });
    if !cursor.peek().is_ascii_alphabetic() {
        return None;
    }
    let name = prefix(cursor.rest(), |byte| is_word_byte(byte) || matches!(byte, b'-' | b'.' | b':'));
    cursor.take(name.len(), Tag);
    let language = attributes(cursor, flavour);
    let has_content = opens && cursor.previous() != b'/';
    (cursor.eat(">", Plain) && has_content).then_some((name, language))
}

/// Gives the value of `lang` or `type`.
fn attributes<'a>(cursor: &mut Cursor<'a>, flavour: Flavour) -> &'a str {
    let (mut name, mut language) = ("", "");
    loop {
        cursor.skip_white_space();
        match cursor.peek() {
            0 | b'>' | b'<' => return language,
            b'{' if flavour.has_braces() => braces(cursor, flavour),
            b'/' | b'"' | b'\'' => cursor.skip(1),
            b'=' => {
                cursor.skip(1);
                cursor.skip_white_space();
                let value = value(cursor, name, flavour);
                if matches!(name, "lang" | "type") {
                    language = value.trim_matches(['"', '\'']);
                }
            }
            _ => {
                name =
                    prefix(cursor.rest(), |byte| !byte.is_ascii_whitespace() && !b"<>/=\"'".contains(&byte));
                cursor.take(name.len(), Attribute);
            }
        }
    }
}

fn value<'a>(cursor: &mut Cursor<'a>, name: &str, flavour: Flavour) -> &'a str {
    let start = cursor.position();
    let is_script = flavour == Flavour::Vue && (name.starts_with([':', '@', '#']) || name.starts_with("v-"));
    match cursor.peek() {
        quote @ (b'"' | b'\'') if is_script => {
            cursor.skip(1);
            cursor.embed(prefix(cursor.rest(), |byte| byte != quote).len(), script::expressions);
            cursor.skip(1);
        }
        b'"' | b'\'' if flavour == Flavour::Svelte => string_with_braces(cursor),
        b'"' | b'\'' => cursor.take_raw_string(),
        b'{' if flavour.has_braces() => {}
        _ => cursor.take_while(Quoted, |byte| !byte.is_ascii_whitespace() && byte != b'>'),
    }
    &cursor.before()[start..]
}

fn string_with_braces(cursor: &mut Cursor) {
    let quote = cursor.peek();
    cursor.take(1, Quoted);
    loop {
        cursor.take_while(Quoted, |byte| byte != quote && byte != b'{');
        if cursor.peek() != b'{' {
            return cursor.take(1, Quoted);
        }
        script::braced(cursor);
    }
}

fn content(cursor: &mut Cursor, element: &str, language: &str) {
    let (lexer, end): (Lexer, _) = match (element, language) {
        ("style", "" | "css" | "text/css") => (css::lex, "</style"),
        ("script", "" | "module" | "text/javascript" | "js" | "jsx" | "ts" | "tsx") => {
            (script::lex, "</script")
        }
        ("script", "importmap" | "application/json" | "application/ld+json") => (json::lex, "</script"),
        ("style" | "script", _) | ("template", "pug") => return cursor.give_up(),
        _ => return,
    };
    cursor.embed_until(end, lexer);
}
