//! Zola: `zola.toml` or `config.toml`.

mod held_back;

use serde_json::{Value, json};

use super::project::{Outcome, Project};
use super::template::Language;
use super::values::{entries, first_text, is_off, is_on, items, language, merge, text, texts};
use super::{header, robots, values};
use crate::language::capitalised;
use crate::source::path;

pub(super) fn read(project: &mut Project) -> Outcome {
    let config = project.data(&project.file)?;
    project.set("title", text(&config["title"]));
    project.set("description", text(&config["description"]));
    project.set("author", text(&config["author"]).or(text(&config["extra"]["author"])));
    project.set_base_url(text(&config["base_url"]), None, false);
    project.choose_theme("content");
    project.set_content("content")?;
    project.add_folder("static", "static")?;
    project.set("copy", "all");
    project.push("include", "_*");
    held_back::read(project, &config)?;
    addresses(project, &config);
    let keys = [
        ("render", "publish"),
        ("redirect_to", "redirect"),
        ("in_search_index", "search"),
        ("hidden", "unlisted"),
    ];
    project.name_keys(&["aliases", "path", "slug"], &keys);
    project.add_syntax(&["zola_shortcodes"]);
    project
        .set("markdown.smart_punctuation", is_on(&config["markdown"]["smart_punctuation"]).then_some(true));
    project.push("links.rewrite", json!({"from": "@/", "to": "/"}));
    languages_and_taxonomies(project, &config);
    let mut feeds = [texts(&config["feed_filenames"]), texts(&config["feed_filename"])].concat();
    if feeds.is_empty() {
        feeds.push("atom.xml".into());
    }
    for name in feeds {
        project
            .push("feeds", json!({"type": if name.contains("rss") { "rss" } else { "atom" }, "path": name}));
    }
    front_page(project, &config);
    let mut params = json!({});
    if let Some(theme) = text(&config["theme"]) {
        project.leave(format!("the theme {theme}"));
        // Shortcodes' templates are looked for there.
        project.add_folder("snippets", &format!("themes/{theme}"))?;
        merge(&mut params, &project.data(&format!("themes/{theme}/theme.toml")).unwrap_or_default()["extra"]);
    }
    // For the conditions in shortcodes' templates.
    merge(&mut params, &config["extra"]);
    project.set("extra.params", params);
    for_crawlers(project, &config);
    project.leave_folders("the templates", &["templates"]);
    project.leave_folders("the stylesheets", &["sass"]);
    Ok(())
}

fn for_crawlers(project: &mut Project, config: &Value) {
    project.set("sitemap", is_off(&config["generate_sitemap"]).then_some(false));
    if !is_off(&config["generate_robots_txt"]) {
        let of_theme = text(&config["theme"]).map(|theme| format!("themes/{theme}/templates/robots.txt"));
        let files: Vec<String> = ["templates/robots.txt".into()].into_iter().chain(of_theme).collect();
        robots::read(project, &files, Language::Tags);
    }
}

fn addresses(project: &mut Project, config: &Value) {
    let slugify = &config["slugify"];
    let is_on_for = |key: &str| text(&slugify[key]).is_none_or(|strategy| strategy == "on");
    project.set("urls.index", json!(["_index", "index"]));
    project.set("urls.bundles", true);
    project.set("urls.keep_dates", is_on(&slugify["paths_keep_dates"]));
    if is_on_for("paths") {
        project.set("urls.slugs", "transliterated");
    } else {
        project.set("urls.case", "keep");
    }
    if is_on_for("anchors") {
        project.set("markdown.anchors", "transliterated");
    }
}

fn languages_and_taxonomies(project: &mut Project, config: &Value) {
    let main = language(&config["default_language"]).unwrap_or("en".into());
    let own = entries(&config["languages"]).filter(|(tag, _)| language(&tag.as_str().into()).is_some());
    let own: Vec<_> = own.collect();
    if own.iter().any(|(tag, _)| **tag != main) {
        project.insert("languages", &main, json!({}));
    }
    for (tag, settings) in own.iter().filter(|(tag, _)| **tag != main) {
        let values = json!({"title": text(&settings["title"]), "description": text(&settings["description"]), "folder": tag});
        project.insert("languages", tag, values);
    }
    project.set("language", main);
    let root = text(&config["taxonomy_root"]);
    for taxonomy in
        own.iter().map(|(_, settings)| *settings).chain([config]).flat_map(|it| items(&it["taxonomies"]))
    {
        let Some(name) = text(&taxonomy["name"]).filter(|name| !name.contains(' ')) else { continue };
        if is_off(&taxonomy["render"]) {
            // Without the setting, tags would have pages.
            if project.get("taxonomies").is_null() {
                *project.slot("taxonomies") = json!([]);
            }
            continue;
        }
        match &root {
            Some(root) => project.push("taxonomies", json!({"name": name, "url": path::join(root, &name)})),
            None => project.push("taxonomies", name),
        }
    }
}

/// Zola's own settings have no menu, but most themes' have one of these.
fn front_page(project: &mut Project, config: &Value) {
    let is_menu =
        |(key, value): &(&String, &Value)| (key.contains("menu") || key.contains("nav")) && value.is_array();
    for item in entries(&config["extra"]).find(is_menu).map_or(&[][..], |(_, menu)| items(menu)) {
        let address = first_text(item, &["url", "path", "link"])
            .map(|it| it.replace("$BASE_URL", "").replace("@/", "/"));
        let address =
            address.map(|it| if it.contains(':') { it } else { format!("/{}", it.trim_start_matches('/')) });
        project.push("extra.links", header::link(first_text(item, &["name", "title"]), address, Vec::new()));
    }
    if project.get("theme") != "docs" || project.has_file("content/_index.md") {
        return;
    }
    let sections = project.repository.list(&project.path("content"));
    let action = |name: &String| {
        let title = values::text(&project.front_matter(&format!("content/{name}/_index.md"))["title"]);
        (title.unwrap_or_else(|| capitalised(name)), format!("/{name}/"))
    };
    let with_page =
        sections.folders.iter().filter(|name| project.has_file(&format!("content/{name}/_index.md")));
    let actions: Vec<_> = with_page.take(3).map(action).collect();
    project.set_hero(text(&config["description"]), actions);
}
