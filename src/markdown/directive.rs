//! Reads what follows the colons of a directive: `name[label]{attributes}`.

use std::ops::Range;

use serde_json::Value;

use super::tag::Reader;
use super::vocabulary::Vocabulary;
use crate::language::capitalised;
use crate::tree::{Component, Form, Prop, PropValue, Span};

/// The names that call `Callout` with that `type`.
pub(super) const ADMONITIONS: [&str; 7] =
    ["note", "tip", "info", "important", "warning", "caution", "danger"];

#[derive(Debug)]
pub(super) struct Directive<'a> {
    pub name: &'a str,
    /// The inside of the square brackets.
    pub label: Option<Range<usize>>,
    pub props: Vec<Prop>,
    pub end: usize,
}

/// Reads the directive whose name starts at `start` and that ends within `text`.
pub(super) fn read(text: &str, start: usize, file: u32) -> Option<Directive<'_>> {
    let name = name_at(&text[start..])?;
    let mut end = start + name.len();
    let label = bracketed(&text[end..]).map(|length| end + 1..end + length - 1);
    end = label.as_ref().map_or(end, |label| label.end + 1);
    let (props, end) = attributes(text, end, file).unwrap_or((Vec::new(), end));
    Some(Directive { name, label, props, end })
}

pub(super) fn name_at(text: &str) -> Option<&str> {
    let length = text.bytes().take_while(|byte| byte.is_ascii_alphanumeric() || b"-_".contains(byte)).count();
    text.starts_with(|c: char| c.is_ascii_alphabetic()).then(|| &text[..length])
}

/// The length of the `[...]` that `text` starts with.
fn bracketed(text: &str) -> Option<usize> {
    let mut bytes = text.strip_prefix('[')?.bytes().enumerate();
    let mut depth = 0usize;
    while let Some((at, byte)) = bytes.next() {
        match byte {
            b'\\' => drop(bytes.next()),
            b'`' if text[at + 2..].contains('`') => _ = bytes.find(|&(_, byte)| byte == b'`'),
            b'[' if depth == 32 => return None,
            b'[' => depth += 1,
            b']' if depth == 0 => return Some(at + 2),
            b']' => depth -= 1,
            _ => {}
        }
    }
    None
}

/// Reads `{#id .class name=value flag}` at `start`, and returns the props and where they end.
pub(crate) fn attributes(text: &str, start: usize, file: u32) -> Option<(Vec<Prop>, usize)> {
    let mut reader = Reader { text, at: start, file, quotes: 0 };
    reader.eat("{").then_some(())?;
    // Python-Markdown allows `{: ...}`.
    reader.eat(":");
    let (mut props, mut classes) = (Vec::new(), Vec::new());
    let word = |c: char| !c.is_whitespace() && c != '}' && c != '{';
    loop {
        reader.take_while(|c| c == ' ' || c == '\t' || c == ',');
        let from = reader.at;
        let (name, value) = if reader.eat("}") {
            break;
        } else if reader.eat(".") {
            classes.extend(reader.take_while(word).split('.'));
            continue;
        } else if reader.eat("#") {
            ("id", PropValue::Literal(reader.take_while(word).into()))
        } else {
            let name = reader.prop_name().ok()?;
            (name, if reader.eat("=") { reader.value('}').ok()? } else { PropValue::Literal(true.into()) })
        };
        props.push(Prop { name: name.into(), value, span: Span::new(file, from..reader.at) });
    }
    if !classes.is_empty() {
        props.push(Prop::literal("class", classes.join(" "), Span::new(file, start..reader.at)));
    }
    Some((props, reader.at))
}

/// The call that a directive's name makes.
pub(super) fn call(name: &str, props: Vec<Prop>, span: Span, vocabulary: &Vocabulary) -> Component {
    let kind = name.to_ascii_lowercase();
    match vocabulary.get(name) {
        Some(known) => Component::new(&known.name, props, true).written_as(Form::Directive),
        None if ADMONITIONS.contains(&kind.as_str()) => admonition(&kind, props, span),
        None => Component::new(name, props, true).written_as(Form::Directive),
    }
}

pub(super) fn admonition(kind: &str, mut props: Vec<Prop>, span: Span) -> Component {
    props.insert(0, Prop::literal("type", kind, span));
    Component::new("Callout", props, true).written_as(Form::Admonition)
}

