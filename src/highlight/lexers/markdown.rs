//! Markdown and MDX, with their front matter and the code in their fences.

use super::cursor::{Cursor, Lexer, bracketed, is_word_byte, prefix};
use super::html::{self, Flavour};
use super::{entities, script, toml, yaml};
use crate::highlight::classes::Class::{
    self, Bold, Builtin, Constant, Escape, Heading, Italic, Plain, Quoted,
};

#[derive(Clone, Copy)]
pub(super) struct Markdown {
    pub is_mdx: bool,
    /// The lexer for a fence's language. `None` if only a grammar knows it.
    pub lexer_for: fn(&str) -> Option<Lexer>,
}

impl Markdown {
    pub fn lex(self, cursor: &mut Cursor) {
        front_matter(cursor);
        while !cursor.is_done() {
            self.line(cursor);
            cursor.skip(1);
        }
    }

    fn line(self, cursor: &mut Cursor) {
        let line = cursor.line();
        if self.is_mdx && (line.starts_with("import ") || line.starts_with("export ")) {
            return cursor.embed_until("\n\n", script::lex);
        }
        skip_marks_of_quotes_and_lists(cursor);
        let (start, hashes) = (cursor.position(), prefix(cursor.rest(), |byte| byte == b'#').len());
        let is_heading = (1..=6).contains(&hashes) && cursor.peek_at(hashes) == b' ';
        let is_fence =
            cursor.line().starts_with("```") && !cursor.line().trim_start_matches('`').contains('`');
        if is_fence || cursor.rest().starts_with("~~~") {
            return self.fence(cursor);
        }
        self.inline(cursor);
        if is_heading {
            cursor.fill(start..cursor.position(), Heading);
        }
    }

    fn fence(self, cursor: &mut Cursor) {
        let sign = cursor.peek();
        let fence = prefix(cursor.rest(), |byte| byte == sign);
        let language = prefix(cursor.after(fence.len()), |byte| is_word_byte(byte) || b"+#-".contains(&byte));
        let Some(lexer) = (self.lexer_for)(language) else { return cursor.give_up() };
        cursor.skip(cursor.line().len() + 1);
        let is_code = |line: &&str| !line.trim_start_matches([' ', '\t', '>']).starts_with(fence);
        cursor.embed(cursor.rest().split_inclusive('\n').take_while(is_code).map(str::len).sum(), lexer);
        cursor.take_line(Plain);
    }

    /// Up to the end of the line, or of the one on which a tag ends.
    fn inline(self, cursor: &mut Cursor) {
        loop {
            cursor.take_while(Plain, |byte| !b"\n\\`*_[<&{".contains(&byte));
            match cursor.peek() {
                b'\\' if cursor.peek_at(1).is_ascii_punctuation() => cursor.take(2, Escape),
                b'`' => self.delimited(cursor, Builtin),
                b'_' if is_word_byte(cursor.previous()) => cursor.take_while(Plain, |byte| byte == b'_'),
                sign @ (b'*' | b'_') if cursor.peek_at(1) == sign => self.delimited(cursor, Bold),
                b'*' | b'_' => self.delimited(cursor, Italic),
                b'[' => link(cursor),
                b'<' if !is_markup(cursor) => cursor.skip(1),
                b'<' if self.is_mdx && matches!(cursor.peek_at(1), b'/' | b'A'..=b'Z' | b'a'..=b'z') => {
                    script::tag(cursor);
                }
                b'<' if cursor.starts_line() || cursor.peek_at(1) == b'!' => {
                    html::markup(cursor, Flavour::Html)
                }
                b'<' => _ = html::tag(cursor, Flavour::Html),
                b'&' => entities::take(cursor),
                b'{' if self.is_mdx => script::braced(cursor),
                0 | b'\n' => return,
                _ => cursor.skip(1),
            }
        }
    }

    /// Code or emphasis, if it is closed on this line.
    fn delimited(self, cursor: &mut Cursor, class: Class) {
        let (start, sign) = (cursor.position(), cursor.peek());
        let mark = prefix(cursor.rest(), |byte| byte == sign);
        cursor.skip(mark.len());
        let is_code = sign == b'`';
        if !is_code && cursor.peek() == b' ' {
            return;
        }
        let Some(length) = cursor.line().find(mark) else { return };
        if is_code {
            cursor.skip(length);
        } else {
            cursor.embed(length, |cursor| self.inline(cursor));
        }
        cursor.skip(mark.len());
        cursor.fill(start..cursor.position(), class);
    }
}

fn front_matter(cursor: &mut Cursor) {
    let (lexer, end): (Lexer, _) = match cursor.line() {
        "---" => (yaml::lex, "\n---"),
        "+++" => (toml::lex, "\n+++"),
        _ => return,
    };
    cursor.skip(3);
    cursor.embed_until(end, lexer);
}

fn skip_marks_of_quotes_and_lists(cursor: &mut Cursor) {
    loop {
        cursor.skip_spaces();
        let digits = prefix(cursor.rest(), |byte| byte.is_ascii_digit()).len();
        match (cursor.peek_at(digits), cursor.peek_at(digits + 1)) {
            (b'>', _) | (b'-' | b'*' | b'+', b' ') if digits == 0 => cursor.skip(1),
            (b'.' | b')', b' ') if digits > 0 => cursor.skip(digits + 1),
            _ => return,
        }
    }
}

/// Whether the `<` that is next starts a tag or a comment, unlike those of `<https://a>` and `a<b`.
fn is_markup(cursor: &Cursor) -> bool {
    let inside = &cursor.ahead()[1..];
    let name = prefix(inside, |byte| byte.is_ascii_alphanumeric());
    let is_closed = || inside.split_once('>').is_some_and(|(tag, _)| !tag.contains("\n\n"));
    let goes_on = cursor.starts_line() && inside[name.len()..].starts_with([' ', '\n']);
    !inside[name.len()..].starts_with("://") && (inside.starts_with("!--") || goes_on || is_closed())
}

fn link(cursor: &mut Cursor) {
    let line = cursor.line();
    let Some(length) = bracketed(line, b'[', b']').map(str::len) else { return cursor.skip(1) };
    let is_defined = line[length..].trim_start_matches(' ').starts_with(':') && cursor.starts_line();
    let is_label = cursor.previous() == b']' || is_defined;
    cursor.skip(1);
    cursor.take(length - 2, if is_label { Constant } else { Quoted });
    cursor.skip(1);
    // An address is no place for emphasis.
    cursor.skip(bracketed(cursor.line(), b'(', b')').map_or(0, str::len));
}
