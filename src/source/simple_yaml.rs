//! The YAML of most front matter, which the full parser takes many times as long to read: nested keys, and lists
//! of scalars that fit on a line. Anything else is declined, and a test holds the rest against that parser.

use std::ops::Range;

use serde_json::{Map, Value};

use super::places::Places;

/// This bounds the recursion.
const DEEPEST_INDENT: usize = 32;
const MOST_BYTES: usize = 16 << 10;

/// `None` if the text is left to the full parser.
pub(super) fn parse(text: &str) -> Option<(Value, Places)> {
    let is_odd = |c: char| {
        (c.is_control() && c != '\n')
            || matches!(c, '\u{2028}' | '\u{2029}' | '\u{feff}' | '\u{fffe}' | '\u{ffff}')
    };
    if text.len() > MOST_BYTES || !text.ends_with('\n') || text.contains(is_odd) {
        return None;
    }
    let (mut reader, mut places) = (Reader { text, at: 0 }, Places::default());
    let value = reader.map(0, &mut places)?;
    reader.next_line().is_none().then_some((value, places))
}

struct Reader<'a> {
    text: &'a str,
    /// The start of the next line.
    at: usize,
}

struct Line<'a> {
    indent: usize,
    /// Where the content starts in the text.
    start: usize,
    content: &'a str,
    /// The start of the line after it.
    end: usize,
}

struct Scalar {
    value: Value,
    range: Range<usize>,
}

impl<'a> Reader<'a> {
    /// The next line that is neither blank nor a comment. It is not taken.
    fn next_line(&self) -> Option<Line<'a>> {
        let mut at = self.at;
        for line in self.text[at..].split_inclusive('\n') {
            let (content, end) = (line.trim_ascii(), at + line.len());
            if !content.is_empty() && !content.starts_with('#') {
                let indent = line.len() - line.trim_ascii_start().len();
                return Some(Line { indent, start: at + indent, content, end });
            }
            at = end;
        }
        None
    }

    fn map(&mut self, indent: usize, places: &mut Places) -> Option<Value> {
        let mut map = Map::new();
        while let Some(line) = self.next_line().filter(|line| line.indent >= indent) {
            let (key, rest) = line.content.split_once(':')?;
            let is_key = key.len() < 100
                && key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'-')
                && key.starts_with(char::is_alphabetic)
                && !is_keyword(key);
            if line.indent > indent || !is_key || map.contains_key(key) {
                return None;
            }
            self.at = line.end;
            let key_range = line.start..line.start + key.len();
            let value = if rest.is_empty() {
                self.below(key, key_range, indent, places)?
            } else {
                let typed = rest.strip_prefix(' ')?.trim_ascii_start();
                beside(key, key_range, typed, line.start + line.content.len() - typed.len(), places)?
            };
            map.insert(key.to_owned(), value);
        }
        (!map.is_empty()).then_some(Value::Object(map))
    }

    /// The value on the lines under a key that stands at `indent`.
    fn below(
        &mut self,
        key: &str,
        key_range: Range<usize>,
        indent: usize,
        places: &mut Places,
    ) -> Option<Value> {
        if indent >= DEEPEST_INDENT {
            return None;
        }
        let first = self.next_line()?;
        let is_list = first.content.starts_with("- ");
        let start = match first.indent.checked_sub(indent)? {
            0 if is_list => first.start + "- ".len(),
            0 => return None,
            _ => first.start,
        };
        places.visit(key, key_range, start..start, |places| {
            if is_list { self.list(first.indent, places) } else { self.map(first.indent, places) }
        })
    }

    fn list(&mut self, indent: usize, places: &mut Places) -> Option<Value> {
        let mut items = Vec::new();
        while let Some(line) = self.next_line().filter(|line| line.indent == indent)
            && let Some(typed) = line.content.strip_prefix("- ")
        {
            self.at = line.end;
            items.push(scalar(typed, line.start + "- ".len())?);
        }
        Some(list_of(items, places))
    }
}

/// The value that is `typed` after its key, from `start` on.
fn beside(
    key: &str,
    key_range: Range<usize>,
    typed: &str,
    start: usize,
    places: &mut Places,
) -> Option<Value> {
    let Some(inside) = typed.strip_prefix('[') else {
        let Scalar { value, range } = scalar(typed, start)?;
        return Some(places.visit(key, key_range, range, |_| value));
    };
    let (inside, mut items, mut at) = (inside.strip_suffix(']')?, Vec::new(), start + 1);
    if inside.contains(['[', ']', '{', '}', ':']) {
        return None;
    }
    for item in inside.split_terminator(',') {
        items.push(scalar(item.trim_ascii(), at + item.len() - item.trim_ascii_start().len())?);
        at += item.len() + 1;
    }
    Some(places.visit(key, key_range, start..start + 1, |places| list_of(items, places)))
}

fn list_of(items: Vec<Scalar>, places: &mut Places) -> Value {
    let visit = |(index, Scalar { value, range }): (usize, Scalar)| {
        places.visit(&index.to_string(), range.clone(), range, |_| value)
    };
    items.into_iter().enumerate().map(visit).collect()
}

fn scalar(typed: &str, start: usize) -> Option<Scalar> {
    let value = match *typed.as_bytes().first()? {
        quote @ (b'"' | b'\'') => {
            let inside = typed[1..].strip_suffix(char::from(quote))?;
            (!inside.contains([char::from(quote), '\\'])).then_some(inside)?.into()
        }
        _ if typed == "true" || typed == "false" => (typed == "true").into(),
        b'1'..=b'9' if let Ok(number) = typed.parse::<u32>() => number.into(),
        _ if is_plain_text(typed) => typed.into(),
        _ => return None,
    };
    Some(Scalar { value, range: start..start + typed.len() })
}

fn is_keyword(text: &str) -> bool {
    ["true", "false", "null", "inf", "infinity", "nan"].iter().any(|word| text.eq_ignore_ascii_case(word))
}

/// Whether YAML reads this as the very same text.
fn is_plain_text(text: &str) -> bool {
    let is_date = matches!(text.as_bytes(), [b'1' | b'2', _, _, b'0'..=b'9', b'-', _, _, b'-', ..]);
    (text.starts_with(|c: char| c.is_alphabetic() || c == '/') || is_date)
        && !is_keyword(text)
        && !text.ends_with(|c: char| c == ':' || c.is_whitespace())
        && !text.contains(": ")
        && !text.contains(" #")
}
