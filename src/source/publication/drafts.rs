//! The pages that their front matter holds back.

use foldhash::HashMap;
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
pub(crate) fn says_draft(meta: &Map<String, Value>) -> Option<bool> {
    let say = |(key, holding): (&str, bool)| Some(switch(meta.get(key)?)? == holding);
    HOLDING_KEYS.into_iter().filter_map(say).max()
}

/// A page that asks to be published.
pub(crate) struct Candidate<'a> {
    /// Its path without language and extension, which its translations share. An index page has its folder's.
    pub key: &'a str,
    pub is_index: bool,
    /// Its edition, and the one in the main language that this translates.
    pub edition: usize,
    pub original: usize,
    /// Whether its time has not come yet, or is over.
    pub is_untimely: bool,
    /// Whether it would take the pages under it along, if it were held back.
    pub holds_section: bool,
    /// With known keys in lower case, and with what it inherits.
    pub meta: &'a Map<String, Value>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Verdict {
    Published,
    Draft,
    /// It does not say, and its original is a draft or would be one.
    TranslatesDraft,
    /// It would be published, but lies under the candidate with this index.
    UnderDraft(usize),
}

/// With `cascades_to_itself`, a section that makes its pages drafts is one too.
pub(crate) fn judge(pages: &[Candidate], cascades_to_itself: bool) -> Vec<Verdict> {
    let says = |page: &Candidate| {
        let cascade = page.meta.get("cascade").and_then(Value::as_object).filter(|cascade| {
            cascades_to_itself && !page.key.is_empty() && !cascade.keys().any(|key| key.ends_with("target"))
        });
        if page.is_untimely { Some(true) } else { says_draft(page.meta).or_else(|| says_draft(cascade?)) }
    };
    let said: Vec<Option<bool>> = pages.iter().map(says).collect();
    if !said.contains(&Some(true)) && pages.iter().all(|page| page.edition == page.original) {
        return vec![Verdict::Published; pages.len()];
    }
    let judge = Judge::new(pages, said);
    (0..pages.len()).map(|index| judge.verdict(index)).collect()
}

struct Judge<'a> {
    pages: &'a [Candidate<'a>],
    /// Whether each page says that it is a draft.
    said: Vec<Option<bool>>,
    /// By edition and key.
    by_key: HashMap<(usize, &'a str), usize>,
}

impl<'a> Judge<'a> {
    fn new(pages: &'a [Candidate<'a>], said: Vec<Option<bool>>) -> Self {
        let mut by_key = HashMap::default();
        for (index, page) in pages.iter().enumerate() {
            // Of `guide.md` and `guide/index.md`, the second is the section.
            if page.is_index || !by_key.contains_key(&(page.edition, page.key)) {
                by_key.insert((page.edition, page.key), index);
            }
        }
        Self { pages, said, by_key }
    }

    fn find(&self, edition: usize, key: &str) -> Option<usize> {
        self.by_key.get(&(edition, key)).copied()
    }

    fn verdict(&self, index: usize) -> Verdict {
        let page = &self.pages[index];
        match self.said[index] {
            Some(true) => return Verdict::Draft,
            None if page.edition != page.original && self.is_original_a_draft(page) => {
                return Verdict::TranslatesDraft;
            }
            _ => {}
        }
        let mut sections = path::folders_around(page.key).filter_map(|folder| self.deciding(page, folder));
        let held = sections.find(|&it| self.said[it] == Some(true) && self.pages[it].holds_section);
        held.map_or(Verdict::Published, Verdict::UnderDraft)
    }

    /// The section at `folder` in a page's own language if that says whether it is a draft, or else its original.
    fn deciding(&self, page: &Candidate, folder: &str) -> Option<usize> {
        let own = self.find(page.edition, folder).filter(|&section| self.said[section].is_some());
        own.or_else(|| self.find(page.original, folder))
    }

    fn is_original_a_draft(&self, page: &Candidate) -> bool {
        if let Some(original) = self.find(page.original, page.key) {
            return self.said[original] == Some(true);
        }
        let folders = path::folders_around(page.key).rev().chain([""]);
        let sections = folders.filter_map(|folder| self.find(page.original, folder));
        let mut cascades =
            sections.filter_map(|section| self.pages[section].meta.get("cascade")?.as_object());
        cascades.find_map(says_draft).unwrap_or(false)
    }
}
