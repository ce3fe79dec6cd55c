//! A Jekyll site's look. Its menus are data for its theme, in a few usual shapes.

use serde_json::{Value, json};

use crate::import::header;
use crate::import::project::Project;
use crate::import::values::{as_folder_url, entries, first_text, items, text, texts};
use crate::source::path;
use crate::url;

const TITLES: [&str; 4] = ["title", "name", "text", "label"];
const ADDRESSES: [&str; 4] = ["url", "link", "path", "href"];

pub(super) fn read(project: &mut Project, config: &Value, source: &str, collections: &[String]) {
    let folder = path::join(source, "_data");
    let is_menu = |file: &&String| {
        ["nav", "menu", "toc", "sidebar"].iter().any(|word| file.contains(word))
            && path::has_extension(file, &["yml", "yaml", "json"])
    };
    let mut lists = Vec::new();
    for file in project.repository.list(&project.path(&folder)).files.iter().filter(is_menu) {
        let data = project.data(&path::join(&folder, file)).unwrap_or_default();
        lists.extend(
            entries(&data).map(|(_, list)| list).chain([&data]).filter(|list| list.is_array()).cloned(),
        );
    }
    let (nested, flat): (Vec<_>, Vec<_>) =
        lists.iter().partition(|list| items(list).iter().any(|entry| inner(entry).is_some()));
    let theme = first_text(config, &["theme", "remote_theme"]).unwrap_or_default();
    let posts = project
        .pages_under(source)
        .iter()
        .filter(|page| page.split('/').any(|part| part == "_posts"))
        .count();
    let is_manual = theme.contains("docs") || !nested.is_empty() || posts == 0;
    project.set("theme", if is_manual { "docs" } else { "blog" });
    if is_manual {
        sidebars(project, &nested, collections, posts > 0);
    }
    for entry in flat.first().map_or(&[][..], |list| items(list)) {
        project.push("extra.links", header::link(first_text(entry, &TITLES), address(entry), Vec::new()));
    }
    for page in texts(&config["header_pages"]) {
        let title = text(&project.front_matter(&path::join(source, &page))["title"]);
        project.push("extra.links", header::link(title, Some(format!("/{page}")), Vec::new()));
    }
    let logo = text(&config["logo"]).filter(|logo| project.has_file(&path::join(source, logo)));
    project.set("extra.logo", logo.map(|logo| format!("/{}", logo.trim_start_matches('/'))));
    let repository = text(&config["repository"])
        .map(|it| if url::is_absolute(&it) { it } else { format!("https://github.com/{it}") });
    project.add_social(
        repository.or(text(&config["github_username"]).map(|name| format!("https://github.com/{name}"))),
        None,
        None,
    );
}

fn sidebars(project: &mut Project, nested: &[&Value], collections: &[String], has_posts: bool) {
    for name in collections {
        project.insert("nav", &as_folder_url(name), json!([format!("{name}/*")]));
    }
    if has_posts {
        project.insert("nav", "posts", json!(["_posts/*"]));
    }
    for (number, list) in nested.iter().enumerate() {
        let sidebar: Vec<Value> = items(list).iter().filter_map(entry).collect();
        // It belongs to the collection that its first address is in.
        let text = Value::from(sidebar.clone()).to_string();
        let own =
            collections.iter().map(|name| as_folder_url(name)).find(|url| text.contains(&format!("\"{url}")));
        project.insert("nav", &own.unwrap_or(format!("menu-{}", number + 1)), sidebar);
    }
}

fn inner(entry: &Value) -> Option<&Value> {
    entries(entry).map(|(_, value)| value).find(|value| value[0].is_object())
}

fn address(entry: &Value) -> Option<String> {
    first_text(entry, &ADDRESSES).map(|typed| {
        if url::is_absolute(&typed) { typed } else { format!("/{}", typed.trim_start_matches('/')) }
    })
}

fn entry(typed: &Value) -> Option<Value> {
    let pages: Vec<Value> = inner(typed).map_or(&[][..], items).iter().filter_map(entry).collect();
    let address = address(typed);
    (address.is_some() || !pages.is_empty())
        .then(|| json!({"title": first_text(typed, &TITLES), "url": address, "pages": pages}))
}
