//! The kinds of page and the formats that Hugo writes.

use serde_json::{Value, json};

use super::pages::Page;
use crate::import::project::Project;
use crate::import::robots;
use crate::import::template::Language;
use crate::import::values::{is_on, text, texts};

fn is_disabled(config: &Value, kind: &str) -> bool {
    texts(&config["disablekinds"]).iter().any(|typed| typed.eq_ignore_ascii_case(kind))
}

pub(super) fn is_disabled_page(config: &Value, page: &Page) -> bool {
    is_disabled(config, page.kind) || is_disabled(&config["languages"][&page.language], page.kind)
}

/// Whether a page is written as HTML, and not only as a feed or as data.
pub(super) fn has_html(config: &Value, page: &Page) -> bool {
    let of_language = &config["languages"][&page.language];
    let lists = [&page.meta["outputs"], &of_language["outputs"][page.kind], &config["outputs"][page.kind]];
    let is_html = |format: &String| {
        let format = format.to_lowercase();
        matches!(format.as_str(), "html" | "amp")
            || config["outputformats"][&format]["mediatype"] == "text/html"
    };
    lists.into_iter().map(texts).find(|formats| !formats.is_empty()).is_none_or(|it| it.iter().any(is_html))
}

/// The feed, the sitemap and `robots.txt`. `themes` are folders.
pub(super) fn read(project: &mut Project, config: &Value, content: &str, themes: &[String]) {
    let has_feed = |kind: &str| {
        let formats = texts(&config["outputs"][kind]);
        formats.is_empty() || formats.iter().any(|format| format.eq_ignore_ascii_case("rss"))
    };
    if is_disabled(config, "rss") || !(has_feed("home") || has_feed("section")) {
        *project.slot("feeds") = json!([]);
    } else {
        let name = text(&config["outputformats"]["rss"]["basename"]).unwrap_or("index".into());
        project.push("feeds", json!({"type": "rss", "path": format!("{name}.xml")}));
    }
    if is_disabled(config, "sitemap") {
        project.set("sitemap", false);
    } else if is_on(&config["sitemap"]["disable"]) {
        project.add_defaults(content, "**", json!({"sitemap": false}));
    }
    if is_disabled(config, "term") {
        *project.slot("taxonomies") = json!([]);
    }
    if is_on(&config["enablerobotstxt"]) && !is_disabled(config, "robotstxt") {
        let own = text(&config["layoutdir"]).unwrap_or("layouts".into());
        let folders = [own].into_iter().chain(themes.iter().map(|theme| format!("{theme}/layouts")));
        let files = folders
            .flat_map(|folder| ["robots.txt", "_default/robots.txt"].map(|it| format!("{folder}/{it}")));
        robots::read(project, &files.collect::<Vec<_>>(), Language::Go);
    }
}
