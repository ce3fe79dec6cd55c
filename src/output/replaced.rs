//! Keeps a copy of each file that a build replaces without having written it.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::concerns::first_few;
use super::workspace::write_error;
use crate::diagnostic::{Code, Diagnostic};

/// Not in the cache, which may be thrown away.
const FOLDER: &str = ".marquetry-replaced";

/// Copies these files of the output into the site's folder, or else beside the output, and says so.
pub(super) fn keep(paths: &[String], output: &Path, site: &Path) -> Result<Option<Diagnostic>, Diagnostic> {
    if paths.is_empty() {
        return Ok(None);
    }
    let copies = copy(paths, output, &site.join(FOLDER))
        .or_else(|_| copy(paths, output, &output.with_file_name(FOLDER)))
        .or_else(|_| copy(paths, output, &std::env::temp_dir().join(FOLDER)))
        .map_err(|error| write_error(&site.join(FOLDER), &error))?;
    let message =
        format!("the output had {}, which Marquetry did not write and has replaced", first_few(paths));
    let hint = format!("a copy is in `{}`", copies.strip_prefix(site).unwrap_or(&copies).display());
    Ok(Some(Diagnostic::warning(Code::Output, message).with_hint(hint)))
}

/// Makes a new numbered folder under `top`, so that no earlier copy is lost.
fn copy(paths: &[String], output: &Path, top: &Path) -> io::Result<PathBuf> {
    let folder = (1u32..)
        .map(|number| top.join(number.to_string()))
        .find(|folder| !folder.exists())
        .unwrap_or_default();
    for path in paths {
        let target = folder.join(path);
        fs::create_dir_all(target.parent().unwrap_or(&folder))?;
        fs::copy(output.join(path), target)?;
    }
    Ok(folder)
}
