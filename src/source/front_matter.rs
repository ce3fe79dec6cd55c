//! Finds and parses the block of data at the top of a page or template.

use std::ops::Range;
use std::sync::Arc;

use serde_json::{Map, Value};

use super::data::{self, Document, Syntax};
use crate::diagnostic::{Code, Diagnostic, SourceText};

pub(crate) struct FrontMatter {
    /// Always a map. It is empty if there is no front matter, or if it is faulty.
    pub document: Document,
    /// Where the text after it starts; 0 if there is none.
    pub body_start: usize,
    pub fault: Option<Diagnostic>,
}

struct Block {
    syntax: Syntax,
    inside: Range<usize>,
    end: usize,
}

pub(crate) fn is_present(text: &str) -> bool {
    find(text).is_some()
}

impl FrontMatter {
    /// If it cannot be parsed, takes its plain values, which may say that the page is a draft.
    pub fn salvaged(mut self, text: &str) -> Self {
        if self.fault.as_ref().is_some_and(Diagnostic::is_error) {
            if self.body_start == 0 {
                // One that is never closed reaches to the first blank line.
                self.body_start = text.find("\n\n").unwrap_or(text.len());
            }
            self.document.value = plain_values(&text[..self.body_start]).into();
        }
        self
    }
}

/// Reads the front matter, reporting a fault under `code`.
pub(crate) fn read(source: &Arc<SourceText>, code: Code) -> FrontMatter {
    let without = |body_start, fault| FrontMatter { document: Document::empty(source), body_start, fault };
    if let Some(script) = in_script(source, code) {
        return script;
    }
    let Some(block) = find(&source.text) else {
        return without(0, never_closed(source, code));
    };
    let inside = &source.text[block.inside.clone()];
    // Prose between two rules is not front matter.
    let is_prose = || block.syntax == Syntax::Yaml && !starts_with_key(inside);
    match Document::parse(source, block.inside.clone(), block.syntax, code) {
        Ok(document) if document.value.is_object() => {
            FrontMatter { document, body_start: block.end, fault: None }
        }
        Ok(Document { value: Value::Null, .. }) if inside.trim().is_empty() || !inside.starts_with('\n') => {
            without(block.end, None)
        }
        _ if is_prose() => without(0, None),
        Ok(document) => {
            let message =
                format!("front matter must be keys with values, not {}", data::describe(&document.value));
            let fault = Diagnostic::error(code, message).at(source.at(block.inside));
            let hint = match data::misleading_space(inside) {
                Some(_) => data::NO_BREAK_HINT,
                None => "write `key: value`, with a space after the colon",
            };
            without(block.end, Some(fault.with_hint(hint)))
        }
        Err(fault) => without(block.end, Some(fault)),
    }
}

/// Eleventy's `---js`. It is never run, so only its plain values are known.
fn in_script(source: &Arc<SourceText>, code: Code) -> Option<FrontMatter> {
    let (first, start) = opening(&source.text);
    if !matches!(&source.text[first.clone()], "---js" | "---javascript" | "---node") {
        return None;
    }
    let end = start + source.text[start..].find("\n---")?;
    let mut document = Document::empty(source);
    document.value = plain_values(&source.text[start..end]).into();
    let warning =
        Diagnostic::warning(code, "this front matter is not run, so only its plain values are read");
    let fault = Some(warning.at(source.at(first)).with_hint("write it in YAML"));
    Some(FrontMatter { document, body_start: end + "\n---".len(), fault })
}

/// What can be read line by line, in any of the syntaxes.
fn plain_values(text: &str) -> Map<String, Value> {
    let mut values = Map::new();
    for line in text.lines() {
        let Some((before, value)) = line.split_once([':', '=']) else { continue };
        let key = before.split_whitespace().last().unwrap_or_default().trim_matches(['"', '\'', '{']);
        let value = value.split(" #").next().unwrap_or_default().split(" //").next().unwrap_or_default();
        let value = value.trim().trim_end_matches([';', ',']).trim_matches(['"', '\'']);
        let is_plain = !value.is_empty() && !value.starts_with(['[', '{', '|', '>']);
        if is_plain && key.chars().all(|c| c.is_alphanumeric() || c == '_') {
            values.entry(key).or_insert_with(|| value.into());
        }
    }
    values
}

