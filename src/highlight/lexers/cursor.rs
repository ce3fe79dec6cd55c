//! What every lexer works with: a place in the code, and a class for each byte.

use std::ops::Range;

use crate::highlight::classes::Class::{self, Escape, Plain, Quoted};

/// How far a lexer may look past its line without moving, which keeps its time linear.
const LOOK_AHEAD: usize = 1024;
const DEPTH: usize = 64;

pub(super) type Lexer = fn(&mut Cursor);

/// Moves only forwards, by whole characters, and never past the end. A lexer can only colour the code,
/// so none of its mistakes can change or lose text.
pub(super) struct Cursor<'a> {
    code: &'a str,
    classes: &'a mut [Class],
    at: usize,
    depth: usize,
    has_given_up: bool,
}

/// The class of each byte, unless the lexer gave up.
pub(super) fn run(lexer: Lexer, code: &str) -> Option<Vec<Class>> {
    let mut classes = vec![Plain; code.len()];
    let mut cursor = Cursor { code, classes: &mut classes, at: 0, depth: 0, has_given_up: false };
    lexer(&mut cursor);
    (!cursor.has_given_up).then_some(classes)
}

pub(super) fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_' || !byte.is_ascii()
}

/// The start of `text` whose bytes all pass the test.
pub(super) fn prefix(text: &str, test: impl Fn(u8) -> bool) -> &str {
    &text[..text.floor_char_boundary(text.bytes().take_while(|&byte| test(byte)).count())]
}

/// As in `MAX_SIZE`.
pub(super) fn is_in_capitals(word: &str) -> bool {
    word.starts_with(|c: char| c.is_ascii_uppercase())
        && word.bytes().all(|byte| byte.is_ascii_uppercase() || byte.is_ascii_digit() || byte == b'_')
}

/// What follows the [`bracketed`] start of `text`, and any spaces.
pub(super) fn after_brackets(text: &str, open: u8, close: u8) -> Option<&str> {
    Some(text[bracketed(text, open, close)?.len()..].trim_start_matches(' '))
}

/// The bracket at the start of `text` and all up to the one that closes it, if that is near.
pub(super) fn bracketed(text: &str, open: u8, close: u8) -> Option<&str> {
    let mut depth = 0_usize;
    for (at, byte) in text.bytes().enumerate().take(LOOK_AHEAD) {
        if byte == open {
            depth += 1;
        } else if byte == b'>' && depth > 0 && text.as_bytes()[at - 1] == b'=' {
            continue;
        } else if byte == close && depth == 1 {
            return Some(&text[..=at]);
        } else if byte == close {
            depth = depth.checked_sub(1)?;
        } else if depth == 0 {
            break;
        }
    }
    None
}

/// What follows the string at the start of `text`, and any spaces.
pub(super) fn after_string(text: &str) -> &str {
    let (mut characters, mut is_escaped) = (text.chars(), false);
    let quote = characters.next();
    for character in characters.by_ref() {
        if character == '\n' || (Some(character) == quote && !is_escaped) {
            break;
        }
        is_escaped = character == '\\' && !is_escaped;
    }
    characters.as_str().trim_start_matches(' ')
}

impl<'a> Cursor<'a> {
    pub fn position(&self) -> usize {
        self.at
    }

    pub fn is_done(&self) -> bool {
        self.at == self.code.len()
    }

    /// The next byte, or 0 at the end.
    pub fn peek(&self) -> u8 {
        self.peek_at(0)
    }

    pub fn peek_at(&self, offset: usize) -> u8 {
        self.code.as_bytes().get(self.at + offset).copied().unwrap_or(0)
    }

    /// The byte before this place, or a line end at the start.
    pub fn previous(&self) -> u8 {
        self.code.as_bytes()[..self.at].last().copied().unwrap_or(b'\n')
    }

