//! One spelling of HTML, so that it can be compared as text.

use html5gum::{DefaultEmitter, Token, Tokenizer};

fn escaped(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;")
}

fn tokens(html: &str) -> impl Iterator<Item = Token> {
    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    Tokenizer::new_with_emitter(html, emitter).flatten()
}

/// Sorted attributes, and one way of escaping.
pub fn canonical(html: &str) -> String {
    let spell = |token| match token {
        Token::StartTag(tag) => {
            let mut attributes: Vec<_> = tag
                .attributes
                .iter()
                .map(|(name, value)| (escaped(name), escaped(value).replace('"', "&quot;")))
                .collect();
            attributes.sort();
            let written: String =
                attributes.iter().map(|(name, value)| format!(" {name}=\"{value}\"")).collect();
            format!("<{}{written}>", escaped(&tag.name))
        }
        Token::EndTag(tag) => format!("</{}>", escaped(&tag.name)),
        Token::String(text) => escaped(&text),
        Token::Comment(text) => format!("<!--{}-->", String::from_utf8_lossy(&text)),
        _ => String::new(),
    };
    tokens(html).map(spell).collect()
}

/// The text alone, without any white space.
pub fn visible(html: &str) -> String {
    let text = tokens(html).filter_map(|token| {
        if let Token::String(text) = token { Some(String::from_utf8_lossy(&text).into_owned()) } else { None }
    });
    text.collect::<String>().split_whitespace().collect()
}

/// Single spaces, and none next to a tag.
pub fn tight(text: &str) -> String {
    let spaced = text.split_whitespace().collect::<Vec<_>>().join(" ");
    spaced.replace(" <", "<").replace("< ", "<").replace(" >", ">").replace("> ", ">")
}
