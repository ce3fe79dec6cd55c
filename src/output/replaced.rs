//! Keeps a copy of each file that a build replaces or removes without knowing that it wrote it.

use std::path::{Path, PathBuf};
use std::{fs, io};

use super::manifest::NAME;
use super::workspace::write_error;
use crate::diagnostic::suggest::first_few;
use crate::diagnostic::{Code, Diagnostic};

/// Not in the cache, which may be thrown away.
const FOLDER: &str = ".marquetry-replaced";

type Report = Result<Option<Diagnostic>, Diagnostic>;

/// For the files that somebody else has put where the site has some.
pub(super) fn keep_foreign(paths: &[String], output: &Path, site: &Path) -> Report {
    if paths.is_empty() {
        return Ok(None);
    }
    let message =
        format!("the output had {}, which Marquetry did not write and has replaced", first_few(paths));
    Ok(Some(Diagnostic::warning(Code::Output, message).with_hint(keep(paths, output, site)?)))
}

/// For an output that has lost its list, so that nobody can tell whose the `removed` and `replaced` files were.
pub(super) fn keep_unlisted(removed: &[String], replaced: &[String], output: &Path, site: &Path) -> Report {
    if removed.is_empty() {
        return keep_foreign(replaced, output, site);
    }
    let message = format!(
        "the output had lost its `{NAME}`, so all that the site lacks is taken out: {}",
        first_few(removed)
    );
    let hint = keep(&[removed, replaced].concat(), output, site)?;
    Ok(Some(Diagnostic::warning(Code::Output, message).with_hint(hint)))
}

/// Copies files of the output into the site's folder, or else beside the output, and says where.
fn keep(paths: &[String], output: &Path, site: &Path) -> Result<String, Diagnostic> {
    let copies = copy(paths, output, &site.join(FOLDER))
        .or_else(|_| copy(paths, output, &output.with_file_name(FOLDER)))
        .or_else(|_| copy(paths, output, &std::env::temp_dir().join(FOLDER)))
        .map_err(|error| write_error(&site.join(FOLDER), &error))?;
    Ok(format!("a copy is in `{}`", copies.strip_prefix(site).unwrap_or(&copies).display()))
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
    // They may be pages that have been withdrawn.
    fs::write(top.join(".gitignore"), "*\n")?;
    Ok(folder)
}
