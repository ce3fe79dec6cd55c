//! Compiles Sass from the support files, so that a site's partials override its theme's and no import leaves the site.

mod css_functions;
#[cfg(feature = "cli")]
pub(crate) mod process;
mod task;

use std::collections::BTreeMap;
use std::sync::Arc;

use self::task::{Fault, Task};
use crate::cache::Cache;
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::hash;
use crate::source::{Support, decode, path};

/// The stylesheet that one of the support files compiles to.
pub(crate) fn compile(key: &str, support: &Support, cache: &Cache) -> Result<Arc<str>, Diagnostic> {
    let task = Task { entry: key.to_owned(), files: sources(support) };
    let digest = hash::of(&("sass", &task));
    let (Ok(css) | Err(css)) = match cache.get(digest) {
        Some(known) => known,
        None => cache.put(digest, Ok(run(&task).map_err(|fault| explain(fault, support))?)),
    };
    Ok(css)
}

#[cfg(feature = "cli")]
use process::run;

#[cfg(not(feature = "cli"))]
fn run(task: &Task) -> Result<String, Fault> {
    task.compile()
}

/// Every Sass file, and the plain stylesheets that one of them may load.
fn sources(support: &Support) -> BTreeMap<String, String> {
    let mut files = BTreeMap::new();
    for (key, file) in support.files.iter().filter(|(key, _)| path::has_extension(key, &["scss", "sass"])) {
        files.extend(file.text.as_ref().map(|text| (key.clone(), text.source.text.clone())));
    }
    let is_named = |key: &str| {
        let stem = path::stem(key).trim_start_matches('_');
        stem == "index" || files.values().any(|text| text.contains(stem))
    };
    let plain = support.files.iter().filter(|(key, _)| path::has_extension(key, &["css"]) && is_named(key));
    let plain: Vec<_> = plain
        .filter_map(|(key, file)| match &file.text {
            Some(text) => Some((key.clone(), text.source.text.clone())),
            None => Some((key.clone(), decode::decode(key, file.bytes().ok()?.into()).source.text.clone())),
        })
        .collect();
    files.extend(plain);
    files
}

fn explain(Fault { message, file, line, column, is_runaway }: Fault, support: &Support) -> Diagnostic {
    let place = match support.text(&file) {
        Some(text) => {
            let line = text.source.line_range(line);
            text.source.at(line.end.min(line.start + column)..line.end)
        }
        None => Location::of_file(support.files.get(&file).map_or(&file, |found| &found.name)),
    };
    let (code, hint) = if is_runaway {
        (Code::Limit, "check that each loop ends, and each mixin or function that calls itself")
    } else {
        (Code::Sass, "imports count from the file that they stand in")
    };
    Diagnostic::error(code, message).at(place).with_hint(hint)
}
