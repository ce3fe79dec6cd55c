//! MkDocs, with the extensions that Material for MkDocs sites use.

use super::block::{Block, call, include, is_number, leaf, lines};
use crate::markdown::attribute_list;
use crate::markdown::directive::{self, Fold};
use crate::markdown::marker::Marker;
use crate::tree::{CodeBlock, Component, Form, Kind, NodeId, Prop, Span, Statement, Tree, plain};

/// `*[HTML]: Hypertext Markup Language`
pub(super) fn abbreviation(_: &str, line: &str, _: Span) -> Option<Block> {
    let (word, meaning) = line.strip_prefix("*[")?.split_once(']')?;
    let meaning = meaning.trim_start().strip_prefix(':')?.trim();
    let statement = Statement::Abbreviation { word: word.trim().to_owned(), meaning: meaning.to_owned() };
    Some(Block::Declared(Marker::Statements(vec![statement])))
}

/// `::: module.Name`, and the indented options below it.
pub(super) fn api_block(rest: &str, line: &str, span: Span) -> Option<Block> {
    let name = line.strip_prefix("::: ")?.trim();
    if !name.chars().all(|c| c.is_alphanumeric() || "_.".contains(c)) {
        return None;
    }
    let mut lines = rest.split_inclusive('\n');
    let first = lines.next()?.len();
    let options: usize =
        lines.take_while(|line| line.starts_with([' ', '\t']) && !line.trim().is_empty()).map(str::len).sum();
    let node = call("ApiReference", vec![Prop::literal("title", name, span)]);
    Some(Block::Leaves { nodes: vec![node.into()], length: rest[..first + options].trim_end().len() })
}

/// Takes `#!python` off code in a line. A script's own first line names a path, and stays.
pub(super) fn drop_languages(tree: &mut Tree, top: NodeId) {
    let spans = tree.descendants(top).filter(|&id| tree.is(id, "code"));
    for id in spans.filter_map(|id| tree.first_child(id)).collect::<Vec<_>>() {
        let parts = tree.as_text(id).and_then(|text| text.strip_prefix("#!")?.split_once(' '));
        if let Some((_, code)) =
            parts.filter(|(language, _)| language.chars().all(|c| c.is_alphanumeric() || "+#-".contains(c)))
        {
            *tree.kind_mut(id) = Kind::text(code);
        }
    }
}

/// What follows `--8<--`, which may have any number of hyphens.
fn after_scissors(line: &str) -> Option<&str> {
    let rest = line.strip_prefix('-')?.trim_start_matches('-').strip_prefix("8<-")?;
    Some(rest.trim_start_matches('-'))
}

pub(super) fn snippets(rest: &str, line: &str, span: Span) -> Option<Block> {
    if let Some(target) = snippet(line) {
        return leaf(include(&target, span), line);
    }
    after_scissors(line).filter(|after| after.is_empty())?;
    let (list, _) = rest[line.len()..].split_once(line)?;
    let paths = list.lines().map(str::trim).filter(|path| !path.is_empty() && !path.starts_with(';'));
    let nodes = paths.map(|path| include(&snippet_target(path), span).into()).collect();
    Some(Block::Leaves { nodes, length: list.len() + 2 * line.len() })
}

/// Drops what markdown-exec would not show of a block that it runs: all of it, unless it has the option `source`.
/// Says whether it is such a block.
pub(crate) fn hide_executed(block: &mut CodeBlock) -> bool {
    let option = |name: &str| {
        let value =
            block.fence.meta.split_whitespace().find_map(|it| it.strip_prefix(name)?.strip_prefix('='))?;
        Some(value.trim_matches(['"', '\'']).to_lowercase())
    };
    if option("exec").is_none_or(|value| matches!(value.as_str(), "" | "no" | "off" | "false" | "0")) {
        return false;
    }
    let shows_source = option("source").is_some_and(|place| !place.is_empty());
    let lines = block.code.split_inclusive('\n');
    block.code = lines.filter(|line| shows_source && !line.contains("markdown-exec: hide")).collect();
    true
}

/// A semicolon in front shows the scissors themselves.
pub(super) fn unescape_snippets(block: &mut CodeBlock) {
    if block.code.contains(";--8<--") {
        block.code = block.code.replace(";--8<--", "--8<--");
    }
}

