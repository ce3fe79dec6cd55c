//! Creates the files that commands add to a site.

use std::fs;
use std::io::Write;
use std::path::Path;

use crate::diagnostic::{Code, Diagnostic};

/// Writes a new file of a site. One that exists is never overwritten.
pub(super) fn create_file(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let created = path
        .parent()
        .map_or(Ok(()), fs::create_dir_all)
        .and_then(|()| fs::File::create_new(path)?.write_all(bytes));
    created.map_err(|error| {
        Diagnostic::error(Code::Io, format!("cannot create `{}`: {error}", path.display()))
            .with_hint("check the folder's permissions")
    })
}
