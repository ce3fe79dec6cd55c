//! Compiles Sass from the support files, so that a site's partials override its theme's and no import leaves the site.

use std::io;
use std::path::Path;
use std::sync::Arc;

use crate::cache::Cache;
use crate::diagnostic::{Code, Diagnostic};
use crate::hash;
use crate::source::{Support, Text, path};

#[derive(Debug)]
struct Files<'a>(&'a Support);

impl Files<'_> {
    fn key(file: &Path) -> String {
        path::join("", &file.to_string_lossy().replace('\\', "/"))
    }

    fn text(&self, file: &Path) -> Option<&Text> {
        self.0
            .files
            .get(&Self::key(file))
            .filter(|found| path::has_extension(&found.name, &["scss", "sass"]))?
            .text
            .as_ref()
    }
}

impl grass::Fs for Files<'_> {
    fn is_dir(&self, folder: &Path) -> bool {
        self.0.folder(&Self::key(folder)).next().is_some()
    }

    fn is_file(&self, file: &Path) -> bool {
        self.text(file).is_some()
    }

    fn read(&self, file: &Path) -> io::Result<Vec<u8>> {
        self.text(file)
            .map(|text| text.source.text.clone().into_bytes())
            .ok_or(io::ErrorKind::NotFound.into())
    }
}

/// The stylesheet that one of the support files compiles to.
pub(crate) fn compile(key: &str, support: &Support, cache: &Cache) -> Result<Arc<str>, Diagnostic> {
    let sources = support.files.iter().filter(|(key, _)| path::has_extension(key, &["scss", "sass"]));
    let sources: Vec<_> =
        sources.map(|(key, file)| (key, file.text.as_ref().map(|text| text.digest))).collect();
    let digest = hash::of(&("sass", key, sources));
    let (Ok(css) | Err(css)) = match cache.get(digest) {
        Some(known) => known,
        None => cache.put(digest, Ok(run(key, support)?)),
    };
    Ok(css)
}

fn run(key: &str, support: &Support) -> Result<String, Diagnostic> {
    let files = Files(support);
    let options = grass::Options::default().fs(&files).quiet(true).unicode_error_messages(false);
    grass::from_path(key, &options).map_err(|error| {
        let fault = |message: String| {
            Diagnostic::error(Code::Sass, message).with_hint("imports count from the file that they stand in")
        };
        match error.kind() {
            grass::ErrorKind::ParseError { message, loc, .. } => {
                fault(message).at(files.text(Path::new(loc.file.name())).map(|text| {
                    let line = text.source.line_range(loc.begin.line + 1);
                    text.source.at(line.start + loc.begin.column..line.end)
                }))
            }
            other => fault(format!("`{key}` cannot be read: {other:?}")),
        }
    })
}