    pub fn before(&self) -> &'a str {
        &self.code[..self.at]
    }

    /// Whoever searches all of this must move past what it searched.
    pub fn rest(&self) -> &'a str {
        &self.code[self.at..]
    }

    /// As much of the rest as may be searched without moving.
    pub fn ahead(&self) -> &'a str {
        &self.code[self.at..self.code.floor_char_boundary(self.at + LOOK_AHEAD)]
    }

    /// The rest of the line, without its end.
    pub fn line(&self) -> &'a str {
        let rest = self.rest();
        memchr::memchr(b'\n', rest.as_bytes()).map_or(rest, |end| &rest[..end])
    }

    /// Whether only spaces stand before this place on its line.
    pub fn starts_line(&self) -> bool {
        self.before().bytes().rfind(|byte| !matches!(byte, b' ' | b'\t')).is_none_or(|byte| byte == b'\n')
    }

    pub fn word(&self) -> &'a str {
        prefix(self.rest(), is_word_byte)
    }

    /// What follows the next `length` bytes and any spaces.
    pub fn after(&self, length: usize) -> &'a str {
        self.rest().get(length..).unwrap_or_default().trim_start_matches([' ', '\t'])
    }

    pub fn take(&mut self, length: usize, class: Class) {
        let end = self.code.ceil_char_boundary(self.at + length);
        if class != Plain {
            self.classes[self.at..end].fill(class);
        }
        self.at = end;
    }

    pub fn skip(&mut self, length: usize) {
        self.take(length, Plain);
    }

    /// Takes `text` if it is next.
    pub fn eat(&mut self, text: &str, class: Class) -> bool {
        let is_next = self.rest().starts_with(text);
        if is_next {
            self.take(text.len(), class);
        }
        is_next
    }

    pub fn take_while(&mut self, class: Class, test: impl Fn(u8) -> bool) {
        self.take(prefix(self.rest(), test).len(), class);
    }

    pub fn take_line(&mut self, class: Class) {
        self.take(self.line().len(), class);
    }

    /// Takes all from `open` through `close`, or to the end, if `open` is next.
    pub fn eat_between(&mut self, open: &str, close: &str, class: Class) -> bool {
        let Some(inside) = self.rest().strip_prefix(open) else { return false };
        self.take(open.len() + inside.find(close).unwrap_or(inside.len()) + close.len(), class);
        true
    }

    pub fn skip_spaces(&mut self) {
        self.take_while(Plain, |byte| matches!(byte, b' ' | b'\t'));
    }

    pub fn skip_white_space(&mut self) {
        self.take_while(Plain, |byte| byte.is_ascii_whitespace());
    }

    /// A string with backslash escapes. It ends at the next quote of its kind, or with its line.
    pub fn take_string(&mut self, class: Class) {
        let quote = self.peek();
        self.take(1, class);
        loop {
            self.take_while(class, |byte| byte != quote && byte != b'\\' && byte != b'\n');
            match self.peek() {
                b'\\' => self.take_escape(),
                byte if byte == quote => return self.take(1, class),
                _ => return,
            }
        }
    }

    /// A string without escapes, which may have several lines.
    pub fn take_raw_string(&mut self) {
        let quote = self.rest().get(..1).unwrap_or("\"");
        self.eat_between(quote, quote, Quoted);
    }

    /// A backslash and what it escapes.
    pub fn take_escape(&mut self) {
        let digits = |start, most| {
            (start..start + most).take_while(|&offset| self.peek_at(offset).is_ascii_hexdigit()).count()
        };
        let length = match self.peek_at(1) {
            b'u' if self.peek_at(2) == b'{' => 4 + digits(3, 6),
            b'u' => 2 + digits(2, 4),
            b'x' => 2 + digits(2, 2),
            _ => 2,
        };
        self.take(length, Escape);
    }

    /// The number that is next, as C and its descendants write one, with any suffix.
    pub fn number(&self) -> &'a str {
        let is_hexadecimal = matches!(self.peek_at(1), b'x' | b'X');
        let mut length = 1;
        loop {
            let is_before_digit = self.peek_at(length + 1).is_ascii_digit();
            let goes_on = match self.peek_at(length) {
                b'.' => is_before_digit,
                b'+' | b'-' => is_before_digit && !is_hexadecimal && self.peek_at(length - 1) | 0x20 == b'e',
                byte => byte.is_ascii_alphanumeric() || byte == b'_',
            };
            if !goes_on {
                return self.rest().get(..length).unwrap_or_default();
            }
            length += 1;
        }
    }

    /// Gives a class to the bytes of `range` that have none yet.
    pub fn fill(&mut self, range: Range<usize>, class: Class) {
        for slot in self.classes[range].iter_mut().filter(|slot| **slot == Plain) {
            *slot = class;
        }
    }

    /// Runs a lexer that may come back to its caller. Past the deepest level, the rest stays plain.
    pub fn nested(&mut self, lexer: impl FnOnce(&mut Self)) {
        if self.depth == DEPTH {
            return self.skip(self.code.len());
        }
        self.depth += 1;
        lexer(self);
        self.depth -= 1;
    }

    /// Gives the next `length` bytes to a lexer, as if they were all the code.
    pub fn embed(&mut self, length: usize, lexer: impl FnOnce(&mut Cursor)) {
        let range = self.at..self.code.ceil_char_boundary(self.at + length);
        self.at = range.end;
        let (code, classes) = (&self.code[range.clone()], &mut self.classes[range]);
        let mut inner = Cursor { code, classes, at: 0, depth: self.depth, has_given_up: false };
        inner.nested(|inner| lexer(inner));
        if inner.has_given_up {
            self.give_up();
        }
    }

    /// The same for all that stands before `end`, or for the rest if that never comes.
    pub fn embed_until(&mut self, end: &str, lexer: Lexer) {
        let rest = self.rest();
        self.embed(rest.find(end).unwrap_or(rest.len()), lexer);
    }

    /// Leaves the whole block to a grammar.
    pub fn give_up(&mut self) {
        (self.at, self.has_given_up) = (self.code.len(), true);
    }
}
