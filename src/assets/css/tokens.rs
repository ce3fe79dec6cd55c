//! A stylesheet's tokens in one list, with their places, and edits at those places.

use std::ops::Range;

use cssparser::{ParseError, Parser, ParserInput, Token};

use crate::limits;

pub(super) struct Piece<'a> {
    pub token: Token<'a>,
    /// For a function or a bracket, up to the end of what closes it.
    pub range: Range<usize>,
    /// How many of the following pieces stand inside it.
    inside: usize,
}

/// Some neighbouring pieces, each followed by those inside it.
#[derive(Clone, Copy)]
pub(super) struct Pieces<'p, 'a>(&'p [Piece<'a>]);

impl<'p, 'a> Iterator for Pieces<'p, 'a> {
    type Item = (&'p Piece<'a>, Pieces<'p, 'a>);

    fn next(&mut self) -> Option<Self::Item> {
        let (first, rest) = self.0.split_first()?;
        let inside;
        (inside, self.0) = rest.split_at(first.inside);
        Some((first, Pieces(inside)))
    }
}

impl Piece<'_> {
    pub fn is_function(&self, name: &str) -> bool {
        matches!(&self.token, Token::Function(found) if found.eq_ignore_ascii_case(name))
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.token, Token::WhiteSpace(_))
    }
}

pub(super) fn with_pieces<T>(css: &str, read: impl FnOnce(Pieces) -> T) -> T {
    let (mut input, mut pieces) = (ParserInput::new(css), Vec::new());
    add_pieces(&mut Parser::new(&mut input), 0, &mut pieces);
    read(Pieces(&pieces))
}

fn add_pieces<'a>(parser: &mut Parser<'a, '_>, depth: usize, pieces: &mut Vec<Piece<'a>>) {
    loop {
        let (start, index) = (parser.position().byte_index(), pieces.len());
        let Ok(token) = parser.next_including_whitespace_and_comments().cloned() else { return };
        if matches!(token, Token::Comment(_)) {
            continue;
        }
        let opens = matches!(
            token,
            Token::Function(_)
                | Token::ParenthesisBlock
                | Token::SquareBracketBlock
                | Token::CurlyBracketBlock
        );
        pieces.push(Piece { token, range: start..start, inside: 0 });
        if opens {
            let _ = parser.parse_nested_block(|inner| {
                if depth < limits::NESTING {
                    limits::with_stack(|| add_pieces(inner, depth + 1, pieces));
                }
                Ok::<_, ParseError<()>>(())
            });
        }
        (pieces[index].range.end, pieces[index].inside) =
            (parser.position().byte_index(), pieces.len() - index - 1);
    }
}

/// A rule or a declaration: what stands before its `;` or its block.
pub(super) struct Statement<'p, 'a> {
    /// It starts with no blank.
    pub head: Vec<(&'p Piece<'a>, Pieces<'p, 'a>)>,
    pub block: Option<Pieces<'p, 'a>>,
    pub range: Range<usize>,
}

impl Statement<'_, '_> {
    /// `import` for an `@import`.
    pub fn at_rule(&self) -> Option<String> {
        let Token::AtKeyword(name) = &self.head.first()?.0.token else { return None };
        Some(name.to_ascii_lowercase())
    }
}

pub(super) fn statements<'p, 'a>(mut pieces: Pieces<'p, 'a>) -> impl Iterator<Item = Statement<'p, 'a>> {
    std::iter::from_fn(move || {
        let mut next = Some(pieces.find(|(piece, _)| !piece.is_blank())?);
        let mut statement = Statement { head: Vec::new(), block: None, range: next?.0.range.clone() };
        while let Some((piece, inside)) = next {
            statement.range.end = piece.range.end;
            match piece.token {
                Token::Semicolon => break,
                Token::CurlyBracketBlock => return Some(Statement { block: Some(inside), ..statement }),
                _ => statement.head.push((piece, inside)),
            }
            next = pieces.next();
        }
        Some(statement)
    })
}

/// Ranges of a text in order, and what replaces each.
pub(super) type Edits = Vec<(Range<usize>, String)>;

pub(super) fn edited(text: &str, edits: Edits) -> String {
    let (mut out, mut done) = (String::with_capacity(text.len()), 0);
    for (range, replacement) in edits {
        if range.start >= done {
            out.extend([&text[done..range.start], &replacement]);
            done = range.end;
        }
    }
    out + &text[done..]
}