/// The nearest of our admonitions to one of the many that MkDocs and Obsidian have.
pub(super) fn nearest_admonition(kind: &str) -> &'static str {
    match kind {
        "hint" | "success" | "check" | "done" => "tip",
        "abstract" | "summary" | "tldr" | "todo" | "question" | "help" | "faq" => "info",
        "attention" => "warning",
        "failure" | "fail" | "missing" | "error" | "bug" => "danger",
        _ => ADMONITIONS.into_iter().find(|known| *known == kind).unwrap_or("note"),
    }
}

/// An admonition of any kind. One that we do not have keeps its name as its title.
pub(super) fn foreign_admonition(
    kind: &str,
    title: Option<&str>,
    fold: Option<Fold>,
    span: Span,
) -> Component {
    let kind = kind.to_lowercase();
    let nearest = nearest_admonition(&kind);
    let title = title
        .filter(|title| !title.is_empty())
        .map(str::to_owned)
        .or_else(|| (nearest != kind).then(|| capitalised(&kind)));
    let props = [
        title.map(|title| Prop::literal("title", title, span)),
        fold.map(|_| Prop::literal("foldable", true, span)),
        (fold == Some(Fold::Open)).then(|| Prop::literal("open", true, span)),
    ];
    admonition(nearest, props.into_iter().flatten().collect(), span)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Fold {
    Open,
    Closed,
}

/// Reads the first line of a quote like `[!NOTE] Title`. Kinds that GitHub lacks need `any_kind`.
pub(super) fn alert(line: &str, any_kind: bool, span: Span, vocabulary: &Vocabulary) -> Option<Component> {
    let (kind, rest) = line.strip_prefix("[!")?.split_once(']')?;
    // After a bar, Obsidian has words for its stylesheets.
    let kind = if any_kind { kind.split('|').next().unwrap_or(kind) } else { kind };
    let is_ours = ADMONITIONS.iter().any(|known| known.eq_ignore_ascii_case(kind));
    if name_at(kind) != Some(kind) || !(is_ours || any_kind) || rest.starts_with(['(', '[']) {
        return None;
    }
    let fold = [('+', Fold::Open), ('-', Fold::Closed)].into_iter().find(|(sign, _)| rest.starts_with(*sign));
    let title = rest[usize::from(fold.is_some())..].trim();
    let mut alert = foreign_admonition(kind, Some(title), fold.map(|(_, fold)| fold), span);
    if is_ours && let Some(known) = vocabulary.get(kind) {
        alert.name = known.name.clone();
        alert.props.retain(|prop| prop.name != "type");
    }
    Some(alert)
}

/// The names of callouts that do not say their kind.
const GENERAL_NAMES: [&str; 6] = ["admonition", "alert", "aside", "callout", "hint", "notice"];
/// The props that say what kind of callout a tag is, and those that a callout takes over.
const KIND_PROPS: [&str; 4] = ["type", "style", "color", "variant"];
const KEPT_PROPS: [&str; 2] = ["title", "slot"];

/// The callout that a tag like `<Warning>` or `<Hint type="tip">` would be, by its name.
pub(crate) fn callout_named(call: &Component, span: Span) -> Option<Component> {
    let name = call.name.to_lowercase();
    let is_general = GENERAL_NAMES.contains(&name.as_str());
    if !is_general && !ADMONITIONS.contains(&name.as_str()) {
        return None;
    }
    let first = unnamed_arguments(call).first().and_then(Value::as_str);
    let given = KIND_PROPS.iter().find_map(|name| call.text_prop(name)).or(first);
    let kind = nearest_admonition(if is_general { given.unwrap_or(&name) } else { &name });
    let kept = call.props.iter().filter(|prop| KEPT_PROPS.contains(&prop.name.as_str())).cloned().collect();
    Some(Component { body: call.body.clone(), ..admonition(kind, kept, span) })
}

/// Whether that callout would leave out what may be the author's words.
pub(crate) fn callout_loses_words(call: &Component, has_body: bool) -> bool {
    let has_unused_argument = match unnamed_arguments(call) {
        [] => false,
        // It is the kind, as in `notice warning`.
        [_] if has_body => !GENERAL_NAMES.contains(&call.name.to_lowercase().as_str()),
        _ => true,
    };
    let is_used = |name: &str| name == "args" || KIND_PROPS.contains(&name) || KEPT_PROPS.contains(&name);
    has_unused_argument || !call.props.iter().all(|prop| is_used(&prop.name))
}

fn unnamed_arguments(call: &Component) -> &[Value] {
    match call.props.iter().find(|prop| prop.name == "args").map(|prop| &prop.value) {
        Some(PropValue::Literal(Value::Array(values))) => values,
        _ => &[],
    }
}
