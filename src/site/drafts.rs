//! Takes the pages that are held back out of the site, and says where that may come as a surprise.

use foldhash::HashSet;
use serde_json::Map;

use super::date::Date;
use super::edition::Edition;
use super::page::{Page, PageSource};
use crate::clock;
use crate::config::{Config, HoldBack};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::path;
use crate::source::publication::{self, Candidate, HOLDING_KEYS, Verdict};

#[derive(Default)]
pub(super) struct Drafts {
    /// Indexes into the content's entries, in order.
    pub entries: Vec<usize>,
    pub hints: Vec<Diagnostic>,
}

impl Drafts {
    pub fn take_from(pages: &mut Vec<Page>, editions: &[Edition], config: &Config) -> Self {
        let now = clock::given().unwrap_or_else(|| jiff::Timestamp::now().as_second());
        let (mut drafts, nothing) = (Self::default(), Map::new());
        let mut candidates = Vec::with_capacity(pages.len());
        for page in pages.iter() {
            let edition = &editions[page.edition];
            candidates.push(Candidate {
                key: if edition.version == 0 {
                    page.key.as_str().into()
                } else {
                    path::join(&edition.folder, &page.key).into()
                },
                is_translation: page.edition != edition.original,
                is_untimely: is_untimely(page, now, config),
                meta: page.meta().unwrap_or(&nothing),
            });
        }
        let verdicts =
            publication::judge(&candidates, config.settings.hold_back.contains(&HoldBack::UnderDrafts));
        if verdicts.iter().all(|verdict| *verdict == Verdict::Published) {
            return drafts;
        }
        let folders = folders_with_pages(pages, &verdicts);
        for (page, verdict) in pages.iter().zip(&verdicts) {
            let Some(source) = &page.source else { continue };
            match verdict {
                Verdict::Published => continue,
                Verdict::TranslatesDraft => drafts.hints.push(follows_original(source)),
                Verdict::Draft
                    if !config.settings.lenient && folders.contains(&(page.edition, &page.key)) =>
                {
                    drafts.hints.extend(leaves_pages_published(source));
                }
                Verdict::Draft => {}
            }
            drafts.entries.extend(source.item.is_none().then_some(source.index));
        }
        let mut verdicts = verdicts.into_iter();
        pages.retain(|_| verdicts.next() == Some(Verdict::Published));
        drafts
    }
}

/// Whether a page is held back until a later time, or has been since an earlier one. `now` is in seconds since 1970.
fn is_untimely(page: &Page, now: i64, config: &Config) -> bool {
    let time_of = |key| {
        if !config.settings.gives_meaning_to(key) {
            return None;
        }
        Some(Date::parse(page.text(key)?, &config.time_zone).ok()?.timestamp().as_second())
    };
    let start = time_of("starts").or(page.date.as_ref().map(|date| date.timestamp().as_second()));
    (config.settings.hold_future && start.is_some_and(|start| start > now))
        || time_of("expires").is_some_and(|end| end <= now)
}

/// The folders below the top that have a published page anywhere under them, with its edition.
fn folders_with_pages<'a>(pages: &'a [Page], verdicts: &[Verdict]) -> HashSet<(usize, &'a str)> {
    let mut folders = HashSet::default();
    for (page, _) in pages.iter().zip(verdicts).filter(|(_, verdict)| **verdict == Verdict::Published) {
        let mut folder = path::parent(&page.key);
        while !folder.is_empty() && folders.insert((page.edition, folder)) {
            folder = path::parent(folder);
        }
    }
    folders
}

fn follows_original(source: &PageSource) -> Diagnostic {
    Diagnostic::advice(Code::Draft, "this translation is held back, because its original is a draft")
        .at(source.head.place(""))
        .with_hint("write `draft: true` here too, or `draft: false` to publish it")
}

/// Nothing, if the section's `cascade` shows that its author has thought of them.
fn leaves_pages_published(section: &PageSource) -> Option<Diagnostic> {
    let (meta, mut keys) = (&section.head.meta, HOLDING_KEYS.into_iter().map(|(key, _)| key));
    if meta.get("cascade").is_some_and(|cascade| keys.clone().any(|key| cascade.get(key).is_some())) {
        return None;
    }
    let hint = Diagnostic::advice(Code::Draft, "this section is a draft, but pages under it are published");
    Some(
        hint.at(section.head.place(keys.find(|key| meta.contains_key(*key))?))
            .with_hint("to hold them back too, add `cascade: {draft: true}`"),
    )
}
