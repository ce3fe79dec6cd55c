//! Finds the URLs in a stylesheet.

use std::ops::Range;

use cssparser::Token;

use super::tokens::{Piece, Pieces, Statement, statements, with_pieces};

pub(super) struct Reference {
    pub url: String,
    /// The whole `url()`, or the string.
    pub range: Range<usize>,
    pub import: Option<Import>,
}

pub(super) struct Import {
    pub rule: Range<usize>,
    /// Such as `@media print`, from the outermost.
    pub conditions: Vec<String>,
}

#[derive(Default)]
pub(super) struct Found {
    pub references: Vec<Reference>,
    /// Each `@layer a, b;` at the top.
    pub layer_orders: Vec<Range<usize>>,
}

/// Saves parsing the stylesheets whose every URL holds its own data, as those of the built-in themes do.
pub(super) fn may_be_in(css: &[u8]) -> bool {
    let ends_with =
        |at: usize, word: &[u8]| at >= word.len() && css[at - word.len()..at].eq_ignore_ascii_case(word);
    let starts_with =
        |at: usize, word: &[u8]| css[at..].get(..word.len()).is_some_and(|it| it.eq_ignore_ascii_case(word));
    memchr::memchr2_iter(b'(', b'@', css).any(|at| match css[at] {
        b'@' => starts_with(at, b"@import"),
        _ => ends_with(at, b"image-set") || (ends_with(at, b"url") && !starts_with(at, b"(\"data:")),
    })
}

pub(super) fn find(css: &str) -> Found {
    let mut found = Found::default();
    with_pieces(css, |pieces| {
        for statement in statements(pieces) {
            match statement.at_rule().as_deref() {
                Some("import") => found.references.extend(import(&statement, css)),
                Some("layer") if statement.block.is_none() => found.layer_orders.push(statement.range),
                _ => statement
                    .block
                    .into_iter()
                    .for_each(|block| add_urls(block, false, &mut found.references)),
            }
        }
    });
    found
}

fn url_of(piece: &Piece, mut inside: Pieces, takes_strings: bool) -> Option<String> {
    match &piece.token {
        Token::UnquotedUrl(url) => Some(url.to_string()),
        Token::QuotedString(url) if takes_strings => Some(url.to_string()),
        _ if piece.is_function("url") => inside.find_map(|(piece, inside)| url_of(piece, inside, true)),
        _ => None,
    }
}

fn add_urls(pieces: Pieces, takes_strings: bool, found: &mut Vec<Reference>) {
    for (piece, inside) in pieces {
        match url_of(piece, inside, takes_strings) {
            Some(url) => found.push(Reference { url, range: piece.range.clone(), import: None }),
            None => add_urls(
                inside,
                piece.is_function("image-set") || piece.is_function("-webkit-image-set"),
                found,
            ),
        }
    }
}

fn import(statement: &Statement, css: &str) -> Option<Reference> {
    let mut parts = statement.head.iter().skip(1).filter(|(piece, _)| !piece.is_blank());
    let (first, inside) = parts.next()?;
    let mut conditions = Vec::new();
    for (piece, _) in parts {
        let text = &css[piece.range.clone()];
        let argument = text.split_once('(').map_or("", |(_, rest)| rest.strip_suffix(')').unwrap_or(rest));
        if piece.is_function("layer") || text.eq_ignore_ascii_case("layer") {
            conditions.push(format!("@layer {argument}"));
        } else if piece.is_function("supports") {
            conditions.insert(0, format!("@supports ({argument})"));
        } else {
            conditions.insert(
                0,
                format!("@media {}", css[piece.range.start..statement.range.end].trim_end_matches(';')),
            );
            break;
        }
    }
    let import = Some(Import { rule: statement.range.clone(), conditions });
    Some(Reference { url: url_of(first, *inside, true)?, range: first.range.clone(), import })
}
