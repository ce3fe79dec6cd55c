//! Where Hugo puts pages and terms.

use std::collections::BTreeSet;

use serde_json::{Value, json};

use crate::import::project::Project;
use crate::import::values::{entries, is_on, text, texts};
use crate::source::path;

/// Hugo's placeholders and ours. Those that start alike stand longest first.
const PLACEHOLDERS: [(&str, &str); 17] = [
    (":slugorcontentbasename", ":slug"),
    (":slugorfilename", ":slug"),
    (":contentbasename", ":filename"),
    (":filename", ":filename"),
    (":sections", ":section"),
    (":monthname", ":{%B}"),
    (":weekdayname", ":{%A}"),
    (":weekday", ":{%w}"),
    (":yearday", ":{%-j}"),
    (":year", ":year"),
    (":month", ":month"),
    (":day", ":day"),
    (":title", ":title"),
    (":2006", ":year"),
    (":06", ":{%y}"),
    (":01", ":month"),
    (":02", ":day"),
];

pub(super) fn read(project: &mut Project, config: &Value, content: &str) {
    let urls = json!({
        "style": is_on(&config["uglyurls"]).then_some("html"),
        "case": is_on(&config["disablepathtolower"]).then_some("keep"),
        "slugs": "path",
        "keep_dates": !texts(&config["frontmatter"]["date"]).iter().any(|source| source == ":filename"),
        "index": ["_index", "index"],
        "aliases": "page",
        "bundles": true,
    });
    project.set("urls", urls);
    let permalinks = &config["permalinks"];
    for (section, pattern) in entries(permalinks).chain(entries(&permalinks["page"])) {
        let Some(pattern) = text(pattern) else { continue };
        let pattern =
            if pattern.ends_with(".html") { pattern } else { format!("{}/", pattern.trim_end_matches('/')) };
        // `:slug` is the page's own, or else its title.
        let patterns: Option<Vec<String>> =
            [":{slug}", ":title"].iter().map(|slug| translated(&pattern, section, slug)).collect();
        match patterns {
            Some(mut patterns) => {
                patterns.dedup();
                if pattern.contains(":sections") {
                    skip_plain_folders(project, content, section.trim_matches('/'), &patterns);
                }
                project.insert("permalinks", section.trim_matches('/'), patterns);
            }
            None => project.warn(
                &pattern,
                format!("the permalink `{pattern}` is not understood, so those pages have other addresses"),
            ),
        }
    }
    let of_languages = entries(&config["languages"]).map(|(_, own)| &own["taxonomies"]);
    let mut names: Vec<String> = of_languages
        .chain([&config["taxonomies"]])
        .flat_map(entries)
        .filter_map(|(_, name)| text(name))
        .collect();
    if config["taxonomies"].is_null() && names.is_empty() {
        names = vec!["tags".into(), "categories".into()];
    }
    for name in names.iter().map(|name| name.to_lowercase()).filter(|name| !name.contains(' ')) {
        let pattern = text(&permalinks["term"][&name]).or(text(&permalinks[&name]));
        match pattern.as_ref().and_then(|pattern| pattern.split_once(':')) {
            Some((url, _)) => project.push("taxonomies", json!({"name": name, "url": url})),
            None => project.push("taxonomies", name),
        }
    }
}

/// Below the top, only a folder with an `_index.md` is one of a page's `:sections`.
fn skip_plain_folders(project: &mut Project, content: &str, top: &str, patterns: &[String]) {
    let files = project.pages_under(&path::join(content, top));
    let is_named = |file: &str, stem: &str| path::file_name(file).split('.').next() == Some(stem);
    let sections: BTreeSet<&str> =
        files.iter().filter(|file| is_named(file, "_index")).map(|file| path::parent(file)).collect();
    let holder = |file: &'_ String| {
        let folder = path::parent(file);
        if is_named(file, "index") { path::parent(folder) } else { folder }.to_owned()
    };
    let folders: BTreeSet<String> = files.iter().map(holder).filter(|folder| !folder.is_empty()).collect();
    if folders.iter().all(|folder| sections.contains(folder.as_str())) {
        return;
    }
    for folder in &folders {
        let mut section = folder.as_str();
        while !section.is_empty() && !sections.contains(section) {
            section = path::parent(section);
        }
        let address = path::join(top, section).replace(' ', "-");
        let address = if project.get("urls.case") == "keep" { address } else { address.to_lowercase() };
        let own: Vec<String> = patterns.iter().map(|pattern| pattern.replace(":section", &address)).collect();
        project.insert("permalinks", &path::join(top, folder), own);
    }
}

fn translated(pattern: &str, section: &str, slug: &str) -> Option<String> {
    let (mut ours, mut rest) = (String::new(), pattern);
    while let Some(start) = rest.find(':') {
        let known = PLACEHOLDERS.into_iter().chain([(":slug", slug), (":section", section)]);
        let (theirs, own) = known.into_iter().find(|(theirs, _)| rest[start..].starts_with(theirs))?;
        ours.extend([&rest[..start], own]);
        rest = &rest[start + theirs.len()..];
        if rest.starts_with(|c: char| c.is_alphabetic() || c == '[') {
            return None;
        }
    }
    Some(ours + rest)
}
