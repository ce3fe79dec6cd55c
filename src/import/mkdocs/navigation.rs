//! MkDocs's `nav`, and Material's tabs.

use foldhash::HashSet;
use serde_json::{Value, json};

use crate::import::header;
use crate::import::project::Project;
use crate::import::values::{entries, is_on, items, text, texts};
use crate::source::path;
use crate::url;

pub(super) fn read(project: &mut Project, config: &Value, docs: &str, held: &HashSet<String>) {
    let features = texts(&config["theme"]["features"]);
    let has = |feature: &str| features.iter().any(|known| known == feature);
    let converter = Converter {
        held,
        has_indexes: has("navigation.indexes"),
        is_open: has("navigation.expand"),
        has_sections: has("navigation.sections"),
    };
    if !has("navigation.tabs") {
        return project.set("nav", converter.list(&config["nav"], 0));
    }
    for (number, tab) in
        items(&config["nav"]).iter().filter_map(|entry| converter.entry(entry, -1)).enumerate()
    {
        let is_published = |page: &str| !is_on(&project.front_matter(&path::join(docs, page))["draft"]);
        let Some(address) = first_address(&tab, &is_published) else { continue };
        let title = text(&tab["title"]).or_else(|| text(&project.front_matter(&address)["title"]));
        if address != "/index.md" {
            project.push("extra.links", header::link(title, Some(address), Vec::new()));
        }
        let own = tab.get("page").filter(|page| page.is_string()).or(tab.as_str().map(|_| &tab));
        let sidebar: Vec<Value> = own.into_iter().chain(items(&tab["pages"])).cloned().collect();
        if !sidebar.is_empty() {
            project.insert("nav", &format!("tab-{:02}", number + 1), sidebar);
        }
    }
}

/// Where an entry leads, or else the first one under it.
fn first_address(entry: &Value, is_published: &impl Fn(&str) -> bool) -> Option<String> {
    let page = text(entry).or(text(&entry["page"])).filter(|page| is_published(page));
    let own = page.map(|page| format!("/{}", url::encode_path(&page))).or(text(&entry["url"]));
    own.or_else(|| items(&entry["pages"]).iter().find_map(|inner| first_address(inner, is_published)))
}

struct Converter<'a> {
    /// The files that are not published. Their titles are not either.
    held: &'a HashSet<String>,
    /// Whether a section's first page is its own, if that is an index.
    has_indexes: bool,
    is_open: bool,
    /// Whether the groups at the top are open.
    has_sections: bool,
}

impl Converter<'_> {
    fn list(&self, typed: &Value, depth: i32) -> Vec<Value> {
        items(typed).iter().filter_map(|entry| self.entry(entry, depth)).collect()
    }

    /// An entry is `path`, `Title: path` or `Title: [entries]`.
    fn entry(&self, typed: &Value, depth: i32) -> Option<Value> {
        let (title, target) = entries(typed)
            .next()
            .map_or((None, typed), |(title, target)| (text(&title.as_str().into()), target));
        match text(target) {
            Some(address)
                if url::is_absolute(&address) || address.starts_with('/') || address.contains('#') =>
            {
                return Some(json!({"title": title?, "url": address}));
            }
            Some(page) if self.held.contains(&path::join("", &page)) => return None,
            Some(page) if title.is_none() => return Some(page.into()),
            Some(page) => return Some(json!({"title": title, "page": page})),
            None if !target.is_array() => return None,
            None => {}
        }
        let mut pages = self.list(target, depth + 1);
        if pages.is_empty() {
            return None;
        }
        let first = pages
            .first()
            .filter(|first| first["pages"].is_null())
            .and_then(|first| text(first).or(text(&first["page"])));
        let is_index = |page: &String| matches!(path::stem(page), "index" | "README");
        let page = first.filter(|page| title.is_none() || (self.has_indexes && is_index(page)));
        if page.is_some() {
            pages.remove(0);
        }
        let is_open = self.is_open || (self.has_sections && depth == 0);
        Some(
            json!({"title": title, "page": page, "collapsed": (!pages.is_empty()).then_some(!is_open), "pages": pages}),
        )
    }
}

/// The same sidebars with other titles.
pub(super) fn translated(nav: &Value, titles: &Value) -> Value {
    match nav {
        Value::Array(items) => items.iter().map(|item| translated(item, titles)).collect(),
        Value::Object(map) => {
            let entry =
                |(key, value): (&String, &Value)| match text(value).and_then(|title| text(&titles[title])) {
                    Some(title) if key == "title" => (key.clone(), title.into()),
                    _ => (key.clone(), translated(value, titles)),
                };
            map.iter().map(entry).collect()
        }
        other => other.clone(),
    }
}
