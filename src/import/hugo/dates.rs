//! When Hugo starts to publish a page, and when it stops. `frontmatter` names the keys, in order.

use serde_json::{Value, json};

use super::pages::Page;
use crate::import::project::Project;
use crate::import::schedule::{LONG_AGO, date_in, may_be_ahead};
use crate::import::values::{is_on, text, texts};
use crate::source::path;
use crate::source::publication::switch;

pub(super) struct Dates {
    date: Vec<String>,
    /// Empty if the configuration lets pages be published before their time, or after it.
    start: Vec<String>,
    end: Vec<String>,
}

impl Dates {
    pub fn read(config: &Value) -> Self {
        let keys = |name, usual: &[&str]| sources(&config["frontmatter"][name], usual);
        let unless = |flag: &str, keys| if is_on(&config[flag]) { Vec::new() } else { keys };
        Self {
            date: keys("date", &["date", "publishdate", "lastmod"]),
            start: unless("buildfuture", keys("publishdate", &["publishdate", "date"])),
            end: unless("buildexpired", keys("expirydate", &["expirydate"])),
        }
    }

    fn start_of(&self, page: &Page) -> Option<String> {
        self.start.iter().find_map(|key| match value_of(page, key) {
            None if key == "date" => self.date.iter().find_map(|key| value_of(page, key)),
            found => found,
        })
    }

    fn end_of(&self, page: &Page) -> Option<String> {
        self.end.iter().find_map(|key| value_of(page, key))
    }

    /// Whether time may keep a page from being published.
    pub fn may_hold(&self, page: &Page) -> bool {
        self.start_of(page).is_some_and(|it| may_be_ahead(&it))
            || self.end_of(page).is_some_and(|it| !may_be_ahead(&it))
    }

    /// Gives the keys their meaning, and a default to each page that would then start or end at the wrong time.
    pub fn write(&self, project: &mut Project, pages: &[&Page]) {
        project.set("hold_future", !self.start.is_empty());
        let upcoming = |date: Option<String>| date.filter(|date| may_be_ahead(date));
        let starts =
            mappable(&self.start, pages, |page, date| upcoming(self.start_of(page)) == upcoming(Some(date)));
        let ends = mappable(&self.end, pages, |page, date| self.end_of(page) == Some(date));
        for key in
            self.date.iter().filter(|key| is_mappable(key) && !matches!(key.as_str(), "lastmod" | "modified"))
        {
            project.insert("front_matter", key, "date");
        }
        // Keys match in any letter case, so a second spelling can have a second meaning.
        for (keys, meaning) in [(&starts, "starts"), (&ends, "expires")] {
            for key in keys {
                project.insert("front_matter", &key.to_uppercase(), meaning);
            }
        }
        for page in pages {
            let lacks = |keys: &[&String]| keys.iter().all(|key| date_at(&page.own, key).is_none());
            let dates = [date_at(&page.own, "date"), date_at(&page.meta, "date"), date_in(&page.path)];
            let (start, ours) = (upcoming(self.start_of(page)), upcoming(dates.into_iter().flatten().next()));
            let differs = !self.start.is_empty() && lacks(&starts) && start != ours;
            let values = [
                ("starts", differs.then(|| start.unwrap_or(LONG_AGO.into()))),
                ("expires", self.end_of(page).filter(|_| lacks(&ends))),
            ];
            for (key, date) in values {
                let Some(date) = date else { continue };
                project.insert("front_matter", key, key);
                project.add_defaults("", &globset::escape(&page.file), json!({key: date}));
                project.leave("dates that are inherited or overruled: `defaults` has those of today's pages");
            }
        }
    }
}

/// A list of `frontmatter`, with `:default` and the other names of each key spelled out.
fn sources(typed: &Value, usual: &[&str]) -> Vec<String> {
    let typed = if typed.is_null() { vec![":default".into()] } else { texts(typed) };
    let mut keys = Vec::new();
    for name in typed.iter().map(|name| name.to_lowercase()) {
        for key in if name == ":default" { usual.to_vec() } else { vec![name.as_str()] } {
            let aliases: &[&str] = match key {
                "publishdate" => &["pubdate", "published"],
                "lastmod" => &["modified"],
                "expirydate" => &["unpublishdate"],
                _ => &[],
            };
            keys.extend([key].iter().chain(aliases).map(|key| key.to_string()));
        }
    }
    keys
}

fn is_mappable(key: &str) -> bool {
    key != "date" && !key.starts_with(':')
}

/// Our mappings have no order, so a key can have one only if it `agrees` with Hugo's date in every page that has it.
fn mappable<'a>(
    keys: &'a [String],
    pages: &[&Page],
    agrees: impl Fn(&Page, String) -> bool,
) -> Vec<&'a String> {
    let always_agrees =
        |key: &str| pages.iter().all(|page| date_at(&page.own, key).is_none_or(|it| agrees(page, it)));
    keys.iter().filter(|key| is_mappable(key) && always_agrees(key)).collect()
}

/// What git and the file system would give lies in the past, and is passed over.
fn value_of(page: &Page, source: &str) -> Option<String> {
    if source == ":filename" { date_in(path::file_name(&page.path)) } else { date_at(&page.meta, source) }
}

fn date_at(meta: &Value, key: &str) -> Option<String> {
    text(&meta[key]).filter(|_| switch(&meta[key]).is_none())
}
