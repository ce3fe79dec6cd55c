//! `mkdocs.yml` with its tags and all that it inherits, or `zensical.toml`.

use serde_json::{Map, Value, json};

use super::variables;
use crate::diagnostic::{Code, SourceText};
use crate::import::project::{Outcome, Project};
use crate::import::values::{entries, items, merge, text};
use crate::source::data::{Document, Syntax};
use crate::source::path;

const MOST_PARENTS: usize = 16;

/// The variables of `!ENV` are still to be resolved.
pub(super) fn read(project: &Project) -> Outcome<Value> {
    if path::has_extension(&project.file, &["toml"]) {
        return project.as_map(project.data(&project.file)?["project"].take(), &project.file);
    }
    let (mut file, mut layers) = (project.file.clone(), Vec::new());
    loop {
        let source = project.text(&file)?;
        let lines = source.text.split_inclusive('\n').map(without_tags).collect::<String>();
        let plain = SourceText::new(source.name.clone(), variables::without_tags(&lines));
        let layer = Document::parse_whole(&plain, Syntax::LooseYaml, Code::Import)?.value;
        require_plain(project, &layer, &["INHERIT"])?;
        let parent = text(&layer["INHERIT"]);
        layers.push(project.as_map(layer, &file)?);
        match parent {
            Some(_) if layers.len() > MOST_PARENTS => {
                return Err(project.unreadable("`INHERIT` leads in a circle"));
            }
            Some(parent) => file = path::join(path::parent(&file), &parent),
            None => break,
        }
    }
    let mut config = json!({});
    layers.iter().rev().for_each(|layer| merge(&mut config, layer));
    require_plain(project, &config, &["docs_dir", "exclude_docs", "draft_docs"])?;
    Ok(config)
}

/// These keys decide what is published. A default is no way out: it is what holds when the author previews, and the
/// variable is set where the site is deployed.
pub(super) fn require_plain(project: &Project, typed: &Value, keys: &[&str]) -> Outcome {
    match keys.iter().find_map(|key| Some((key, variables::first_in(&typed[key])?))) {
        Some((key, name)) => {
            Err(project.undecided(key, &format!("`{key}` depends on the environment (`{name}`)")))
        }
        None => Ok(()),
    }
}

/// A name of Python's becomes text, and is never called.
fn without_tags(line: &str) -> String {
    let is_at_value = |at: usize| line[..at].trim_end().ends_with([':', '-']) && !line[..at].contains('#');
    let Some(at) = line.find(" !").map(|at| at + 1).filter(|&at| is_at_value(at)) else {
        return line.to_owned();
    };
    let (tag, rest) = line[at..].split_at(line[at..].find(char::is_whitespace).unwrap_or(line.len() - at));
    let value = rest.split(" #").next().unwrap_or_default().trim();
    let replaced = match tag {
        "!relative" => json!(value.replace("$config_dir", ".").replace("$docs_dir", "docs")).to_string(),
        _ if tag.starts_with("!!python/name:") => json!(tag).to_string(),
        _ if tag.starts_with("!!python/") => value.to_owned(),
        _ => return line.to_owned(),
    };
    format!("{}{replaced}\n", &line[..at])
}

/// The entries of `plugins` or `markdown_extensions` with their options, from a list or a map.
pub(super) fn listed(typed: &Value) -> Vec<(String, Value)> {
    let mut all = Vec::new();
    let mut add = |name: &str, options: &Value| {
        let short = name.trim_start_matches("markdown.extensions.").trim_start_matches("material/");
        all.push((short.to_owned(), if options.is_null() { json!({}) } else { options.clone() }));
    };
    for item in items(typed) {
        if let Some(name) = text(item) {
            add(&name, &Value::Null);
        }
        for (name, options) in entries(item) {
            // TOML reads the dot in `pymdownx.keys` as nesting.
            if name == "pymdownx" {
                entries(options).for_each(|(name, options)| add(&format!("pymdownx.{name}"), options));
            } else {
                add(name, options);
            }
        }
    }
    all
}

/// Those that are turned off are left out.
pub(super) fn extensions(config: &Value) -> Map<String, Value> {
    listed(&config["markdown_extensions"])
        .into_iter()
        .filter(|(_, options)| options["enabled"] != false)
        .collect()
}
