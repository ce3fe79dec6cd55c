//! Our own lexers, for the languages that most code blocks are in.
//!
//! A grammar must compile hundreds of patterns before its first line, on each thread, which takes longer than all
//! the rest of a small site. These need nothing first, and give nearly the same classes.

mod cursor;

mod entities;

mod c;
mod css;
mod diff;
mod json;
mod rust;
mod script;
mod shell;
mod toml;
mod yaml;

mod html;

mod markdown;

#[cfg(test)]
mod tests;

use self::cursor::Lexer;
use self::html::Flavour;
use self::markdown::Markdown;
use super::classes::Class;
use super::textmate::TextMate;

/// Lexers look along the line for each token. Code with a longer one is left to the grammar and its limits.
const LINE_BYTES: usize = 2048;

/// The class of each byte of the code. `None` if it takes the grammar that is named.
pub(super) fn classes(grammar: &str, code: &str) -> Option<Vec<Class>> {
    let lexer = in_place_of(grammar)?;
    if code.len() > LINE_BYTES && code.split('\n').any(|line| line.len() > LINE_BYTES) {
        return None;
    }
    cursor::run(lexer, code)
}

fn in_place_of(grammar: &str) -> Option<Lexer> {
    Some(match grammar {
        "astro" => |cursor| html::lex(cursor, Flavour::Astro),
        "c" | "cpp" => c::lex,
        "css" => css::lex,
        "diff" => diff::lex,
        "html" => |cursor| html::lex(cursor, Flavour::Html),
        "javascript" | "jsx" | "typescript" | "tsx" => script::lex,
        "json" | "jsonc" => json::lex,
        "markdown" => |cursor| Markdown { is_mdx: false, lexer_for }.lex(cursor),
        "mdx" => |cursor| Markdown { is_mdx: true, lexer_for }.lex(cursor),
        "rust" => rust::lex,
        "shellscript" => shell::lex,
        "svelte" => |cursor| html::lex(cursor, Flavour::Svelte),
        "toml" => toml::lex,
        "vue" => |cursor| html::lex(cursor, Flavour::Vue),
        "yaml" => yaml::lex,
        _ => return None,
    })
}

/// For the name on a fence inside markdown. A language that nothing knows stays plain.
fn lexer_for(language: &str) -> Option<Lexer> {
    match TextMate::shared().language(language) {
        Some(grammar) => in_place_of(grammar.id),
        None => Some(|_| {}),
    }
}