/// `Key: value` lines at the very top, as MultiMarkdown has them. An indented line goes on with the one above.
pub(crate) fn without_dashes(source: &Arc<SourceText>) -> FrontMatter {
    let (mut values, mut body_start) = (Map::new(), 0);
    for line in source.text.split_inclusive('\n') {
        let is_key =
            |key: &str| !key.is_empty() && key.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c));
        match (line.split_once(':'), values.values_mut().next_back()) {
            (_, Some(Value::String(value))) if line.starts_with("    ") => {
                *value += &format!(" {}", line.trim())
            }
            (Some((key, value)), _) if is_key(key) && !value.starts_with("//") => {
                values.insert(key.to_lowercase(), value.trim().into());
            }
            _ => break,
        }
        body_start += line.len();
    }
    let mut document = Document::empty(source);
    document.value = values.into();
    FrontMatter { document, body_start, fault: None }
}

/// The first line that is not blank, and where the next one starts.
fn opening(text: &str) -> (Range<usize>, usize) {
    let start = text.len() - text.trim_start().len();
    let end = text[start..].find('\n').map_or(text.len(), |length| start + length);
    (start..start + text[start..end].trim_end().len(), (end + 1).min(text.len()))
}

fn find(text: &str) -> Option<Block> {
    let (first, inside_start) = opening(text);
    let (syntax, closers): (_, &[&str]) = match &text[first.clone()] {
        "---" => (Syntax::Yaml, &["---", "..."]),
        "+++" => (Syntax::Toml, &["+++"]),
        "---toml" => (Syntax::Toml, &["---"]),
        "---json" => (Syntax::Json, &["---"]),
        line if line.starts_with('{') => return find_json(text, first.start),
        _ => return None,
    };
    let mut at = inside_start;
    for line in text[inside_start..].split_inclusive('\n') {
        if closers.contains(&line.trim_end()) {
            return Some(Block { syntax, inside: inside_start..at, end: at + line.len() });
        }
        at += line.len();
    }
    None
}

/// A JSON object that starts the text and ends its line.
fn find_json(text: &str, start: usize) -> Option<Block> {
    if !text[start + 1..].trim_start().starts_with(['"', '}']) {
        return None;
    }
    let mut values = serde_json::Deserializer::from_str(&text[start..]).into_iter::<serde::de::IgnoredAny>();
    let end = match values.next()? {
        Ok(_) => start + values.byte_offset(),
        // Faulty JSON between braces on lines of their own was still meant as front matter.
        Err(_) if text[start..].starts_with("{\n") => start + text[start..].find("\n}")? + 2,
        Err(_) => return None,
    };
    let rest_of_line = text[end..].split_inclusive('\n').next().unwrap_or_default();
    rest_of_line.trim().is_empty().then(|| Block {
        syntax: Syntax::Json,
        inside: start..end,
        end: end + rest_of_line.len(),
    })
}

fn starts_with_key(text: &str) -> bool {
    let first =
        text.lines().find(|line| !line.trim().is_empty() && !line.starts_with('#')).unwrap_or_default();
    let key = first.trim_start().split_once([':', '=']).map(|(key, _)| key.trim_end());
    key.is_some_and(|key| !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || "_-\"'".contains(c)))
}

/// Unclosed front matter would be published as text, drafts included.
fn never_closed(source: &Arc<SourceText>, code: Code) -> Option<Diagnostic> {
    let (first, next) = opening(&source.text);
    let fence = &source.text[first.clone()];
    let next_line = source.text[next..].lines().next()?;
    (matches!(fence, "---" | "+++") && starts_with_key(next_line)).then(|| {
        let error = Diagnostic::error(code, "this front matter is never closed").at(source.at(first));
        error.with_hint(format!("end it with a line `{fence}`"))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    fn split(text: &str) -> (String, &str, bool) {
        let found = read(&SourceText::new("a.md", text), Code::FrontMatter);
        (found.document.value.to_string(), &text[found.body_start..], found.fault.is_some())
    }

    #[test]
    fn three_syntaxes_are_found() {
        for text in ["\n---  \na: 1\n---\nx", "+++\na = 1\n+++\nx", "{\n\"a\": 1\n}\nx"] {
            assert_eq!(split(text), (r#"{"a":1}"#.into(), "x", false));
        }
    }

    #[test]
    fn prose_is_left_to_the_page() {
        for text in
            ["---\n\nSome words.\n\n---\nx", "---\n\n# Title\n\n---\n", "{{ a }}", "{\"a\": 1} is JSON"]
        {
            assert_eq!(split(text), ("{}".into(), text, false));
        }
    }

    #[test]
    fn near_misses_are_faults() {
        for text in ["---\ntitle:A\n---\n", "---\ndraft: true\n\nText", "{\n\"a\": 1,\n}\n"] {
            assert!(split(text).2, "{text}");
        }
    }
}
