//! Compiles Sass from the support files, so that a site's partials override its theme's and no import leaves the site.

mod css_functions;
#[cfg(feature = "cli")]
pub(crate) mod process;
mod sources;
mod task;

use std::sync::Arc;

use self::sources::Sources;
use self::task::{Fault, Task};
use super::workshop::{Source, Workshop};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::hash;

pub(crate) fn compile(workshop: Workshop, source: &Source) -> Result<Arc<str>, Diagnostic> {
    let entry = source.key.as_deref().unwrap_or(source.name()).to_owned();
    let sources = sources::gather(workshop, &entry, source);
    let files =
        sources.iter().filter_map(|(path, source)| Some((path.clone(), source.text().ok()?.text.clone())));
    let task = Task { entry, files: files.collect() };
    let digest = hash::of(&("sass", &task));
    let (Ok(css) | Err(css)) = match workshop.cache.get(digest) {
        Some(known) => known,
        None => workshop.cache.put(digest, Ok(run(&task).map_err(|fault| explain(fault, &sources))?)),
    };
    Ok(css)
}

#[cfg(feature = "cli")]
use process::run;

#[cfg(not(feature = "cli"))]
fn run(task: &Task) -> Result<String, Fault> {
    task.compile()
}

fn explain(Fault { message, file, line, column, is_runaway }: Fault, sources: &Sources) -> Diagnostic {
    let place = match sources.get(&file).and_then(|source| source.text().ok()) {
        Some(text) => {
            let line = text.line_range(line);
            text.at(line.end.min(line.start + column)..line.end)
        }
        None => Location::of_file(file),
    };
    let (code, hint) = if is_runaway {
        (Code::Limit, "check that each loop ends, and each mixin or function that calls itself")
    } else {
        (Code::Sass, "imports count from the file that they stand in")
    };
    Diagnostic::error(code, message).at(place).with_hint(hint)
}
