//! Front matter that has no plain `draft: true`, but whose author may think that it holds the page back.
//!
//! Each such page is taken for a draft, with a warning.

use std::sync::Arc;

use serde_json::Value;

use super::drafts::{HOLDING_KEYS, switch};
use crate::diagnostic::{Code, Diagnostic, SourceText, suggest};

/// The holding key that `key` looks like a slip for: `darft`, `isDraft`, `publised`.
pub(crate) fn misspelt_holding_key(key: &str) -> Option<(&'static str, bool)> {
    let lower = key.trim().to_lowercase();
    if HOLDING_KEYS.iter().any(|(known, _)| *known == lower) {
        return None;
    }
    let word = lower.strip_prefix("is").unwrap_or(&lower).trim_start_matches(['_', '-']);
    // A draft that gets out is worse than a warning too many, so this is looser than other slips.
    let is_close = |known: &str| {
        (word.get(..1) == known.get(..1) && strsim::osa_distance(word, known) <= 1)
            || word.strip_suffix("ed") == Some(known)
            || suggest::slip(word, [known]).is_some()
    };
    HOLDING_KEYS.into_iter().find(|(known, _)| word.len().abs_diff(known.len()) <= 2 && is_close(known))
}

/// The warning, without a place, if this entry of front matter holds its page back.
pub(crate) fn implied_by_entry(key: &str, value: &Value) -> Option<Diagnostic> {
    let key = key.trim();
    let is = |name: &str| key.eq_ignore_ascii_case(name);
    let as_data = || format!("if the key is plain data, set `front_matter: {{{key}: null}}`");
    let (reason, hint) = if (is("private") || is("unpublished")) && switch(value) == Some(true) {
        (format!("it says `{key}`"), format!("write `draft: true`; {}", as_data()))
    } else if is("password") && !is_empty(value) && *value != false {
        (
            "a static site cannot ask for its password".to_owned(),
            format!("write `draft: true`; {}", as_data()),
        )
    } else if (is("published") || is("publish")) && !is_answer_or_date(value) {
        (format!("`{key}` is no yes, no or date"), format!("write `true` or `false`; {}", as_data()))
    } else {
        let says = switch(value)?;
        let holding =
            misspelt_holding_key(key).filter(|&(_, holding)| says == holding).map(|(meant, _)| meant);
        let other = || suggest::slip(&key.to_lowercase(), ["private", "unlisted"]).filter(|_| says);
        let meant = holding.or_else(other)?;
        (format!("`{key}` looks like `{meant}`"), format!("did you mean `{meant}`? Or, {}", as_data()))
    };
    Some(warning(&reason).with_hint(hint))
}

fn is_empty(value: &Value) -> bool {
    value.is_null() || value.as_str().is_some_and(|text| text.trim().is_empty())
}

/// Anything with a year counts as a date: a review may give its book's as `Spring 1962`.
fn is_answer_or_date(value: &Value) -> bool {
    let text = match value {
        Value::String(text) => text.clone(),
        Value::Number(number) => number.to_string(),
        _ => String::new(),
    };
    is_empty(value)
        || switch(value).is_some()
        || suggest::slip(&text, ["true", "false"]).is_some()
        || text.split(|c: char| !c.is_ascii_digit()).any(|digits| digits.len() >= 4)
}

/// The warning if a page's text, from `body_start` on, opens with what was meant as a draft's front matter.
///
/// ```text
/// <!-- a comment -->      ----             title: Plan
/// ---                     draft: true      draft: true
/// draft: true             ----             ---
/// ---
/// ```
pub(crate) fn implied_by_misplaced(source: &Arc<SourceText>, body_start: usize) -> Option<Diagnostic> {
    let (mut end, mut comment_closer) = (body_start, None);
    // Under a heading such lines may be prose, unless they have a rule beside them.
    let (mut is_under_heading, mut has_rule, mut found) = (false, false, None);
    for whole in source.text[body_start..].split_inclusive('\n') {
        let (start, line) = (end, whole.trim_matches(|c: char| c.is_whitespace() || is_invisible(c)));
        end += whole.len();
        let opened = COMMENTS.iter().find(|(opener, _)| line.starts_with(opener)).map(|(_, closer)| *closer);
        if let Some(closer) = comment_closer.or(opened) {
            comment_closer = (!line.contains(closer)).then_some(closer);
        } else if is_rule(line) {
            has_rule = true;
        } else if line.starts_with('#') {
            is_under_heading = true;
        } else if let Some((key, value)) = entry(line) {
            let is_code = whole.starts_with("    ") || whole.starts_with('\t');
            if !is_code && holds_back(key, value) {
                found = found.or(Some(start..start + whole.trim_end().len()));
            }
        } else if !(line.is_empty() || whole.starts_with([' ', '\t']) || is_preamble(line)) {
            break;
        }
    }
    let at = source.at(found.filter(|_| has_rule || !is_under_heading)?);
    let hint = "front matter starts on the first line, between two lines of `---`";
    Some(warning("this looks like its front matter, out of place").at(at).with_hint(hint))
}

