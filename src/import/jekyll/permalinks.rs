//! Where Jekyll puts posts, pages and the documents of collections.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::import::project::Project;
use crate::import::values::{items, text};
use crate::source::path;

const STYLES: [(&str, &str); 5] = [
    ("date", "/:categories/:year/:month/:day/:title:output_ext"),
    ("pretty", "/:categories/:year/:month/:day/:title/"),
    ("ordinal", "/:categories/:year/:y_day/:title:output_ext"),
    ("weekdate", "/:categories/:year/W:week/:short_day/:title:output_ext"),
    ("none", "/:categories/:title:output_ext"),
];
const DATES: [(&str, &str); 13] = [
    ("short_year", "%y"),
    ("i_month", "%-m"),
    ("short_month", "%b"),
    ("long_month", "%B"),
    ("i_day", "%-d"),
    ("y_day", "%j"),
    ("w_year", "%G"),
    ("week", "%V"),
    ("w_day", "%u"),
    ("short_day", "%a"),
    ("hour", "%H"),
    ("minute", "%M"),
    ("second", "%S"),
];

pub(super) fn read(project: &mut Project, config: &Value, collections: &[String], files: &[String]) {
    let typed = text(&config["permalink"]).unwrap_or("date".into());
    let of_site =
        STYLES.iter().find(|(name, _)| *name == typed).map_or(typed.as_str(), |(_, pattern)| pattern);
    // Pages end as the site's pattern does.
    let ending = if of_site.ends_with('/') { "/" } else { ".html" };
    for (key, value) in [
        ("style", json!(if ending == "/" { "folder" } else { "html" })),
        ("case", json!("keep")),
        ("typed", json!("html")),
        ("local_days", json!(true)),
    ] {
        project.set(&format!("urls.{key}"), value);
    }
    let of_kind = |kind: &str| {
        let is_its =
            |entry: &&Value| entry["scope"]["type"] == kind || entry["scope"]["path"] == format!("_{kind}");
        let by_default = items(&config["defaults"])
            .iter()
            .filter(is_its)
            .find_map(|entry| text(&entry["values"]["permalink"]));
        by_default.or(text(&config["collections"][kind]["permalink"]))
    };
    // The folders above `_posts` are categories.
    let mut parents: BTreeSet<&str> =
        files.iter().filter_map(|file| Some(file.split_once("/_posts/")?.0)).collect();
    parents.retain(|parent| text(&config["collections_dir"]).as_deref() != Some(parent));
    let of_posts = of_kind("posts").unwrap_or(of_site.to_owned());
    for parent in parents.into_iter().chain([""]) {
        let pattern = of_posts.replace(":categories", &path::join(&parent.to_lowercase(), ":categories"));
        add(project, &path::join(parent, "posts"), &pattern, "posts");
    }
    for name in collections {
        add(project, name, &of_kind(name).unwrap_or(format!("/:collection/:path{ending}")), name);
    }
}

fn add(project: &mut Project, folder: &str, pattern: &str, collection: &str) {
    match translated(pattern, collection) {
        Some(ours) => project.insert("permalinks", folder, ours),
        None => project.warn(
            pattern,
            format!("the permalink `{pattern}` is not understood, so those pages have other addresses"),
        ),
    }
}

fn translated(pattern: &str, collection: &str) -> Option<String> {
    let mut parts = pattern.split(':');
    let mut ours = parts.next()?.to_owned();
    for part in parts {
        let (name, rest) =
            part.split_at(part.find(|c: char| !c.is_ascii_lowercase() && c != '_').unwrap_or(part.len()));
        ours += &match name {
            "year" | "month" | "day" | "categories" | "path" | "slug" => format!(":{name}"),
            "slugified_categories" => ":categories".into(),
            "title" => ":slug".into(),
            "name" => ":name".into(),
            "basename" => ":filename".into(),
            "collection" => collection.to_owned(),
            "output_ext" => ".html".into(),
            _ => format!(":{{{}}}", DATES.iter().find(|(known, _)| *known == name)?.1),
        };
        ours += rest;
    }
    Some(ours)
}