pub(super) fn admonition(rest: &str, line: &str, span: Span) -> Option<Block> {
    if line == "[TOC]" {
        return leaf(call("Toc", Vec::new()), line);
    }
    if line.starts_with("///") {
        return between_slashes(rest, line, span);
    }
    if let Some(label) = line.strip_prefix("===").and_then(|rest| quoted(rest.trim_start_matches(['+', '!'])))
    {
        return Some(Block::Indented(tab(label, line.starts_with("===+"), span)));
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

/// A label is markdown to MkDocs. Here its first icon becomes the tab's, and the rest is plain.
fn tab(label: &str, is_chosen: bool, span: Span) -> Component {
    let (mut props, mut words) =
        (Vec::from_iter(is_chosen.then(|| Prop::literal("default", true, span))), Vec::new());
    for word in label.split(' ') {
        match super::inline::icon_name(word) {
            Some(name) if props.iter().all(|prop| prop.name != "icon") => {
                props.push(Prop::literal("icon", name, span))
            }
            Some(_) => {}
            None => {
                // An icon inside a word stands for more of it.
                let is_icon = |part: &str| super::inline::icon_name(&format!(":{part}:")).is_some();
                let icons = word.split(':').filter(|part| is_icon(part));
                words.push(
                    icons.fold(word.replace('`', ""), |word, name| word.replace(&format!(":{name}:"), "…")),
                );
            }
        }
    }
    let label = if label.contains("</") { plain::of_html(&words.join(" ")) } else { words.join(" ") };
    props.insert(0, Prop::literal("label", label, span));
    call("Tab", props)
}

/// `/// kind | title`, and the indented `key: value` lines right below it.
fn between_slashes(rest: &str, line: &str, span: Span) -> Option<Block> {
    let spec = line.trim_start_matches('/').trim_start();
    let (kind, title) =
        spec.split_once('|').map_or((spec, None), |(kind, title)| (kind.trim(), Some(title.trim())));
    directive::name_at(kind).filter(|name| *name == kind)?;
    let mut lines = rest.split('\n');
    let (mut length, mut options) = (lines.next()?.len(), Vec::new());
    for below in lines {
        let option = below.strip_prefix("    ").and_then(|indented| indented.trim().split_once(':'));
        let is_key = |(key, _): &(&str, &str)| {
            !key.is_empty() && key.chars().all(|c| c.is_ascii_lowercase() || c == '_')
        };
        let Some((key, value)) = option.filter(is_key) else { break };
        options.push((key, value.trim().trim_matches(['"', '\''])));
        length += 1 + below.len();
    }
    let option = |wanted: &str| options.iter().find(|(key, _)| *key == wanted).map(|(_, value)| *value);
    let is_on = |key| option(key).is_some_and(|value| value.eq_ignore_ascii_case("true"));
    let fold = if is_on("open") { Fold::Open } else { Fold::Closed };
    let node = match (kind, option("type")) {
        ("tab", _) => tab(title.unwrap_or_default(), is_on("select"), span),
        ("details", Some(kind)) => directive::foreign_admonition(kind, title, Some(fold), span),
        ("details", None) => {
            let props = [
                title.map(|title| Prop::literal("title", title, span)),
                is_on("open").then(|| Prop::literal("open", true, span)),
            ];
            call("Details", props.into_iter().flatten().collect())
        }
        ("caption" | "figure-caption" | "table-caption" | "html" | "define", _) => {
            call("Fragment", Vec::new())
        }
        ("admonition", kind) => directive::foreign_admonition(kind.unwrap_or("note"), title, None, span),
        (kind, _) => directive::foreign_admonition(kind, title, None, span),
    };
    Some(Block::Fenced(node, length))
}

fn quoted(text: &str) -> Option<&str> {
    ['"', '\''].into_iter().find_map(|quote| text.trim().strip_prefix(quote)?.strip_suffix(quote))
}

/// The include that `--8<-- "path"` asks for.
pub(super) fn snippet(line: &str) -> Option<String> {
    quoted(after_scissors(line)?).map(snippet_target)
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

pub(super) fn group_tabs(tree: &mut Tree, top: NodeId) {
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
        }
    }
}

pub(super) fn take_attribute_lists(tree: &mut Tree, top: NodeId) {
    for id in tree.descendants(top).collect::<Vec<_>>() {
        let ends_in_list = |text: &str| {
            text.contains("\n{")
                || tree.source_of(id).starts_with('{')
                || (!tree.is(id, "p") && text.contains(" {"))
        };
        let is_block = ["p", "li", "td", "th", "dt"].iter().any(|name| tree.is(id, name));
        if tree.as_text(id).is_some_and(|text| text.starts_with('{')) {
            attribute_list::take_leading(tree, id);
        } else if is_block
            && tree.last_child(id).and_then(|last| tree.as_text(last)).is_some_and(ends_in_list)
        {
            attribute_list::take_trailing(tree, id);
        }
    }
}
