//! Gathers footnotes at the end in order of first use, with a link back for each use.

use foldhash::HashMap;
use serde_json::{Value, json};

use super::{Context, Findings};
use crate::diagnostic::{Code, Diagnostic, Severity, suggest};
use crate::site::slug;
use crate::tree::{Element, Kind, NodeId, Tree};

/// How many labels are looked at in one text, and compared with each.
const MOST_REPORTS: usize = 200;

struct Note {
    definition: NodeId,
    label: String,
    id: String,
    /// The ids of its uses.
    uses: Vec<String>,
}

pub(super) fn run(tree: &mut Tree, context: &Context, findings: &mut Findings) {
    let all = tree.select(|kind| matches!(kind, Kind::FootnoteDefinition(_)));
    if all.is_empty() {
        return;
    }
    let mut unused = HashMap::default();
    for &id in &all {
        tree.detach(id);
        unused.entry(key(tree, id)).or_insert(id);
    }
    let prefix = tree.files[0].markdown.id_prefix.clone();
    let pattern = tree.files[0].markdown.footnotes.id.clone().unwrap_or("fn-{number}".into());
    let (mut notes, mut numbers) = (Vec::<Note>::new(), HashMap::default());
    // A note may use further notes, so each one that is used is searched in its turn.
    let (mut scope, mut searched) = (Some(Tree::ROOT), 0);
    while let Some(top) = scope {
        for id in tree
            .descendants(top)
            .filter(|&id| matches!(tree.kind(id), Kind::FootnoteUse(_)))
            .collect::<Vec<_>>()
        {
            if let Some(definition) = unused.remove(&key(tree, id)) {
                numbers.insert(key(tree, id), notes.len() + 1);
                let wanted = pattern
                    .replace("{number}", &(notes.len() + 1).to_string())
                    .replace("{label}", &slug::anchor(label(tree, definition)));
                let own_id = findings.unique_id(&format!("{prefix}{wanted}"), context);
                notes.push(Note {
                    definition,
                    label: label(tree, definition).to_owned(),
                    id: own_id,
                    uses: Vec::new(),
                });
            }
            if let Some(&number) = numbers.get(&key(tree, id)) {
                let use_id = findings.unique_id(&format!("{prefix}fnref-{number}"), context);
                mark_use(tree, id, &notes[number - 1], number, &use_id);
                notes[number - 1].uses.push(use_id);
            }
        }
        scope = notes.get(searched).map(|note| note.definition);
        searched += 1;
    }
    append_list(tree, &notes, context);
    for id in all.into_iter().filter(|&id| tree.parent(id).is_none()) {
        let fault = if numbers.contains_key(&key(tree, id)) { "is defined twice" } else { "is never used" };
        let warning = Diagnostic::warning(
            Code::Footnote,
            format!("the footnote `{}` {fault}, so this text is not shown", label(tree, id)),
        );
        findings.diagnostics.push(
            warning
                .at(tree.location(id))
                .with_hint("give it a label of its own and refer to that, or remove it"),
        );
    }
}

/// Reports each `[^label]` that has stayed text, because nothing defines it.
pub(super) fn report_undefined(tree: &mut Tree, _: &Context, findings: &mut Findings) {
    if !tree.files.iter().any(|file| file.source.text.contains("[^")) {
        return;
    }
    let texts = tree.select(|kind| matches!(kind, Kind::Text(text) if text.contains("[^")));
    let definitions = tree.select(|kind| matches!(kind, Kind::FootnoteDefinition(_)));
    for id in texts.into_iter().filter(|&id| !tree.is_in_literal(id)) {
        let (typed, start) = (tree.source_of(id), tree.span(id).range().start);
        for (at, _) in typed.match_indices("[^").take(MOST_REPORTS) {
            let before = &tree.file(id).source.text[..start + at];
            let Some(name) = undefined_label(before, &typed[at + 2..]) else { continue };
            if definitions.iter().any(|&id| label(tree, id).eq_ignore_ascii_case(name)) {
                continue;
            }
            // After a space, and on a page without notes, it may well be a regular expression.
            let is_meant = !definitions.is_empty()
                || name.parse::<u32>().is_ok()
                || !before.ends_with(char::is_whitespace);
            let found = Diagnostic::new(
                if is_meant { Severity::Warning } else { Severity::Hint },
                Code::Footnote,
                format!("the footnote `{name}` is not defined"),
            );
            let nearest =
                suggest::nearest(name, definitions.iter().take(MOST_REPORTS).map(|&id| label(tree, id)));
            let advice = format!("add a line `[^{name}]: ...`, or write `\\[^` for plain text");
            let place = tree.file(id).source.at(start + at..start + at + name.len() + 3);
            findings.diagnostics.push(found.at(place).suggesting(nearest, advice));
        }
    }
}

