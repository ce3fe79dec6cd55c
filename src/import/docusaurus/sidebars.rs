//! The sidebars of one version of Docusaurus's docs, which name pages by their ids.

use std::collections::BTreeMap;

use serde_json::{Value, json};

use crate::import::project::{Outcome, Project};
use crate::import::values::{entries, has_unknown, items, text};
use crate::source::path;

pub(super) struct Sidebars {
    /// The entries of each, by its name.
    lists: Vec<(String, Vec<Value>)>,
    /// Each page's path in the content, by its id.
    pages: BTreeMap<String, String>,
    /// The path in the content of the docs' folder.
    key: String,
    is_collapsed: bool,
}

/// `02-intro` as `intro`. A date or a version is no such number.
fn without_number(name: &str) -> &str {
    let rest = name.trim_start_matches(|c: char| c.is_ascii_digit());
    let after =
        rest.trim_start().strip_prefix(['-', '_', '.']).map(|it| it.trim_start_matches(['-', '_', '.', ' ']));
    after.filter(|after| rest != name && after.starts_with(|c: char| !c.is_ascii_digit())).unwrap_or(name)
}

impl Sidebars {
    pub fn read(
        project: &mut Project,
        file: Option<&str>,
        folder: &str,
        key: &str,
        is_collapsed: bool,
    ) -> Outcome<Self> {
        let mut sidebars =
            Self { lists: Vec::new(), pages: BTreeMap::new(), key: key.to_owned(), is_collapsed };
        for page in project.pages_under(folder) {
            let own = text(&project.front_matter(&path::join(folder, &page))["id"]);
            let mut parts: Vec<&str> =
                path::split_extension(&page).0.split('/').map(without_number).collect();
            if let (Some(last), Some(own)) = (parts.last_mut(), &own) {
                *last = own;
            }
            sidebars.pages.insert(parts.join("/"), path::join(key, &page));
        }
        let file = file.and_then(|file| {
            project.has_file(file).then(|| file.to_owned()).or(project.find(&[file], &["js", "ts", "json"]))
        });
        let typed = match &file {
            Some(file) if path::has_extension(file, &["json"]) => project.data(file)?,
            Some(file) => project.evaluate(file, &json!({}))?,
            None => Value::Null,
        };
        if has_unknown(&typed) {
            project
                .warn("sidebarPath", "some of the sidebars is left out, because it needs a package".into());
        }
        // Old versions have their name before each id.
        let named =
            entries(&typed).map(|(name, list)| (path::file_name(name).to_owned(), sidebars.list(list)));
        sidebars.lists = named.filter(|(_, list)| !list.is_empty()).collect();
        if sidebars.lists.is_empty() {
            sidebars.lists.push((String::new(), vec![path::join(key, "*").into()]));
        }
        Ok(sidebars)
    }

    /// As entries of `nav`. A single one is for all the pages at `url`.
    pub fn named(&self, url: &str) -> Vec<(String, Vec<Value>)> {
        match &self.lists[..] {
            [(_, only)] => vec![(url.to_owned(), only.clone())],
            all => all
                .iter()
                .map(|(name, list)| {
                    (format!("{}{name}", url.replace('/', "-").trim_start_matches('-')), list.clone())
                })
                .collect(),
        }
    }

    pub fn page(&self, id: &str) -> Option<String> {
        let plain = id
            .split_once('/')
            .filter(|(first, _)| first.starts_with("version-"))
            .map_or(id, |(_, rest)| rest);
        self.pages.get(plain).cloned()
    }

    /// The first page of the sidebar with this name, or else of the first.
    pub fn first_page(&self, name: Option<&str>) -> Option<String> {
        let (_, list) =
            self.lists.iter().find(|(known, _)| Some(known.as_str()) == name).or(self.lists.first())?;
        self.first_in(list)
    }

    fn first_in(&self, list: &[Value]) -> Option<String> {
        let first = |entry: &Value| match text(entry).or(text(&entry["page"])) {
            Some(all) if all.ends_with('*') => Some(path::parent(&all).to_owned()),
            Some(page) => Some(page),
            None => self.first_in(items(&entry["pages"])),
        };
        list.iter().find_map(first)
    }

    fn list(&self, typed: &Value) -> Vec<Value> {
        let mut list = Vec::new();
        for item in items(typed) {
            if item.is_object() && item["type"].is_null() {
                // The short way to write categories.
                list.extend(entries(item).filter_map(|(label, items)| {
                    self.entry(&json!({"type": "category", "label": label, "items": items}))
                }));
            } else {
                list.extend(self.entry(item));
            }
        }
        list
    }

    fn entry(&self, item: &Value) -> Option<Value> {
        let title = text(&item["label"]);
        Some(match item["type"].as_str() {
            None => self.page(item.as_str()?)?.into(),
            Some("doc" | "ref") => json!({"title": title, "page": self.page(&text(&item["id"])?)?}),
            Some("link") => json!({"title": title?, "url": text(&item["href"])?.replace("pathname://", "")}),
            Some("autogenerated") => {
                path::join(&self.key, &path::join(item["dirName"].as_str()?, "*")).into()
            }
            Some("category") => {
                let page = text(&item["link"]["id"]).and_then(|id| self.page(&id));
                let collapsed =
                    item["collapsible"] != false && item["collapsed"].as_bool().unwrap_or(self.is_collapsed);
                json!({"title": title, "page": page, "collapsed": collapsed, "pages": self.list(&item["items"])})
            }
            Some(_) => return None,
        })
    }
}
