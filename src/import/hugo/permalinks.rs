//! Where Hugo puts pages and terms.

use serde_json::{Value, json};

use crate::import::project::Project;
use crate::import::values::{entries, is_on, text, texts};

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

pub(super) fn read(project: &mut Project, config: &Value) {
    let urls = json!({
        "style": is_on(&config["uglyurls"]).then_some("html"),
        "case": is_on(&config["disablepathtolower"]).then_some("keep"),
        "slugs": "path",
        "keep_dates": !texts(&config["frontmatter"]["date"]).iter().any(|source| source == ":filename"),
        "index": ["_index", "index"],
        "aliases": "page",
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
