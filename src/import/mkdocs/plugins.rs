//! The plugins of MkDocs that decide what is published, and where.

use serde_json::{Value, json};

use super::{configuration, navigation};
use crate::import::project::{Outcome, Project};
use crate::import::values::{as_folder_url, entries, is_off, is_on, items, language, text, texts};
use crate::source::path;
use crate::url;

/// Those that do what we do anyway.
const NEEDLESS: [&str; 8] =
    ["search", "tags", "minify", "optimize", "privacy", "offline", "section-index", "meta"];

pub(super) fn read(project: &mut Project, config: &Value, docs: &str) -> Outcome {
    folder_defaults(project, docs);
    for (name, options) in &configuration::by_name(&config["plugins"]) {
        match name.as_str() {
            "blog" => blog(project, options, docs),
            "redirects" => redirects(project, options),
            "i18n" => languages(project, options, docs),
            "exclude" if options["regex"].is_null() => {
                texts(&options["glob"]).iter().for_each(|glob| {
                    project.ignore(docs, &glob.replacen("*/", "**/", 1).replace("***", "**"))
                });
            }
            "rss" => project.push("feeds", json!({"type": "rss", "path": "/feed_rss_created.xml"})),
            "social" => project.set("cards", true),
            "llmstxt" => project.set("llms_txt", "full"),
            "encryptcontent" if options["global_password"].is_null() => {
                project.insert("front_matter", "password", "draft");
                project.insert("front_matter", "level", "draft");
                project.warn(name, "the pages that have a password are held back".into());
            }
            "encryptcontent" | "exclude" | "file-filter" => {
                return Err(project
                    .unreadable(&format!("the plugin `{name}` decides what is published"))
                    .at(project.place_of(name)));
            }
            name if NEEDLESS.contains(&name) => {}
            name => project.leave(format!("the plugin {name}")),
        }
    }
    Ok(())
}

/// A `.meta.yml` gives front matter to the pages in its folder.
fn folder_defaults(project: &mut Project, docs: &str) {
    for file in project.files_under(docs).iter().filter(|file| path::file_name(file) == ".meta.yml") {
        let mut values = project.data(&path::join(docs, file)).unwrap_or(json!({"draft": true}));
        if let Some(map) = values.as_object_mut() {
            map.retain(|key, _| {
                matches!(key.as_str(), "authors" | "categories" | "description" | "draft" | "search" | "tags")
            });
            project.add_defaults(&path::join(docs, path::parent(file)), "**", values);
        }
    }
}

fn blog(project: &mut Project, options: &Value, docs: &str) {
    let option = |key: &str, default: &str| text(&options[key]).unwrap_or(default.to_owned());
    let blog = path::join("", &option("blog_dir", "blog"));
    let posts = path::join("", &option("post_dir", "{blog}/posts").replace("{blog}", &blog));
    let date = option("post_url_date_format", "yyyy/MM/dd")
        .replace("yyyy", ":year")
        .replace("MM", ":month")
        .replace("dd", ":day");
    let pattern = option("post_url_format", "{date}/{slug}").replace("{date}", &date);
    let pattern =
        path::join(&blog, &pattern.replace("{file}", ":filename").replace("{categories}", ":categories"));
    let ending = if project.get("urls.style") == "html" { ".html" } else { "/" };
    project.insert(
        "permalinks",
        &posts,
        json!([":{slug}", ":title"].map(|slug| format!("/{}{ending}", pattern.replace("{slug}", slug)))),
    );
    project.set("paginate", options["pagination_per_page"].as_u64());
    project.insert("front_matter", "slug", "slug");
    project.set("hold_future", is_on(&options["draft_if_future_date"]).then_some(true));
    let categories =
        path::join(&blog, &option("categories_url_format", "category/{slug}").replace("{slug}", ""));
    project.set("taxonomies", json!(["tags", {"name": "categories", "url": as_folder_url(&categories)}]));
    if is_on(&options["authors_profiles"]) {
        project.add_authors(&path::join(
            &blog,
            &option("authors_profiles_url_format", "author/{slug}").replace("{slug}", ""),
        ));
    }
    project.add_defaults(&path::join(docs, &blog), "index.md", json!({"listing": "posts"}));
    if !is_off(&options["archive"]) && option("archive_url_date_format", "yyyy") == "yyyy" {
        let archive = path::join(&blog, &option("archive_url_format", "archive/{date}"));
        redirect_archive(project, &path::join(docs, &posts), &archive, &as_folder_url(&blog));
    }
    if project.get("nav").is_object() && !blog.is_empty() {
        project.insert("nav", &as_folder_url(&blog), json!([format!("{posts}/*")]));
    }
}

/// The page of each year leads to the blog, which lists those posts too.
fn redirect_archive(project: &mut Project, posts: &str, pattern: &str, blog: &str) {
    for post in project.pages_under(posts) {
        let meta = project.front_matter(&path::join(posts, &post));
        let date = text(&meta["date"]).or(text(&meta["date"]["created"])).unwrap_or_default();
        let year = date.get(..4).filter(|year| year.bytes().all(|byte| byte.is_ascii_digit()));
        if !is_on(&meta["draft"])
            && let Some(year) = year
        {
            project.insert("redirects", &as_folder_url(&pattern.replace("{date}", year)), blog);
        }
    }
}

fn redirects(project: &mut Project, options: &Value) {
    for (from, to) in entries(&options["redirect_maps"]) {
        let stem = path::split_extension(from).0;
        let route = match path::file_name(stem) {
            "index" | "README" => as_folder_url(path::parent(stem)),
            _ if project.get("urls.style") == "html" => format!("/{stem}.html"),
            _ => as_folder_url(stem),
        };
        if let Some(to) = text(to) {
            project.insert("redirects", &url::encode_path(&route), to);
        }
    }
}

/// mkdocs-static-i18n
fn languages(project: &mut Project, options: &Value, docs: &str) {
    for own in items(&options["languages"]) {
        let (Some(tag), Some(locale)) = (language(&own["locale"]), text(&own["locale"])) else { continue };
        if is_off(&own["build"]) {
            project.ignore(docs, &format!("*.{locale}.*"));
            project.ignore(docs, &format!("/{locale}/"));
            continue;
        }
        let is_main = is_on(&own["default"]);
        if is_main {
            project.set("language", tag.as_str());
        }
        let nav =
            own.get("nav_translations").map(|titles| navigation::translated(project.get("nav"), titles));
        let values = json!({
            "name": text(&own["name"]),
            "title": text(&own["site_name"]),
            "description": text(&own["site_description"]),
            "folder": locale,
            "fallback": (!is_main && !is_off(&options["fallback_to_default"])).then_some(true),
            "nav": nav,
        });
        project.insert("languages", &tag, values);
    }
}
