//! Finds what a stylesheet opens and never closes. A browser reads all that follows as a part of it.

use cssparser::{ParseError, Parser, ParserInput, Token};

use crate::limits;

pub(super) struct Unclosed {
    pub at: usize,
    pub opener: &'static str,
    pub closer: &'static str,
}

/// The brackets and the comment that are open at the end of `css`, from the innermost.
pub(super) fn find(css: &str) -> Vec<Unclosed> {
    let mut open = Vec::new();
    add_open(&mut Parser::new(&mut ParserInput::new(css)), 0, &mut open);
    open
}

fn add_open(parser: &mut Parser, depth: usize, open: &mut Vec<Unclosed>) {
    loop {
        let start = parser.position();
        let (opener, closer) = match parser.next_including_whitespace_and_comments() {
            Ok(Token::CurlyBracketBlock) => ("{", "}"),
            Ok(Token::SquareBracketBlock) => ("[", "]"),
            Ok(Token::ParenthesisBlock | Token::Function(_)) => ("(", ")"),
            Ok(Token::Comment(_)) => ("/*", "*/"),
            Ok(_) => continue,
            Err(_) => return,
        };
        let is_closed = match opener {
            "/*" => parser.slice_from(start)[opener.len()..].ends_with(closer),
            _ => passes_closer(parser, depth, open),
        };
        if !is_closed {
            open.push(Unclosed { at: start.byte_index(), opener, closer });
        }
    }
}

/// Reads the block that has just been opened, and tells whether anything but the end of the file ends it.
fn passes_closer(parser: &mut Parser, depth: usize, open: &mut Vec<Unclosed>) -> bool {
    let inner_end = parser.parse_nested_block(|inner| {
        if depth < limits::NESTING {
            limits::with_stack(|| add_open(inner, depth + 1, open));
        }
        Ok::<_, ParseError<()>>(inner.position())
    });
    inner_end.ok() != Some(parser.position())
}

#[cfg(test)]
mod tests {
    fn open(css: &str) -> Vec<(usize, &'static str)> {
        super::find(css).iter().map(|open| (open.at, open.opener)).collect()
    }

    #[test]
    fn only_what_reaches_the_end_is_open() {
        assert_eq!(open("a { content: '{' } /* { */ b { c: url({) }"), []);
        assert_eq!(open("a { b: c\nd { e: f }"), [(2, "{")]);
        assert_eq!(open("a { b: rgb(1 /*/"), [(13, "/*"), (7, "("), (2, "{")]);
    }
}
