//! The pages that their front matter holds back.

use std::borrow::Cow;

use foldhash::{HashMap, HashSet};
use serde_json::{Map, Value};

use crate::source::path;

/// Each key that can hold a page back, and the value with which it does.
pub(crate) const HOLDING_KEYS: [(&str, bool); 3] =
    [("draft", true), ("published", false), ("publish", false)];

/// A yes or a no, however people and the older YAML spell it.
pub(crate) fn switch(value: &Value) -> Option<bool> {
    let text = match value {
        Value::Bool(flag) => return Some(*flag),
        Value::String(text) => text.trim().to_lowercase(),
        Value::Number(number) => number.to_string(),
        _ => return None,
    };
    match text.as_str() {
        "true" | "yes" | "y" | "on" | "1" => Some(true),
        "false" | "no" | "n" | "off" | "0" => Some(false),
        _ => None,
    }
}

/// Whether front matter holds its page back, or `None` if it does not say. Of two keys, the one that holds wins.
pub(super) fn says_draft(meta: &Map<String, Value>) -> Option<bool> {
    let say = |(key, holding): (&str, bool)| Some(switch(meta.get(key)?)? == holding);
    HOLDING_KEYS.into_iter().filter_map(say).max()
}

/// A page that asks to be published.
pub(crate) struct Candidate<'a> {
    /// Its path without language and extension, which its translations share and its other versions do not.
    pub key: Cow<'a, str>,
    /// Whether its time has not come yet, or is over.
    pub is_untimely: bool,
    pub is_translation: bool,
    /// With known keys in lower case, and with what it inherits.
    pub meta: &'a Map<String, Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Published,
    Draft,
    /// It does not say, and its original is a draft or would be one.
    TranslatesDraft,
}

/// If sections `hold_their_pages`, all under one that is a draft are drafts too.
pub(crate) fn judge(pages: &[Candidate], hold_their_pages: bool) -> Vec<Verdict> {
    let holds = |page: &&Candidate| {
        hold_their_pages && !page.is_translation && page.meta.get("draft").and_then(switch) == Some(true)
    };
    let held: HashSet<&str> = pages.iter().filter(holds).map(|page| &*page.key).collect();
    let is_under_draft =
        |key: &str| !held.is_empty() && key.match_indices('/').any(|(end, _)| held.contains(&key[..end]));
    let mut originals = HashMap::default();
    if pages.iter().any(|page| page.is_translation) {
        originals.extend(pages.iter().filter(|page| !page.is_translation).map(|page| (&*page.key, page)));
    }
    // There a section's `cascade` is for the section too.
    let says = |page: &Candidate| {
        let cascade = page.meta.get("cascade").and_then(Value::as_object).filter(|cascade| {
            hold_their_pages && !page.key.is_empty() && !cascade.keys().any(|key| key.ends_with("target"))
        });
        says_draft(page.meta).or_else(|| says_draft(cascade?))
    };
    let verdict = |page: &Candidate| match says(page) {
        _ if page.is_untimely || is_under_draft(&page.key) => Verdict::Draft,
        Some(true) => Verdict::Draft,
        None if page.is_translation && is_original_a_draft(&page.key, &originals) => Verdict::TranslatesDraft,
        _ => Verdict::Published,
    };
    pages.iter().map(verdict).collect()
}

fn is_original_a_draft(key: &str, originals: &HashMap<&str, &Candidate>) -> bool {
    if let Some(original) = originals.get(key) {
        return original.is_untimely || says_draft(original.meta) == Some(true);
    }
    let mut folder = key;
    while !folder.is_empty() {
        folder = path::parent(folder);
        let cascade = originals.get(folder).and_then(|section| section.meta.get("cascade")?.as_object());
        if let Some(is_draft) = cascade.and_then(says_draft) {
            return is_draft;
        }
    }
    false
}
