//! Keeps a stylesheet to its own component: by an attribute for a template, by class names for a CSS module.
//!
//! In both, `:global(...)` leaves a part of a selector as it is.

use cssparser::Token;

use super::tokens::{Edits, Piece, Pieces, edited, statements, with_pieces};

/// The at-rules whose blocks hold style rules.
const GROUPS: [&str; 6] = ["container", "layer", "media", "scope", "starting-style", "supports"];
/// The pseudo-elements that may be written with one colon.
const OLD_PSEUDO_ELEMENTS: [&str; 4] = ["after", "before", "first-letter", "first-line"];

type Selector<'s, 'p, 'a> = &'s [(&'p Piece<'a>, Pieces<'p, 'a>)];

/// The last element of each selector that is not global must now have this attribute. What lies around that element may be anything.
pub(super) fn scoped(css: &str, attribute: &str) -> String {
    rewritten(css, &|selector, edits| {
        let is_combinator =
            |piece: &Piece| piece.is_blank() || matches!(piece.token, Token::Delim('>' | '+' | '~'));
        let is_own = |element: &Selector| match element {
            [] => false,
            [_, (second, _), ..] => !second.is_function("global"),
            _ => true,
        };
        if let Some(element @ [.., (last, _)]) = selector.rsplit(|(piece, _)| is_combinator(piece)).find(is_own)
            // The rule around it has been scoped.
            && !element.iter().any(|(piece, _)| piece.token == Token::Delim('&'))
        {
            let pseudo_element = element.windows(2).find(|pair| starts_pseudo_element(pair[0].0, pair[1].0));
            let at = pseudo_element.map_or(last.range.end, |pair| pair[0].0.range.start);
            edits.push((at..at, format!("[{attribute}]")));
        }
        unwrap_globals(selector, css, edits);
    })
}

pub(super) fn with_class_suffix(css: &str, suffix: &str) -> String {
    rewritten(css, &|selector, edits| add_suffixes(selector, css, suffix, edits))
}

fn rewritten(css: &str, change: &dyn Fn(Selector, &mut Edits)) -> String {
    let mut edits = Edits::new();
    with_pieces(css, |pieces| visit_selectors(pieces, change, &mut edits));
    edits.sort_by_key(|(range, _)| (range.start, range.end));
    edited(css, edits)
}

fn visit_selectors(pieces: Pieces, change: &dyn Fn(Selector, &mut Edits), edits: &mut Edits) {
    for statement in statements(pieces) {
        let (Some(block), Some((first, _))) = (statement.block, statement.head.first()) else { continue };
        let is_custom_property = matches!(&first.token, Token::Ident(name) if name.starts_with("--"));
        match statement.at_rule() {
            Some(name) if GROUPS.contains(&name.as_str()) => {}
            None if !is_custom_property => statement
                .head
                .split(|(piece, _)| piece.token == Token::Comma)
                .for_each(|selector| change(selector, edits)),
            _ => continue,
        }
        visit_selectors(block, change, edits);
    }
}

fn starts_pseudo_element(piece: &Piece, next: &Piece) -> bool {
    let is_old = matches!(&next.token, Token::Ident(name) if OLD_PSEUDO_ELEMENTS.contains(&&*name.to_ascii_lowercase()));
    piece.token == Token::Colon && (next.token == Token::Colon || is_old)
}

fn unwrap_globals(selector: Selector, css: &str, edits: &mut Edits) {
    for pair in
        selector.windows(2).filter(|pair| pair[0].0.token == Token::Colon && pair[1].0.is_function("global"))
    {
        let argument = css[pair[1].0.range.clone()]
            .split_once('(')
            .map_or("", |(_, rest)| rest.strip_suffix(')').unwrap_or(rest));
        edits.push((pair[0].0.range.start..pair[1].0.range.end, argument.to_owned()));
    }
}

fn add_suffixes(selector: Selector, css: &str, suffix: &str, edits: &mut Edits) {
    unwrap_globals(selector, css, edits);
    for pair in selector.windows(2) {
        let ((before, _), (piece, inside)) = (pair[0], pair[1]);
        match (&before.token, &piece.token) {
            (Token::Delim('.'), Token::Ident(_)) => {
                edits.push((piece.range.end..piece.range.end, suffix.to_owned()))
            }
            // Without brackets it holds for the rest of the selector.
            (Token::Colon, Token::Ident(name)) if &**name == "global" => {
                return edits.push((before.range.start..piece.range.end, String::new()));
            }
            (_, Token::Function(_)) if !piece.is_function("global") => {
                add_suffixes(&inside.collect::<Vec<_>>(), css, suffix, edits)
            }
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// In `expected`, `§` stands for what is added.
    fn check(change: impl Fn(&str) -> String, added: &str, expected: &str) {
        let css = expected.replace('§', "");
        assert_eq!(change(&css), expected.replace('§', added));
    }

    #[test]
    fn the_last_element_of_each_selector_is_scoped() {
        for expected in [
            "a§, .b > c:hover§ , d§::before, e§:after, §::selection {}",
            "[title='a, b']§, :is(a, b)§{ content: '{' }",
            "@media (a) { a§ { b: c; &:hover { d: e } f§ { g: h } } }",
            "@keyframes a { from { b: c } } @font-face { a: b } a§ { --b: { c: d } }",
            "/* a { */ b/* c */.d§ {",
        ] {
            check(|css| scoped(css, "s"), "[s]", expected);
        }
        assert_eq!(scoped(":global(.a) b, c :global(d > e) {}", "s"), ".a b[s], c[s] d > e {}");
        assert_eq!(scoped(".dark p:global(.a) {}", "s"), ".dark p.a[s] {}");
        assert_eq!(scoped(":global(a) > :global(b), c { & :global(d) {} }", "s"), "a > b, c[s] { & d {} }");
    }

    #[test]
    fn a_modules_classes_are_renamed_unless_they_are_global() {
        let change = |css: &str| with_class_suffix(css, "_1");
        check(change, "_1", ".a§.b§ > c:not(.d§), [e='.f'] { g: 1.5em; .h§ { i: url(j.png) } }");
        assert_eq!(change(":global(.a) .b, .c :global .d {}"), ".a .b_1, .c_1  .d {}");
    }
}
