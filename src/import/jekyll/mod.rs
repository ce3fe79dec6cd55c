//! Jekyll, with the plugins that GitHub Pages has.

mod defaults;
mod entries;
mod held_back;
mod menus;
mod permalinks;

use serde_json::{Value, json};

use super::project::{Outcome, Project};
use super::values::{entries, first_text, is_on, language, text, texts};
use crate::source::path;

const KEYS: [(&str, &str); 10] = [
    ("pin", "pinned"),
    ("sticky", "pinned"),
    ("redirect_from", "aliases"),
    ("redirect_to", "redirect"),
    ("last_modified_at", "updated"),
    ("excerpt", "description"),
    ("image.path", "image"),
    ("nav_order", "weight"),
    ("tag", "tags"),
    ("hidden", "unlisted"),
];
const KNOWN_PLUGINS: [&str; 7] = [
    "jekyll-feed",
    "jekyll-sitemap",
    "jekyll-redirect-from",
    "jekyll-seo-tag",
    "jekyll-paginate",
    "jekyll-relative-links",
    "jemoji",
];
/// The keys of the configuration that no page would print.
const MACHINERY: [&str; 9] =
    ["collections", "defaults", "exclude", "include", "kramdown", "plugins", "sass", "title", "description"];

pub(super) fn read(project: &mut Project) -> Outcome {
    let config = project.as_map(project.data(&project.file)?, &project.file)?;
    let source = text(&config["source"]).unwrap_or_default();
    project.set("title", first_text(&config, &["title", "name"]));
    project.set("description", first_text(&config, &["description", "tagline"]));
    project.set("author", text(&config["author"]).or(text(&config["author"]["name"])));
    project.set("language", language(&config["lang"]).or(language(&config["locale"])));
    project.set("timezone", text(&config["timezone"]));
    let named_host =
        project.text(&path::join(&source, "CNAME")).ok().map(|file| format!("https://{}", file.text.trim()));
    project.set_base_url(text(&config["url"]).or(named_host), text(&config["baseurl"]), false);
    project.set_content(&source)?;
    if project.in_site(&source) != "." {
        project.set("project", project.in_site(&source));
    }
    project.set(
        "data",
        project.folder(&path::join(&source, &text(&config["data_dir"]).unwrap_or("_data".into())))?,
    );
    let collections = collections(project, &config, &source)?;
    let files = project.files_under(&source);
    warn_of_empty_collections(project, &config, &source, &files);
    permalinks::read(project, &config, &collections, &files);
    project.name_keys(&["permalink", "slug"], &KEYS);
    project.unlist_singly("");
    held_back::read(project, &config, &source)?;
    list_posts_once(project, &source);
    project.set(
        "taxonomies",
        json!([{"name": "tags", "separator": " "}, {"name": "categories", "separator": " "}]),
    );
    project.add_syntax(&["kramdown", "liquid", "markdown_in_html", "code_bars", "abbreviations"]);
    project.set("markdown.smart_punctuation", true);
    project.set("markdown.footnotes.id", "fn:{label}");
    project.set("markdown.soft_break", is_on(&config["kramdown"]["hard_wrap"]).then_some("br"));
    project.set("paginate", config["paginate"].as_u64());
    if let Some(pattern) =
        text(&config["paginate_path"]).or(config["paginate"].as_u64().map(|_| "/page:num/".into()))
    {
        project.leave(format!("the addresses {pattern} of further pages of posts"));
    }
    let feed = text(&config["feed"]["path"]).unwrap_or("feed.xml".into());
    project.push("feeds", json!({"type": "atom", "path": format!("/{}", feed.trim_start_matches('/'))}));
    for name in ["atom.xml", "rss.xml"]
        .into_iter()
        .filter(|name| project.has_file(&path::join(&source, name)))
        .collect::<Vec<_>>()
    {
        project.push("feeds", json!({"type": path::stem(name), "path": format!("/{name}")}));
    }
    menus::read(project, &config, &source, &collections);
    for (key, value) in entries(&config).filter(|(key, _)| !MACHINERY.contains(&key.as_str())) {
        project.insert("extra.params", key, value.clone());
    }
    for plugin in [texts(&config["plugins"]), texts(&config["gems"])]
        .concat()
        .iter()
        .filter(|it| !KNOWN_PLUGINS.contains(&it.as_str()))
    {
        project.leave(format!("the plugin {plugin}"));
    }
    if let Some(theme) = first_text(&config, &["theme", "remote_theme"]) {
        project.leave(format!("the theme {theme}"));
    }
    project.leave_folders("the templates", &[&path::join(&source, "_layouts")]);
    project.leave_folders("the plugins", &[&path::join(&source, "_plugins")]);
    Ok(())
}

/// Mounts those that are published, and gives their names.
fn collections(project: &mut Project, config: &Value, source: &str) -> Outcome<Vec<String>> {
    let (top, mut names) =
        (path::join(source, &text(&config["collections_dir"]).unwrap_or_default()), Vec::new());
    for (name, settings) in entries(&config["collections"]) {
        let folder = path::join(&top, &format!("_{name}"));
        if name != "posts" && is_on(&settings["output"]) && project.has_folder(&folder) {
            project.mount(&folder, name)?;
            names.push(name.clone());
        }
    }
    if top != path::join("", source) {
        project.mount(&path::join(&top, "_posts"), "posts")?;
    }
    Ok(names)
}

/// A collection without `output` has no pages here, so a loop over it finds none.
fn warn_of_empty_collections(project: &mut Project, config: &Value, source: &str, files: &[String]) {
    let mut names = texts(&config["collections"]);
    let unpublished = entries(&config["collections"]).filter(|(_, settings)| !is_on(&settings["output"]));
    names.extend(unpublished.map(|(name, _)| name.clone()));
    names.retain(|name| name != "posts");
    for file in files {
        let is_page = path::is_markdown(file) || path::has_extension(file, &["html"]);
        if names.is_empty() || !is_page || file.starts_with("_layouts/") {
            continue;
        }
        let Ok(page) = project.text(&path::join(source, file)) else { continue };
        for name in names.extract_if(.., |name| page.text.contains(&format!("site.{name}"))) {
            let message =
                format!("`site.{name}` is empty in `{file}`, because that collection has no `output`");
            project.warn(&name, message);
        }
    }
}

/// A home page that lists the posts itself needs no second list.
fn list_posts_once(project: &mut Project, source: &str) {
    for home in ["index.html", "index.md"] {
        if project.text(&path::join(source, home)).is_ok_and(|page| page.text.contains("site.posts")) {
            project.add_defaults(source, home, json!({"listing": false}));
        }
    }
}
