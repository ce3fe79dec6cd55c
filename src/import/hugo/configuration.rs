//! Every form of Hugo's configuration, as one value with keys in lower case.

use serde_json::{Value, json};

use crate::import::project::{Outcome, Project};
use crate::import::values::merge;
use crate::source::path;

pub(super) const EXTENSIONS: [&str; 4] = ["toml", "yaml", "yml", "json"];

pub(super) fn read(project: &mut Project) -> Outcome<Value> {
    let mut config = json!({});
    if project.has_file(&project.file) {
        merge(&mut config, &lowered(project.as_map(project.data(&project.file)?, &project.file)?));
    }
    for folder in ["config/_default", "config/production"] {
        let names = project.files_under(folder);
        for name in names.iter().filter(|it| path::has_extension(it, &EXTENSIONS)) {
            let file = format!("{folder}/{name}");
            let values = lowered(project.data(&file)?);
            // `menus.de.toml` holds `languages.de.menus`.
            let stem = path::stem(name).to_lowercase();
            let (key, language) =
                stem.split_once('.').map_or((stem.as_str(), None), |(key, language)| (key, Some(language)));
            let is_whole = matches!(key, "hugo" | "config") || (key == "languages" && language.is_some());
            let values = if is_whole
                || values.as_object().is_some_and(|map| map.len() == 1 && map.contains_key(key))
            {
                values
            } else {
                json!({key: values})
            };
            merge(
                &mut config,
                &language.map_or(values.clone(), |language| json!({"languages": {language: values}})),
            );
            if is_whole && !project.has_file(&project.file) {
                project.file = file;
            }
        }
    }
    Ok(config)
}

pub(super) fn lowered(value: Value) -> Value {
    match value {
        Value::Object(map) => {
            map.into_iter().map(|(key, value)| (key.to_lowercase(), lowered(value))).collect()
        }
        Value::Array(items) => items.into_iter().map(lowered).collect(),
        other => other,
    }
}
