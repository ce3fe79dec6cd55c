//! Gathers footnotes at the end in order of first use, with a link back for each use.

use foldhash::{HashMap, HashSet};
use serde_json::{Value, json};

use super::{Context, Findings};
use crate::diagnostic::{Code, Diagnostic, Severity, suggest};
use crate::site::slug;
use crate::tree::{Element, Kind, NodeId, PropValue, Tree};

/// How many labels are looked at in one text, and compared with each.
const MOST_REPORTS: usize = 200;

/// The props whose text may call a footnote.
const TITLE_PROPS: [&str; 5] = ["title", "label", "summary", "caption", "description"];
/// The role of the element that holds those calls.
const TITLE_MARKS: &str = "title-marks";

struct Note {
    definition: NodeId,
    label: String,
    id: String,
    /// The ids of its uses.
    uses: Vec<String>,
}

/// A page's notes, by the keys of their labels.
#[derive(Default)]
struct Notes {
    /// In order of first use.
    used: Vec<Note>,
    numbers: HashMap<(u32, String), usize>,
    unused: HashMap<(u32, String), NodeId>,
}

impl Notes {
    /// Turns the uses under `top` into links, and then those in each note that they bring in.
    fn follow_uses(&mut self, tree: &mut Tree, top: NodeId, context: &Context, findings: &mut Findings) {
        let (mut scope, mut searched) = (Some(top), self.used.len());
        while let Some(top) = scope {
            for id in uses_under(tree, top) {
                let Some(number) = self.number_of(tree, id, context, findings) else { continue };
                let wanted = format!("{}fnref-{number}", tree.files[0].markdown.id_prefix);
                let use_id = findings.unique_id(&wanted, context);
                mark_use(tree, id, &self.used[number - 1], number, &use_id);
                self.used[number - 1].uses.push(use_id);
            }
            scope = self.used.get(searched).map(|note| note.definition);
            searched += 1;
        }
    }

    /// The number of the note that `id` uses. Its first use gives it one.
    fn number_of(
        &mut self,
        tree: &Tree,
        id: NodeId,
        context: &Context,
        findings: &mut Findings,
    ) -> Option<usize> {
        let key = key(tree, id);
        let Some(definition) = self.unused.remove(&key) else { return self.numbers.get(&key).copied() };
        let (settings, label, number) =
            (&tree.files[0].markdown, label(tree, definition), self.used.len() + 1);
        let pattern = settings.footnotes.id.as_deref().unwrap_or("fn-{number}");
        let wanted =
            pattern.replace("{number}", &number.to_string()).replace("{label}", &slug::anchor(label));
        let id = findings.unique_id(&format!("{}{wanted}", settings.id_prefix), context);
        self.used.push(Note { definition, label: label.to_owned(), id, uses: Vec::new() });
        self.numbers.insert(key, number);
        Some(number)
    }
}

/// A use in hidden text does not count, or its note would be shown.
fn uses_under(tree: &Tree, top: NodeId) -> Vec<NodeId> {
    tree.visible_descendants(top).filter(|&id| matches!(tree.kind(id), Kind::FootnoteUse(_))).collect()
}

pub(super) fn run(tree: &mut Tree, context: &Context, findings: &mut Findings) {
    let all = tree.select(|kind| matches!(kind, Kind::FootnoteDefinition(_)));
    if all.is_empty() {
        return;
    }
    let mut notes = Notes::default();
    for &id in &all {
        tree.detach(id);
        notes.unused.entry(key(tree, id)).or_insert(id);
    }
    notes.follow_uses(tree, Tree::ROOT, context, findings);
    // As on GitHub and in Hugo, a use counts in any note, also in one that the text does not lead to.
    for &definition in &all {
        for id in uses_under(tree, definition) {
            let first_new = notes.used.len();
            notes.number_of(tree, id, context, findings);
            if let Some(new) = notes.used.get(first_new) {
                notes.follow_uses(tree, new.definition, context, findings);
            }
        }
    }
    append_list(tree, &notes.used, context);
    for id in all.into_iter().filter(|&id| tree.parent(id).is_none()) {
        let fault =
            if notes.numbers.contains_key(&key(tree, id)) { "is defined twice" } else { "is never used" };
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

/// Moves each `[^label]` in a call's title, which the parser has passed over, to the start of its body.
///
/// There it is numbered like any other use. The renderer puts it back after the title.
pub(super) fn take_from_titles(tree: &mut Tree, _: &Context, _: &mut Findings) {
    let definitions = tree.select(|kind| matches!(kind, Kind::FootnoteDefinition(_)));
    let defined: HashSet<_> = definitions.into_iter().map(|id| key(tree, id)).collect();
    if defined.is_empty() {
        return;
    }
    for call in tree.select(|kind| matches!(kind, Kind::Component(_))) {
        let (span, body) = (tree.span(call), tree.first_child(call));
        for prop in TITLE_PROPS {
            let Some(typed) = tree.node(call).attribute(prop) else { continue };
            let (title, labels) =
                split_uses(typed, |label| defined.contains(&(span.file, label.to_lowercase())));
            if labels.is_empty() {
                continue;
            }
            if let Kind::Component(call) = tree.kind_mut(call)
                && let Some(given) = call.props.iter_mut().rfind(|given| given.name == prop)
            {
                given.value = PropValue::Literal(title.into());
            }
            let marks = tree.push(call, Element::new("span").with_role(TITLE_MARKS, prop.into()), span);
            for label in labels {
                tree.push(marks, Kind::FootnoteUse(label), span);
            }
            if let Some(body) = body {
                tree.move_before(body, marks);
            }
        }
    }
}

/// The prop that the marks under this node belong to, if they were taken from one.
pub(crate) fn title_prop_of(tree: &Tree, id: NodeId) -> Option<&str> {
    tree.element(id)?.role.as_ref().filter(|role| role.template == TITLE_MARKS)?.variables.as_str()
}

/// `Boils[^sea] at 100` gives `Boils at 100` and `sea`.
fn split_uses(typed: &str, is_defined: impl Fn(&str) -> bool) -> (String, Vec<String>) {
    let mut parts = typed.split("[^");
    let (mut title, mut labels) = (parts.next().unwrap_or_default().to_owned(), Vec::new());
    for part in parts {
        match part.split_once(']').filter(|(label, _)| is_defined(label) && !title.ends_with(['\\', '`'])) {
            Some((label, after)) => {
                labels.push(label.to_owned());
                title.push_str(after);
            }
            None => title.extend(["[^", part]),
        }
    }
    (title, labels)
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
