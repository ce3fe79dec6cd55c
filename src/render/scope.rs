//! Marks the tags that a scoped component's template writes, so that its stylesheet can tell them from its children's.

use minijinja::machinery::{Token, tokenize};

use crate::tree::names;

#[derive(Clone, Copy, PartialEq)]
enum Within {
    Text,
    Tag,
    Quotes(char),
    /// A comment, a script or a style, up to this text.
    Raw(&'static str),
}

/// The offset at which each opening tag ends. A tag may have expressions and statements anywhere in it.
pub(super) fn tag_ends(template: &str) -> Vec<usize> {
    let (mut ends, mut within, mut after_tag) = (Vec::new(), Within::Text, Within::Text);
    for (token, _) in tokenize(template, false, Default::default()).map_while(Result::ok) {
        let Token::TemplateData(text) = token else { continue };
        let Some(start) = (text.as_ptr() as usize).checked_sub(template.as_ptr() as usize) else { continue };
        for (at, sign) in text.char_indices() {
            let rest = template.get(start + at..).unwrap_or_default();
            within = match (within, sign) {
                (Within::Text, '<') if rest.starts_with("<!--") => Within::Raw("-->"),
                (Within::Text, '<')
                    if rest[1..].starts_with(char::is_alphabetic) || rest[1..].starts_with("{{") =>
                {
                    let name = rest[1..]
                        .split(|c: char| !c.is_alphanumeric() && c != '-')
                        .next()
                        .unwrap_or_default();
                    after_tag = if names::is_raw_text(name) { Within::Raw("</s") } else { Within::Text };
                    Within::Tag
                }
                (Within::Tag, '"' | '\'') => Within::Quotes(sign),
                (Within::Quotes(quote), _) if sign == quote => Within::Tag,
                (Within::Tag, '>') => {
                    ends.push(start + at - usize::from(text[..at].ends_with('/')));
                    after_tag
                }
                (Within::Raw(end), _) if rest.starts_with(end) => Within::Text,
                _ => within,
            };
        }
    }
    ends
}

#[cfg(test)]
mod tests {
    #[test]
    fn only_opening_tags_are_marked() {
        for expected in [
            "<a href=\"{{ a > b }}>\"|>x</a> 1 < 2 > 0<br|/><img src='a' |/>",
            "<h{{ n }}{{ attrs }}|>{{ '<b>' }}{# <i> #}</h{{ n }}><{{ tag }} {% if a %}hidden{% endif -%} |>",
            "<!-- <a> --><script|>if (a <b && c> d) {}</script><p|>",
        ] {
            let mut marked = expected.replace('|', "");
            super::tag_ends(&marked).into_iter().rev().for_each(|at| marked.insert(at, '|'));
            assert_eq!(marked, expected);
        }
    }
}
