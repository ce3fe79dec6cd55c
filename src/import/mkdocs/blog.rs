//! Material's blog, of which a site may have several.

use serde_json::{Value, json};

use crate::import::project::Project;
use crate::import::schedule::LONG_AGO;
use crate::import::values::{as_folder_url, is_off, is_on, text};
use crate::source::path;

pub(super) fn read(project: &mut Project, options: &Value, docs: &str) {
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
    if is_on(&options["draft_if_future_date"]) {
        hold_future_posts(project, docs, &path::join(docs, &posts));
    }
    let categories =
        path::join(&blog, &option("categories_url_format", "category/{slug}").replace("{slug}", ""));
    // A site has one set of categories and authors, which lies in its first blog.
    let is_first = project.get("taxonomies").is_null();
    if is_first {
        project.set("taxonomies", json!(["tags", {"name": "categories", "url": as_folder_url(&categories)}]));
    }
    if is_first && is_on(&options["authors_profiles"]) {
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

/// Other pages are published whatever their dates, and so are the posts that say `draft: false`.
fn hold_future_posts(project: &mut Project, docs: &str, posts: &str) {
    project.set("hold_future", true);
    project.insert("front_matter", "starts", "starts");
    project.add_defaults(docs, "**", json!({"starts": LONG_AGO}));
    // Without a time to start at, the date counts.
    project.add_defaults(posts, "**", json!({"starts": ""}));
    for post in project.pages_under(posts) {
        if is_off(&project.front_matter(&path::join(posts, &post))["draft"]) {
            project.add_defaults(posts, &globset::escape(&post), json!({"starts": LONG_AGO}));
        }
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
