//! Takes the pages that are held back out of the site, and says where that may come as a surprise.

use std::collections::BTreeMap;

use serde_json::Map;

use super::date::Date;
use super::edition::Edition;
use super::page::{Page, PageSource};
use crate::clock;
use crate::config::{Config, HoldBack};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::Content;
use crate::source::publication::{self, Candidate, HOLDING_KEYS, Verdict};

#[derive(Default)]
pub(super) struct Drafts {
    /// Indexes into the content's entries, in order.
    pub entries: Vec<usize>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Drafts {
    /// Marks the drafts among `pages`, and takes them out unless they `are_shown`.
    pub fn find(
        pages: &mut Vec<Page>,
        editions: &[Edition],
        content: &Content,
        config: &Config,
        are_shown: bool,
    ) -> Self {
        let verdicts = verdicts(pages, editions, content, config);
        for (page, verdict) in pages.iter_mut().zip(&verdicts) {
            page.is_draft = *verdict != Verdict::Published;
        }
        let mut drafts = Self::default();
        if are_shown {
            return drafts;
        }
        let mut counts_under = BTreeMap::<usize, usize>::new();
        for (page, verdict) in pages.iter().zip(verdicts) {
            let Some(source) = &page.source else { continue };
            drafts.diagnostics.extend(source.head.implied_drafts.iter().cloned());
            match verdict {
                Verdict::Published => continue,
                Verdict::Draft => {}
                Verdict::TranslatesDraft => drafts.diagnostics.push(follows_original(source)),
                Verdict::UnderDraft(section) => *counts_under.entry(section).or_default() += 1,
            }
            drafts.entries.extend(source.item.is_none().then_some(source.index));
        }
        for (section, count) in counts_under {
            drafts
                .diagnostics
                .extend(pages[section].source.as_ref().map(|source| takes_along(source, count)));
        }
        pages.retain(|page| !page.is_draft);
        drafts
    }
}

fn verdicts(pages: &[Page], editions: &[Edition], content: &Content, config: &Config) -> Vec<Verdict> {
    let now = clock::given().unwrap_or_else(|| jiff::Timestamp::now().as_second());
    let (mut candidates, nothing) = (Vec::with_capacity(pages.len()), Map::new());
    for page in pages {
        let name = page.source.as_ref().map_or("", |source| &content.entries[source.index].file.name);
        let is_untimely = is_untimely(page, name, now, config);
        candidates.push(Candidate {
            key: &page.key,
            is_index: page.is_index,
            edition: page.edition,
            original: editions[page.edition].original,
            is_untimely,
            holds_section: is_untimely || is_draft_section(page),
            meta: page.meta().unwrap_or(&nothing),
        });
    }
    publication::judge(&candidates, config.settings.hold_back.contains(&HoldBack::UnderDrafts))
}

/// `publish: false` holds back a whole section only where its author typed that. From the settings it is about
/// one page: a vault's notes that do not say `publish: true`, or a section that another tool does not render.
fn is_draft_section(page: &Page) -> bool {
    let Some(PageSource { head, .. }) = &page.source else { return false };
    let says_no = |key| head.meta.get(key) == Some(&false.into());
    page.get("draft") == Some(&true.into())
        || says_no("published")
        || (says_no("publish") && head.has_typed_publish)
}

/// Whether a page is held back until a later time, or has been since an earlier one. `now` is in seconds since 1970.
fn is_untimely(page: &Page, name: &str, now: i64, config: &Config) -> bool {
    let time_of = |key| {
        let typed = page.text(key).filter(|_| config.gives_meaning_to(key, name))?;
        Some(Date::parse(typed, &config.time_zone).ok()?.timestamp().as_second())
    };
    let start = time_of("starts").or(page.date.as_ref().map(|date| date.timestamp().as_second()));
    (start.is_some_and(|start| start > now) && config.holds_future(name))
        || time_of("expires").is_some_and(|end| end <= now)
}

fn follows_original(source: &PageSource) -> Diagnostic {
    Diagnostic::advice(Code::Draft, "this translation is held back, because its original is a draft")
        .at(source.head.place(""))
        .with_hint("write `draft: true` here too, or `draft: false` to publish it")
}

fn takes_along(section: &PageSource, count: usize) -> Diagnostic {
    let key = HOLDING_KEYS.into_iter().map(|(key, _)| key).find(|key| section.head.meta.contains_key(*key));
    let pages = if count == 1 {
        "the page under it is".to_owned()
    } else {
        format!("the {count} pages under it are")
    };
    let place = section.head.place(key.unwrap_or_default());
    let hint = format!("to hold back only this page, set `ignore: [{}]`", place.file());
    Diagnostic::advice(Code::Draft, format!("this section is a draft, so {pages} held back too"))
        .at(place)
        .with_hint(hint)
}
