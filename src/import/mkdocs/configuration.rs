//! `mkdocs.yml` with its tags and all that it inherits, or `zensical.toml`.

use serde_json::{Map, Value, json};

use crate::diagnostic::{Code, SourceText};
use crate::import::project::{Outcome, Project};
use crate::import::values::{entries, items, merge, text};
use crate::source::data::{self, Document, Syntax};
use crate::source::path;

const MOST_PARENTS: usize = 16;
/// What a value with `!ENV` is wrapped in, so that the parser need not know the tag.
const VARIABLE: &str = "$env";

pub(super) fn read(project: &Project) -> Outcome<Value> {
    if path::has_extension(&project.file, &["toml"]) {
        return project.as_map(project.data(&project.file)?["project"].take(), &project.file);
    }
    let (mut file, mut layers) = (project.file.clone(), Vec::new());
    loop {
        let source = project.text(&file)?;
        let plain = SourceText::new(
            source.name.clone(),
            source.text.split_inclusive('\n').map(without_tags).collect::<String>(),
        );
        let layer = with_variables(Document::parse_whole(&plain, Syntax::LooseYaml, Code::Import)?.value);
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
    Ok(config)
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
        "!ENV" if data::yaml_value(&format!("[{value}]")).is_some() => format!("{{{VARIABLE}: {value}}}"),
        "!relative" => json!(value.replace("$config_dir", ".").replace("$docs_dir", "docs")).to_string(),
        _ if tag.starts_with("!!python/name:") => json!(tag).to_string(),
        _ if tag.starts_with("!!python/") => value.to_owned(),
        _ => return line.to_owned(),
    };
    format!("{}{replaced}\n", &line[..at])
}

/// The first variable that is set gives the value. The last of several names is the default.
fn with_variables(value: Value) -> Value {
    match value {
        Value::Object(map) if map.contains_key(VARIABLE) => {
            let (default, names) = match items(&map[VARIABLE]) {
                [names @ .., last] if !names.is_empty() => (last.clone(), names),
                names => (Value::Null, names),
            };
            let set = names
                .iter()
                .find_map(|name| std::env::var(text(name).filter(|name| !name.contains(['=', '\0']))?).ok());
            set.map_or(default, |set| data::yaml_value(&set).filter(Value::is_boolean).unwrap_or(set.into()))
        }
        Value::Object(map) => map.into_iter().map(|(key, value)| (key, with_variables(value))).collect(),
        Value::Array(items) => items.into_iter().map(with_variables).collect(),
        other => other,
    }
}

/// Extensions or plugins with their options, from a list or a map. Those that are turned off are left out.
pub(super) fn by_name(listed: &Value) -> Map<String, Value> {
    let mut all = Map::new();
    for item in items(listed) {
        all.extend(text(item).map(|name| (name, json!({}))));
        for (name, options) in entries(item) {
            match name.as_str() {
                // TOML reads the dot in `pymdownx.keys` as nesting.
                "pymdownx" => all.extend(
                    entries(options).map(|(name, options)| (format!("pymdownx.{name}"), options.clone())),
                ),
                "group" => all.extend(by_name(&options["plugins"])),
                _ if options["enabled"] == false => {}
                _ => {
                    _ = all.insert(name.clone(), if options.is_null() { json!({}) } else { options.clone() })
                }
            }
        }
    }
    let short = |name: &str| {
        name.trim_start_matches("markdown.extensions.").trim_start_matches("material/").to_owned()
    };
    all.into_iter().map(|(name, options)| (short(&name), options)).collect()
}
