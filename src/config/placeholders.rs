//! The parts of a permalink's pattern.

pub(super) const NAMES: [&str; 11] =
    ["year", "month", "day", "slug", "title", "filename", "name", "section", "categories", "path", "dated"];

#[derive(Debug, PartialEq)]
pub(crate) enum Piece<'a> {
    Text(&'a str),
    /// Like `:year`. It may be none of ours.
    Named(&'a str),
    /// The inside of `:{ }`: a key of the front matter, or a format of the date that starts with `%`.
    Braced(&'a str),
}

pub(crate) fn pieces(pattern: &str) -> Vec<Piece<'_>> {
    let (mut pieces, mut rest) = (Vec::new(), pattern);
    while let Some((before, after)) = rest.split_once(':') {
        pieces.push(Piece::Text(before));
        if let Some((inside, after)) = after.strip_prefix('{').and_then(|open| open.split_once('}')) {
            pieces.push(Piece::Braced(inside));
            rest = after;
        } else {
            let name;
            (name, rest) = after.split_at(after.find(|c: char| !c.is_alphabetic()).unwrap_or(after.len()));
            pieces.push(Piece::Named(name));
        }
    }
    pieces.push(Piece::Text(rest));
    pieces
}
