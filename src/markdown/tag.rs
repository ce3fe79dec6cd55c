//! Reads one tag, such as `<Tabs label="a" count={3}>`, which may span lines.

use serde_json::Value;

use super::brackets::balanced;
use super::mdx_comment::{self, Comment};
use crate::limits;
use crate::tree::{Prop, PropValue, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Shape {
    Open,
    Close,
    SelfClosing,
}

#[derive(Debug)]
pub(super) struct Tag<'a> {
    pub name: &'a str,
    pub shape: Shape,
    pub props: Vec<Prop>,
    pub start: usize,
    pub end: usize,
}

/// Why some text is not a tag.
#[derive(Debug)]
pub(super) struct Malformed {
    pub at: usize,
    pub expected: &'static str,
    /// How far the reader looked before it gave up.
    pub reached: usize,
}

/// The name after `<` or `</` at the start of `text`, if a tag could start there.
pub(super) fn name_at(text: &str) -> Option<&str> {
    let rest = text.strip_prefix('<')?;
    let rest = rest.strip_prefix('/').unwrap_or(rest);
    let length =
        rest.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"-_.".contains(byte)).count();
    let (name, after) = rest.split_at(length);
    let ends_well = after.starts_with([' ', '\t', '\n', '>', '/']);
    // Only components have dots, as in `Tabs.Item`; `<example.org>` is no tag.
    let starts_well =
        name.starts_with(|c: char| c.is_ascii_uppercase() || (c.is_ascii_lowercase() && !name.contains('.')));
    (starts_well && ends_well).then_some(name)
}

/// Reads tags and props from a file's text.
pub(super) struct Reader<'a> {
    pub text: &'a str,
    pub at: usize,
    pub file: u32,
    /// How many quote marks stand before each further line.
    pub quotes: usize,
}

impl<'a> Reader<'a> {
    /// Reads the tag that starts here.
    pub fn tag(mut self) -> Result<Tag<'a>, Malformed> {
        let start = self.at;
        let name = name_at(self.rest()).ok_or_else(|| self.malformed("a name"))?;
        let is_close = self.rest().starts_with("</");
        self.at += 1 + usize::from(is_close) + name.len();
        let mut props = Vec::new();
        let shape = loop {
            self.skip_space()?;
            if self.eat(">") {
                break if is_close { Shape::Close } else { Shape::Open };
            } else if is_close {
                return Err(self.malformed("`>`"));
            } else if self.eat("/>") {
                break Shape::SelfClosing;
            }
            props.extend(self.prop()?);
        };
        Ok(Tag { name, shape, props, start, end: self.at })
    }

    pub fn rest(&self) -> &'a str {
        &self.text[self.at..]
    }

    pub fn eat(&mut self, expected: &str) -> bool {
        let found = self.rest().starts_with(expected);
        self.at += if found { expected.len() } else { 0 };
        found
    }

    pub fn take_while(&mut self, wanted: impl Fn(char) -> bool) -> &'a str {
        let rest = self.rest();
        let taken = &rest[..rest.find(|c| !wanted(c)).unwrap_or(rest.len())];
        self.at += taken.len();
        taken
    }

    fn malformed(&self, expected: &'static str) -> Malformed {
        Malformed { at: self.at, expected, reached: self.at }
    }

    /// Passes spaces and one line end. A blank line ends a tag, as it ends a paragraph.
    fn skip_space(&mut self) -> Result<(), Malformed> {
        let blanks = |c| c == ' ' || c == '\t';
        self.take_while(blanks);
        let unfinished = self.malformed("`>` or `/>`");
        if self.eat("\n") {
            for _ in 0..self.quotes {
                self.take_while(blanks);
                self.eat(">");
            }
            self.take_while(blanks);
        }
        if self.rest().is_empty() || self.rest().starts_with('\n') { Err(unfinished) } else { Ok(()) }
    }

    /// Reads `name`, `name=value`, `{...spread}` or a `{/* comment */}`, which gives nothing.
    fn prop(&mut self) -> Result<Option<Prop>, Malformed> {
        let start = self.at;
        let (name, value) = if self.rest().starts_with('{') {
            if let Comment::Closed(length) = mdx_comment::read(self.rest(), self.quotes) {
                self.at += length;
                return Ok(None);
            }
            let inside = self.braced()?;
            ("...", PropValue::Expression(inside))
        } else {
            let name = self.prop_name()?;
            let after_name = self.at;
            if self.skip_space().is_ok() && self.eat("=") {
                self.skip_space()?;
                (name, self.value('>')?)
            } else {
                self.at = after_name;
                (name, PropValue::Literal(true.into()))
            }
        };
        Ok(Some(Prop { name: name.into(), value, span: Span::new(self.file, start..self.at) }))
    }

    pub fn prop_name(&mut self) -> Result<&'a str, Malformed> {
        if !self.rest().starts_with(|c: char| c.is_alphabetic() || "_:@".contains(c)) {
            return Err(self.malformed("a prop's name, `>` or `/>`"));
        }
        Ok(self.take_while(|c| c.is_alphanumeric() || "_:@-.".contains(c)))
    }

    /// Reads the value after `=`. One without quotes ends at a space or at `closer`.
    pub fn value(&mut self, closer: char) -> Result<PropValue, Malformed> {
        let text = match self.rest().chars().next() {
            Some('{') => return self.braced().map(json5_or_expression),
            Some(quote @ ('"' | '\'')) => {
                let inside = &self.rest()[1..];
                let length = inside.find(quote).unwrap_or(inside.len());
                if length == inside.len() || inside[..length].contains("\n\n") {
                    return Err(Malformed {
                        reached: self.at + length,
                        ..self.malformed("a closing quote for this value")
                    });
                }
                self.at += length + 2;
                self.unquoted(&inside[..length])
            }
            _ => {
                let mut bare =
                    self.take_while(|c| !c.is_whitespace() && c != closer && !"\"'<`“”‘’".contains(c));
                if bare.ends_with('/') && self.rest().starts_with('>') {
                    bare = &bare[..bare.len() - 1];
                    self.at -= 1;
                }
                if bare.is_empty() {
                    return Err(self.malformed("a value in straight quotes or in braces"));
                }
                bare.to_owned()
            }
        };
        Ok(PropValue::Literal(htmlize::unescape_attribute(text).into()))
    }

    fn braced(&mut self) -> Result<String, Malformed> {
        let length = balanced(self.rest()).map_err(|looked| Malformed {
            reached: self.at + looked,
            ..self.malformed("a `}` to close this value")
        })?;
        let inside = self.unquoted(&self.rest()[1..length - 1]);
        self.at += length;
        Ok(inside)
    }

    fn unquoted(&self, text: &str) -> String {
        if self.quotes > 0 && text.contains('\n') {
            crate::tree::dedent(text, self.quotes)
        } else {
            text.to_owned()
        }
    }
}

