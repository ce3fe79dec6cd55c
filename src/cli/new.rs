//! `new`.

use std::path::Path;

use include_dir::{Dir, include_dir};

use super::arguments::Starter;
use super::create::create_file;
use super::schema;
use super::terminal::Terminal;
use crate::build::Request;
use crate::config::SETTINGS_FILE;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::theme::files_in;

static STARTERS: Dir = include_dir!("$CARGO_MANIFEST_DIR/starters");
const SCHEMA_FILE: &str = "marquetry.schema.json";

pub(super) fn run(folder: &Path, starter: Starter, terminal: &Terminal) -> Result<(), Diagnostic> {
    // A fresh repository has only hidden files, and is as good as empty.
    let is_visible = |entry: std::fs::DirEntry| !entry.file_name().as_encoded_bytes().starts_with(b".");
    if folder.is_file() || std::fs::read_dir(folder).into_iter().flatten().flatten().any(is_visible) {
        let error = Diagnostic::error(Code::Usage, format!("`{}` exists and is not empty", folder.display()));
        return Err(error.with_hint("name a new folder; one that holds markdown already builds as it is"));
    }
    let name = match starter {
        Starter::Blog => "blog",
        Starter::Docs => "docs",
    };
    for (path, bytes) in STARTERS.get_dir(name).map(files_in).unwrap_or_default() {
        let header = if path == SETTINGS_FILE {
            format!("# yaml-language-server: $schema={SCHEMA_FILE}\n")
        } else {
            String::new()
        };
        create_file(&folder.join(path), &[header.as_bytes(), bytes].concat())?;
    }
    create_file(
        &folder.join(SCHEMA_FILE),
        schema::of_site(&Request { folder: folder.to_owned(), ..Request::default() }).as_bytes(),
    )?;
    if !folder.join(".gitignore").exists() {
        create_file(&folder.join(".gitignore"), b"/_site\n/.marquetry\n")?;
    }
    let shown = folder.display().to_string();
    let is_plain = shown.chars().all(|c| c.is_alphanumeric() || "._-/\\:".contains(c));
    let quoted = if is_plain { shown.clone() } else { format!("'{}'", shown.replace('\'', "'\\''")) };
    terminal.say(&format!(
        "Created a {name} site in {shown}. To see it, run:\n  marquetry serve {quoted} --open"
    ));
    Ok(())
}
