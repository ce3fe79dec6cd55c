//! MkDocs, with the extensions that Material for MkDocs sites use.

use super::{Block, call, include, is_number, leaf, lines};
use crate::markdown::attribute_list;
use crate::markdown::directive::{self, Fold};
use crate::tree::{Form, NodeId, Prop, Span, Tree};

const SCISSORS: &str = "--8<--";

pub(super) fn block(rest: &str, line: &str, span: Span) -> Option<Block> {
    let line = line.trim_end();
    if let Some(target) = snippet(line) {
        return leaf(include(&target, span), line);
    }
    if line == "[TOC]" {
        return leaf(call("Toc", Vec::new()), line);
    }
    if let Some(spec) = line.strip_prefix("///").map(|rest| rest.trim_start_matches('/').trim_start()) {
        let (kind, title) =
            spec.split_once('|').map_or((spec, None), |(kind, title)| (kind.trim(), Some(title.trim())));
        let titled = |name, prop| {
            call(name, title.map(|title| Prop::literal(prop, title, span)).into_iter().collect())
        };
        return Some(Block::Fenced(match directive::name_at(kind).filter(|name| *name == kind)? {
            "tab" => titled("Tab", "label"),
            "details" => titled("Details", "title"),
            "caption" | "html" | "define" => call("Fragment", Vec::new()),
            kind => directive::foreign_admonition(kind, title, None, span),
        }));
    }
    if line == SCISSORS {
        let (list, _) = rest[SCISSORS.len()..].split_once(SCISSORS)?;
        let paths = list.lines().map(str::trim).filter(|path| !path.is_empty() && !path.starts_with(';'));
        let nodes = paths.map(|path| include(&snippet_target(path), span).into()).collect();
        return Some(Block::Leaves { nodes, length: list.len() + 2 * SCISSORS.len() });
    }
    if let Some(label) = line.strip_prefix("===").and_then(|rest| quoted(rest.trim_start_matches(['+', '!'])))
    {
        return Some(Block::Indented(call("Tab", vec![Prop::literal("label", label, span)])));
    }
    let signs = [("!!!", None), ("???+", Some(Fold::Open)), ("???", Some(Fold::Closed))];
    let (rest, fold) =
        signs.into_iter().find_map(|(sign, fold)| Some((line.strip_prefix(sign)?.trim_start(), fold)))?;
    let (words, title) = rest.split_at(rest.find(['"', '\'']).unwrap_or(rest.len()));
    let kind = directive::name_at(words).or(quoted(title).map(|_| "note"))?;
    // Words without quotes are classes to MkDocs, but their author nearly always meant a title.
    let unquoted = rest
        .get(kind.len()..)
        .map(|after| after.trim_start_matches([':', ' ']))
        .filter(|after| !matches!(*after, "inline" | "inline end"));
    Some(Block::Indented(directive::foreign_admonition(kind, quoted(title).or(unquoted), fold, span)))
}

fn quoted(text: &str) -> Option<&str> {
    ['"', '\''].into_iter().find_map(|quote| text.trim().strip_prefix(quote)?.strip_suffix(quote))
}

/// The include that `--8<-- "path"` asks for.
pub(super) fn snippet(line: &str) -> Option<String> {
    quoted(line.strip_prefix(SCISSORS)?).map(snippet_target)
}

/// Reads `path`, `path:3:9` or `path:section`, which count from the folder of `mkdocs.yml`.
fn snippet_target(spec: &str) -> String {
    let mut parts = spec.split(':');
    let path = format!("@/{}", parts.next().unwrap_or_default());
    match (parts.next(), parts.next().unwrap_or_default()) {
        (None, _) => path,
        (Some(first), last) if is_number(first) => lines(&path, first, last),
        (Some(section), _) => format!("{path}#{section}"),
    }
}

/// Punctuation goes, and each run of spaces and hyphens becomes one hyphen.
pub(super) fn anchor(heading: &str) -> String {
    let kept = heading.replace(|c: char| !c.is_alphanumeric() && !"_- ".contains(c), "");
    kept.split([' ', '-']).filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-")
}

pub(super) fn lower(tree: &mut Tree, top: NodeId) {
    let is_tab = |tree: &Tree, id| {
        tree.component(id).is_some_and(|tab| tab.name == "Tab" && tab.form == Form::Dialect)
    };
    for id in tree.descendants(top).collect::<Vec<_>>() {
        if is_tab(tree, id) {
            let is_group = |before: &NodeId| {
                tree.component(*before).is_some_and(|tabs| tabs.name == "Tabs" && tabs.form == Form::Dialect)
            };
            let starts_anew = tree.source_of(id).starts_with("===!");
            let group = tree.previous_sibling(id).filter(|before| is_group(before) && !starts_anew);
            let tabs =
                group.unwrap_or_else(|| tree.create_before(id, call("Tabs", Vec::new()), tree.span(id)));
            tree.extend_span(tabs, tree.span(id));
            tree.move_into(tabs, id);
        } else if tree.as_text(id).is_some_and(|text| text.starts_with('{')) {
            attribute_list::take_leading(tree, id);
        } else if tree.is(id, "p")
            && tree
                .last_child(id)
                .and_then(|last| tree.as_text(last))
                .is_some_and(|text| text.contains("\n{"))
        {
            attribute_list::take_trailing(tree, id);
        }
    }
}
