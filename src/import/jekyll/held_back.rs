//! What Jekyll does not publish.

use serde_json::{Value, json};

use super::defaults::Defaults;
use super::entries::{Entries, Kind};
use crate::import::pages::FOR_TOOLS;
use crate::import::project::{Outcome, Project};
use crate::import::robots;
use crate::import::schedule::{LONG_AGO, date_in, may_be_ahead};
use crate::import::template::Language;
use crate::import::values::{entries, is_off, is_on, text};
use crate::source::{front_matter, path};

/// Jekyll runs any file with front matter as a template. Of the usual ones, these are no pages here.
const TEMPLATES: [&str; 21] = [
    "",
    "atom",
    "coffee",
    "css",
    "csv",
    "htm",
    "ics",
    "js",
    "json",
    "mkd",
    "mkdn",
    "mkdown",
    "php",
    "rss",
    "sass",
    "scss",
    "textile",
    "txt",
    "webmanifest",
    "xml",
    "yml",
];

pub(super) fn read(project: &mut Project, config: &Value, source: &str) -> Outcome {
    project.set("copy", "all");
    project.set("hold_future", !is_on(&config["future"]));
    for key in ["show_drafts", "unpublished"].into_iter().filter(|key| is_on(&config[key])) {
        project.warn(key, format!("drafts are held back, although `{key}` is on"));
    }
    let files = Entries::read(project, config)?.select(project, source)?;
    project.ignore(source, FOR_TOOLS);
    project.ignore_output(&text(&config["destination"]).unwrap_or("_site".into()));
    let defaults = Defaults::read(project, config)?;
    defaults.write(project, source, &files);

    let has_home = files.iter().any(|(file, _)| path::split_extension(file).0 == "index");
    project.set("urls.index", if has_home { json!(["index"]) } else { json!(["index", "readme"]) });
    for (file, kind) in &files {
        let whole = path::join(source, file);
        let has_front_matter = || {
            project
                .text(&whole)
                .is_ok_and(|it| it.text.starts_with("---") && front_matter::is_present(&it.text))
        };
        let is_page = path::is_markdown(file) || (path::has_extension(file, &["html"]) && has_front_matter());
        let is_for_contributors =
            path::is_markdown(file) && !file.contains('/') && !path::stem(file).contains(char::is_lowercase);
        if !is_page && !defaults.publish(file, kind.of_static_file()) {
            project.ignore_file(&whole);
            project.leave("`published: false` by default, for files that are no pages and are added later");
        } else if TEMPLATES.contains(&path::split_extension(file).1) && has_front_matter() {
            project.ignore_file(&whole);
            if file == "robots.txt" {
                robots::read(project, &[whole], Language::Tags);
            } else {
                project.leave(format!("the template {}", project.in_site(&whole)));
            }
        } else if is_for_contributors && (has_home || path::stem(file) != "README") && !has_front_matter() {
            project.ignore_file(&whole);
        } else if is_page && *kind == Kind::Page && !is_on(&config["future"]) {
            publish_whatever_its_date(project, &whole);
        }
    }
    for (name, _) in entries(&config["collections"]).filter(|(_, settings)| is_on(&settings["future"])) {
        start_long_ago(project, source, &format!("**/_{}", globset::escape(name)));
    }
    limit_posts(project, config, source, &files, &defaults);
    Ok(())
}

/// Only the documents of collections, such as posts, wait for their dates.
fn publish_whatever_its_date(project: &mut Project, page: &str) {
    let meta = project.front_matter(page);
    let date = text(&meta["date"]).or(date_in(page)).or(text(&meta["permalink"]).and_then(|it| date_in(&it)));
    if date.is_some_and(|date| may_be_ahead(&date)) {
        start_long_ago(project, "", &globset::escape(page));
        project.leave("that only posts wait for their dates: `defaults` exempts today's other pages");
    }
}

fn start_long_ago(project: &mut Project, folder: &str, glob: &str) {
    project.insert("front_matter", "starts", "starts");
    project.add_defaults(folder, glob, json!({"starts": LONG_AGO}));
}

fn limit_posts(
    project: &mut Project,
    config: &Value,
    source: &str,
    files: &[(String, Kind)],
    defaults: &Defaults,
) {
    let Some(limit) = config["limit_posts"].as_u64().filter(|limit| *limit > 0) else { return };
    let mut posts = Vec::new();
    for (file, kind) in files.iter().filter(|(file, kind)| *kind == Kind::Post && path::is_markdown(file)) {
        let meta = project.front_matter(&path::join(source, file));
        let date = text(&meta["date"]).or(date_in(file)).unwrap_or_default();
        let is_published =
            meta.get("published").map_or(defaults.publish(file, kind.name()), |own| !is_off(own));
        if is_published && (is_on(&config["future"]) || !may_be_ahead(&date)) {
            posts.push((date, file));
        }
    }
    posts.sort_unstable();
    for (_, file) in posts.iter().rev().skip(limit as usize) {
        project.ignore_file(&path::join(source, file));
    }
    project.leave("`limit_posts`: `ignore` lists the posts that are too old today");
}