pub(super) fn json5_or_expression(source: String) -> PropValue {
    let trimmed = source.trim();
    // Both only turn a path into a URL, which the passes do for any path.
    let call = trimmed.trim_end_matches(".default").strip_suffix(')');
    let path = call.and_then(|call| call.strip_prefix("require(").or(call.strip_prefix("useBaseUrl(")));
    if let Some(Ok(Value::String(path))) =
        path.filter(|path| path.starts_with(['"', '\''])).map(json5::from_str)
    {
        return PropValue::Literal(path.into());
    }
    let template = trimmed.strip_prefix('`').and_then(|rest| rest.strip_suffix('`'));
    if let Some(plain) = template.filter(|text| !text.contains(['`', '\\']) && !text.contains("${")) {
        return PropValue::Literal(plain.into());
    }
    match limits::with_stack(|| json5::from_str::<Value>(trimmed)) {
        Ok(value) => PropValue::Literal(value),
        Err(_) => PropValue::Expression(source),
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use super::*;

    fn read(text: &str, quotes: usize) -> Result<Tag<'_>, Malformed> {
        Reader { text, at: 0, file: 0, quotes }.tag()
    }

    fn values(text: &str, quotes: usize) -> Vec<PropValue> {
        read(text, quotes).unwrap().props.into_iter().map(|prop| prop.value).collect()
    }

    #[test]
    fn every_form_of_value_is_read() {
        let found = values(r#"<A open a="x &amp; >" b='"' c=3 d={{k: ['}']}} e={`t`} f={n + 1}/>"#, 0);
        let literals =
            [json!(true), json!("x & >"), json!("\""), json!("3"), json!({"k": ["}"]}), json!("t")];
        assert_eq!(found[..6], literals.map(PropValue::Literal));
        assert_eq!(found[6], PropValue::Expression("n + 1".into()));
    }

    #[test]
    fn quote_marks_do_not_end_a_tag() {
        assert_eq!(values("<A\n> a={[1,\n> 2]}\n> >", 1), [PropValue::Literal(json!([1, 2]))]);
    }

    #[test]
    fn addresses_and_generics_are_not_tags() {
        for text in ["<https://a.org>", "<Ann@a.org>", "<K, V>", "<T: Copy>", "<A a=\"x>\n\n\">", "<A\n\nb>"]
        {
            assert!(read(text, 0).is_err(), "{text}");
        }
    }
}