/// Whether front matter that does not parse has such a line, perhaps after one that says the opposite.
pub(crate) fn any_line_holds_back(front_matter: &str) -> bool {
    front_matter.lines().filter_map(|line| entry(line.trim())).any(|(key, value)| holds_back(key, value))
}

const COMMENTS: [(&str, &str); 4] = [("<!--", "-->"), ("{/*", "*/}"), ("{{/*", "*/}}"), ("{#", "#}")];

fn is_invisible(letter: char) -> bool {
    matches!(letter, '\u{feff}' | '\u{200b}'..='\u{200f}' | '\u{2060}')
}

/// Word processors turn hyphens into dashes.
fn is_rule(line: &str) -> bool {
    let is_stroke = |c: char| matches!(c, '-' | '+' | '*' | '=' | '_' | '–' | '—' | ' ');
    let strokes = line.strip_suffix("yaml").or(line.strip_suffix("yml")).unwrap_or(line);
    strokes.len() >= 2 && strokes.chars().all(is_stroke)
}

/// An item of a list in YAML, a table's header in TOML, a link's definition, or an import.
fn is_preamble(line: &str) -> bool {
    ["- ", "[", "]", "import ", "%%"].iter().any(|start| line.starts_with(start))
}

fn entry(line: &str) -> Option<(&str, &str)> {
    let (key, value) = line.split_once([':', '=', '：'])?;
    let key = key.trim_end().trim_matches(['"', '\'']);
    let is_key = !key.is_empty() && key.chars().all(|c| c.is_alphanumeric() || matches!(c, '_' | '-' | '.'));
    is_key.then(|| (key, value.split(" #").next().unwrap_or_default().trim().trim_matches(['"', '\''])))
}

fn holds_back(key: &str, value: &str) -> bool {
    let Some(says) = switch(&value.into()) else { return false };
    HOLDING_KEYS.iter().any(|&(known, holding)| key.eq_ignore_ascii_case(known) && says == holding)
        || (key.eq_ignore_ascii_case("unlisted") && says)
        || implied_by_entry(key, &says.into()).is_some()
}

fn warning(reason: &str) -> Diagnostic {
    Diagnostic::warning(Code::Draft, format!("this page is held back, because {reason}"))
}

#[cfg(test)]
mod tests {
    use super::*;

    fn is_held(text: &str) -> bool {
        implied_by_misplaced(&SourceText::new("a.md", text), 0).is_some()
    }

    #[test]
    fn front_matter_that_is_out_of_place_holds_its_page_back() {
        let pages = [
            "<!-- one\ntwo -->\n\n---\ntags:\n- a\ndraft: true\n---\nText",
            "----\nDraft: yes\n----\nText",
            "—\npublished: false\n—\nText",
            "# Plan\n\n+++\ndraft = true\n+++\nText",
            "title: Plan\ndraft: true\n---\nText",
            "import A from './a'\n\n---\nprivate: true\n---\nText",
            "\u{200b}---\ndraft：true\n---\nText",
        ];
        for page in pages {
            assert!(is_held(page), "{page}");
        }
    }

    #[test]
    fn a_page_that_only_speaks_of_front_matter_is_published() {
        let pages = [
            "```\n---\ndraft: true\n---\n```",
            "    ---\n    draft: true\n    ---",
            "Write this first.\n\n---\ndraft: true\n---",
            "# Settings\n\ndraft: true",
            "<!--\n---\ndraft: true\n---\n-->\nText",
            "<!-- a -->\n---\ndraft: false\n---",
        ];
        for page in pages {
            assert!(!is_held(page), "{page}");
        }
    }
}
