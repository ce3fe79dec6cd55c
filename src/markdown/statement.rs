//! The two statements of MDX that mean something here: an import, and a constant with a JSON5 value.

use super::brackets;
use super::tag;
use crate::tree::{PropValue, Statement};

/// Any other statement is JavaScript, which is never run, and gives nothing.
pub(super) fn read(text: &str) -> Vec<Statement> {
    let text = text.trim_end().trim_end_matches(';');
    match text.strip_prefix("import") {
        Some(rest) => imports(rest).unwrap_or_default(),
        None => constant(text).into_iter().collect(),
    }
}

fn is_name(word: &str) -> bool {
    !word.is_empty() && word.chars().all(|c| c.is_alphanumeric() || c == '_')
}

/// `A, { B, C as D } from "file"`.
fn imports(text: &str) -> Option<Vec<Statement>> {
    let (names, quoted) = text.split_once(['"', '\''])?;
    let (names, from) = (names.trim_end().strip_suffix("from")?, quoted.split(['"', '\'']).next()?);
    let (default, listed) = names.split_once('{').unwrap_or((names, ""));
    let mut found = vec![(default.trim().trim_end_matches([',', ' ']), "default")];
    for entry in listed.split([',', '}']) {
        match entry.split_whitespace().collect::<Vec<_>>()[..] {
            [name] => found.push((name, name)),
            [export, "as", name] => found.push((name, export)),
            _ => {}
        }
    }
    let import = |(name, export): (&str, &str)| Statement::Import {
        name: name.into(),
        export: export.into(),
        from: from.into(),
    };
    Some(found.into_iter().filter(|(name, _)| is_name(name)).map(import).collect())
}

fn constant(text: &str) -> Option<Statement> {
    let (head, value) = text.split_once('=')?;
    let ["export", "const" | "let" | "var", name] = head.split_whitespace().collect::<Vec<_>>()[..] else {
        return None;
    };
    // The parser of values recurses, and relies on this check of their depth.
    brackets::balanced(&format!("{{{value}\n}}")).ok()?;
    match tag::json5_or_expression(value.to_owned()) {
        PropValue::Literal(value) if is_name(name) => Some(Statement::Constant { name: name.into(), value }),
        _ => None,
    }
}