/// The label that `rest` starts with, unless the bracket is escaped or is plainly a class of characters.
fn undefined_label<'a>(before: &str, rest: &'a str) -> Option<&'a str> {
    let name = &rest[..rest.find(|c: char| !c.is_alphanumeric() && !"-_.:".contains(c))?];
    let after = rest[name.len()..].strip_prefix(']')?;
    let is_class =
        ["a-z", "A-Z", "0-9"].iter().any(|range| name.contains(range)) || after.starts_with(['*', '+', '{']);
    (name.starts_with(char::is_alphanumeric) && !is_class && !before.ends_with('\\')).then_some(name)
}

fn label(tree: &Tree, id: NodeId) -> &str {
    match tree.kind(id) {
        Kind::FootnoteUse(label) | Kind::FootnoteDefinition(label) => label,
        _ => "",
    }
}

/// Labels match in any case, within one file.
fn key(tree: &Tree, id: NodeId) -> (u32, String) {
    (tree.span(id).file, label(tree, id).to_lowercase())
}

/// An element that is a mere part of the footnotes, and answers to no template of its own.
fn part(name: &str) -> Element {
    Element::new(name).with_role("footnote-part", Value::Null)
}

fn mark_use(tree: &mut Tree, id: NodeId, note: &Note, number: usize, use_id: &str) {
    let href = format!("#{}", note.id);
    let variables = json!({"label": note.label, "number": number, "id": use_id, "href": href});
    tree.replace(
        id,
        Element::new("sup").with("class", "footnote-ref").with_role("footnote-ref", variables).into(),
    );
    let link = tree.push(
        id,
        part("a").with("id", use_id).with("href", href).with("role", "doc-noteref"),
        tree.span(id),
    );
    tree.append_text(link, &number.to_string());
}

fn append_list(tree: &mut Tree, notes: &[Note], context: &Context) {
    let Some(span) = notes.first().map(|first| tree.span(first.definition)) else { return };
    let words = tree.files[0].markdown.footnotes.clone();
    let title = words.label.as_deref().unwrap_or(context.footnote_words.0);
    let section = Element::new("section").with("class", "footnotes").with("role", "doc-endnotes");
    let section = tree.push(Tree::ROOT, section.with_role("footnotes", json!({"label": title})), span);
    let heading = tree.push(section, part("h2").with("class", "footnotes-label"), span);
    tree.append_text(heading, title);
    let list = tree.push(section, part("ol"), span);
    for (index, note) in notes.iter().enumerate() {
        let backrefs: Vec<String> = note.uses.iter().map(|id| format!("#{id}")).collect();
        let variables = json!({"label": note.label, "number": index + 1, "id": note.id, "href": format!("#{}", note.id), "backrefs": backrefs});
        *tree.kind_mut(note.definition) =
            Element::new("li").with("id", &*note.id).with_role("footnote", variables).into();
        tree.move_into(list, note.definition);
        let end =
            tree.last_child(note.definition).filter(|&last| tree.is(last, "p")).unwrap_or(note.definition);
        // A template for footnotes writes its own.
        let shown = if context.mapping.has_footnote { &[] } else { &backrefs[..] };
        for (nth, href) in shown.iter().enumerate() {
            let link =
                part("a").with("href", &**href).with("class", "footnote-back").with("role", "doc-backlink");
            tree.append_text(end, " ");
            let link = tree.push(
                end,
                link.with("aria-label", words.back_label.as_deref().unwrap_or(context.footnote_words.1)),
                span,
            );
            // The variation selector keeps the arrow from being drawn as an emoji.
            tree.append_text(link, "↩\u{fe0e}");
            if nth > 0 {
                let number = tree.push(link, part("sup"), span);
                tree.append_text(number, &(nth + 1).to_string());
            }
        }
    }
}
