//! Any other generator. Its addresses come from code, so only its pages are taken, and only from where pages plainly are.

mod exclusions;

use serde_json::json;

use super::pages::{FOR_CONTRIBUTORS, FOR_TOOLS};
use super::project::{Outcome, Project};
use super::values::{first_text, text};
use crate::source::path;

/// Folders of pages, and where they appear. The first that has any is the content.
const FOLDERS: [(&str, &str); 14] = [
    ("src/content", "/"),
    ("content", "/"),
    ("source", "/"),
    ("src/pages", "/"),
    ("pages", "/"),
    ("src/data/blog", "/blog/"),
    ("data/blog", "/blog/"),
    ("src/posts", "/posts/"),
    ("src/blog", "/blog/"),
    ("posts", "/posts/"),
    ("_posts", "/posts/"),
    ("blog", "/blog/"),
    ("articles", "/articles/"),
    ("docs", "/docs/"),
];
const DATES: [&str; 6] = ["pubDate", "pubDatetime", "publishDate", "publishedAt", "published", "createdAt"];

pub(super) fn read(project: &mut Project) -> Outcome {
    let mut folders: Vec<(&str, &str)> = FOLDERS.into();
    folders.retain(|(folder, _)| project.has_folder(folder) && !project.pages_under(folder).is_empty());
    // Beside other pages, these are mostly notes on the repository itself.
    if folders.len() > 1 {
        folders.retain(|(folder, _)| *folder != "docs");
    }
    // Eleventy makes a page of every file in its input folder.
    if project.file.contains("eleventy")
        && folders.first().is_none_or(|(folder, _)| !folder.ends_with("content"))
    {
        folders = vec![(if project.has_folder("src") { "src" } else { "" }, "/")];
    }
    let Some(&(content, _)) = folders.first() else {
        return Err(project.unreadable("none of the usual folders has pages"));
    };
    project.choose_theme(content);
    project.set_content(content)?;
    for (folder, url) in folders.iter().filter(|(folder, url)| *folder != content || *url != "/") {
        project.mount(folder, url)?;
    }
    project.set("copy", "used");
    for folder in ["public", "static"] {
        // Gatsby and Hexo write their output to `public`.
        if folder == "static" || !(project.file.starts_with("gatsby") || project.has_folder("source")) {
            project.add_folder("static", folder)?;
        }
    }
    project.ignore(content, &format!("/{FOR_CONTRIBUTORS}"));
    project.ignore("", FOR_TOOLS);
    project.ignore(content, "drafts/");
    project.set("hold_future", true);
    let mut keys = DATES.map(|key| (key, "date")).to_vec();
    keys.extend([
        ("updatedDate", "updated"),
        ("modDatetime", "updated"),
        ("lastmod", "updated"),
        ("summary", "description"),
    ]);
    keys.extend([
        ("isDraft", "draft"),
        ("hidden", "draft"),
        ("private", "draft"),
        ("password", "draft"),
        ("unlisted", "unlisted"),
    ]);
    project.name_keys(&["permalink", "slug"], &keys);
    project.insert("front_matter", "status", "publish");
    exclusions::read(project, &Vec::from_iter(folders.iter().map(|(folder, _)| *folder)))?;
    describe(project);
    project
        .leave_folders("the templates", &["layouts", "src/layouts", "_includes", "src/templates", "themes"]);
    let place = project.file.clone();
    project.warn("", format!("the addresses of this site are not known, because `{place}` is not run"));
    Ok(())
}

fn describe(project: &mut Project) {
    let config = match path::split_extension(&project.file).1 {
        "yml" | "yaml" => project.data(&project.file).unwrap_or_default(),
        _ => json!({}),
    };
    project.set("title", text(&config["title"]));
    project.set("description", first_text(&config, &["description", "subtitle"]));
    project.set("author", text(&config["author"]));
    project.set_base_url(text(&config["url"]), None, false);
}
