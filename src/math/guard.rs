//! Keeps formulas that would exhaust the stack or the memory away from KaTeX.

use crate::limits;

/// Address space only: pages of a stack that are never touched cost nothing.
pub(super) const MOST_STACK: usize = 256 << 20;

pub(super) fn check(tex: &str) -> Result<(), &'static str> {
    if tex.len() > limits::FORMULA_BYTES {
        Err("it is larger than 64 KB")
    } else if tex.len() > limits::NESTING && depth(tex) > limits::NESTING {
        Err("it is nested more than 200 levels deep")
    } else if ["\\href", "\\url", "\\includegraphics", "\\html"].iter().any(|command| tex.contains(command)) {
        // KaTeX would print the command's name in red, and drop its text.
        Err("a formula may not hold links, images or HTML")
    } else {
        Ok(())
    }
}

/// The names of the commands, and each other character, in order.
pub(super) fn tokens(tex: &str) -> impl Iterator<Item = &str> {
    let mut rest = tex;
    std::iter::from_fn(move || {
        let mut characters = rest.chars();
        let length = match characters.next()? {
            '\\' => {
                1 + rest[1..]
                    .bytes()
                    .take_while(u8::is_ascii_alphabetic)
                    .count()
                    .max(characters.next().map_or(0, char::len_utf8))
            }
            other => other.len_utf8(),
        };
        let token;
        (token, rest) = rest.split_at(length);
        Some(token)
    })
}

fn depth(tex: &str) -> usize {
    let (mut outer, mut depth, mut deepest) = (Vec::new(), 0, 0);
    for token in tokens(tex) {
        match token {
            "{" | "\\left" | "\\begin" | "\\begingroup" | "\\bgroup" => {
                outer.push(depth);
                depth += 1;
            }
            "}" | "\\right" | "\\end" | "\\endgroup" | "\\egroup" => depth = outer.pop().unwrap_or(0),
            "&" | "\\\\" => depth = outer.last().map_or(0, |around| around + 1),
            // These take the rest of their group as their argument.
            "\\color" | "\\rm" | "\\bf" | "\\it" | "\\sf" | "\\tt" | "\\cal" | "\\tiny" | "\\small"
            | "\\large" | "\\Large" | "\\huge" => depth += 1,
            _ if token.ends_with("style") => depth += 1,
            _ => {}
        }
        deepest = deepest.max(depth);
    }
    deepest
}
