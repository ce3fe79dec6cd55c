//! Hugo's menu `main`, as the links in the header.

use serde_json::Value;

use crate::import::header;
use crate::import::project::Project;
use crate::import::values::{entries, first_text, items, text, texts, words};
use crate::source::path;
use crate::url;

/// `searches` are the pages that only a theme's script fills, and so get no link.
pub(super) fn read(project: &mut Project, config: &Value, main: &str, content: &str, searches: &[String]) {
    let menu_of = |own: &Value| {
        ["menu", "menus"].iter().map(|key| &own[key]["main"]).find(|menu| menu.is_array()).cloned()
    };
    let links = |own: &Value, prefix: &str| {
        menu(items(&menu_of(own).or(menu_of(config)).unwrap_or_default()), None, prefix, searches)
    };
    if project.get("languages").is_null() {
        project.set("extra.links", links(&config["languages"][main], ""));
    }
    for (tag, own) in entries(&project.get("languages").clone()) {
        let key = text(&own["folder"]).unwrap_or_default();
        let prefix = if key == main && own["url"].is_null() { String::new() } else { format!("/{key}") };
        let found = links(&config["languages"][&key], &prefix);
        if !found.is_empty() {
            project.insert("extra.links", tag, found);
        }
    }
    if project.get("extra.links").is_null() {
        let links = of_pages(project, content);
        project.set("extra.links", links);
    }
}

/// The pages and sections at the top that put themselves in the menu.
fn of_pages(project: &Project, content: &str) -> Vec<Value> {
    let top = project.repository.list(&project.path(content));
    let indexes =
        top.folders.iter().flat_map(|name| [format!("{name}/_index.md"), format!("{name}/index.md")]);
    let mut found = Vec::new();
    for file in top
        .files
        .iter()
        .filter(|file| file.matches('.').count() == 1 && path::is_markdown(file))
        .cloned()
        .chain(indexes)
    {
        let meta = project.front_matter(&path::join(content, &file));
        let menus = if meta["menus"].is_null() { &meta["menu"] } else { &meta["menus"] };
        let is_listed = menus.get("main").is_some() || texts(menus).iter().any(|name| name == "main");
        if is_listed && meta["draft"] != true {
            let title = text(&menus["main"]["name"]).or(first_text(&meta, &["linkTitle", "title"]));
            let weight = menus["main"]["weight"].as_i64().or(meta["weight"].as_i64()).unwrap_or(i64::MAX);
            found.push((
                weight,
                header::link(title, Some(format!("/{}", url::encode_path(&file))), Vec::new()),
            ));
        }
    }
    found.sort_by_key(|(weight, _)| *weight);
    found.into_iter().filter_map(|(_, link)| link).collect()
}

/// The entries under a `parent`. Hugo nests them only one level deep in nearly every theme, and so do we.
fn menu(all: &[Value], parent: Option<&str>, prefix: &str, searches: &[String]) -> Vec<Value> {
    let mut own: Vec<&Value> =
        all.iter().filter(|entry| text(&entry["parent"]).as_deref() == parent).collect();
    own.sort_by_key(|entry| entry["weight"].as_i64().unwrap_or(i64::MAX));
    let link = |entry: &Value| {
        let typed = first_text(entry, &["url", "pageref"]).filter(|typed| typed != "#");
        if searches.iter().any(|page| {
            typed.as_ref().is_some_and(|typed| page.split('.').next() == Some(typed.trim_matches('/')))
        }) {
            return None;
        }
        let is_whole = |typed: &str| url::is_absolute(typed) || typed.starts_with(&format!("{prefix}/"));
        let address = typed.map(|typed| {
            if is_whole(&typed) { typed } else { format!("{prefix}/{}", typed.trim_start_matches('/')) }
        });
        let id = first_text(entry, &["identifier", "name"]).filter(|_| parent.is_none());
        header::link(
            words(&entry["name"]),
            address,
            id.map(|id| menu(all, Some(&id), prefix, searches)).unwrap_or_default(),
        )
    };
    own.into_iter().filter_map(link).collect()
}
