//! Reads and writes single files, so that a failure or another program's save loses nothing.

use std::io::{self, Read, Write};
use std::path::Path;
use std::{fs, process};

use super::refusal::Refusal;
use crate::limits;
use crate::serve::http::Status;

/// How many copies of one page may lie beside it.
const MOST_COPIES: usize = 1000;

pub(super) fn failure(verb: &str, name: &str, error: &io::Error) -> Refusal {
    Refusal::new(Status::INTERNAL_SERVER_ERROR, "disk", format!("Cannot {verb} `{name}`: {error}."))
}

pub(super) fn too_large() -> io::Error {
    io::Error::other(format!("it is larger than {} MB", limits::PAGE_BYTES >> 20))
}

/// `None` if the file is gone.
pub(super) fn read_page(place: &Path) -> io::Result<Option<Vec<u8>>> {
    let file = match fs::File::open(place) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        other => other?,
    };
    let mut bytes = Vec::new();
    file.take(limits::PAGE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limits::PAGE_BYTES { Err(too_large()) } else { Ok(Some(bytes)) }
}

/// Writes a file that must be new. A symbolic link at `place` counts as a file, and is not followed.
pub(super) fn create(place: &Path, bytes: &[u8]) -> io::Result<()> {
    create_with(None, place, bytes)
}

/// The same, with the permissions of the page that it stands for.
fn create_like(page: &Path, place: &Path, bytes: &[u8]) -> io::Result<()> {
    create_with(page.metadata().ok().map(|metadata| metadata.permissions()), place, bytes)
}

fn create_with(permissions: Option<fs::Permissions>, place: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = fs::File::create_new(place)?;
    let permitted = permissions.map_or(Ok(()), |permissions| file.set_permissions(permissions));
    let written = permitted.and_then(|()| file.write_all(bytes)).and_then(|()| file.sync_all());
    written.inspect_err(|_| drop(fs::remove_file(place)))
}

/// Puts `new` in the file's place in one step, unless it no longer holds `old`. Says whether it did.
pub(super) fn replace(place: &Path, old: Option<&[u8]>, new: &[u8]) -> io::Result<bool> {
    if place.metadata().is_ok_and(|metadata| metadata.permissions().readonly()) {
        return Err(io::Error::other("the file is read-only"));
    }
    place.parent().map_or(Ok(()), fs::create_dir_all)?;
    let scratch = place.with_file_name(format!(".{}.marquetry-staging", process::id()));
    // A killed run with the same process id may have left one.
    let _ = fs::remove_file(&scratch);
    create_like(place, &scratch, new)?;
    // Writing through to the disk takes long enough for another program to save.
    let replaced = read_page(place).and_then(|now| {
        if now.as_deref() == old { fs::rename(&scratch, place).map(|()| true) } else { Ok(false) }
    });
    if !matches!(replaced, Ok(true)) {
        let _ = fs::remove_file(&scratch);
    }
    replaced
}

/// Keeps a version beside its page, and gives the copy's name. The `_` keeps it from being published.
pub(super) fn keep_beside(page: &Path, bytes: &[u8]) -> io::Result<String> {
    let [stem, extension] =
        [page.file_stem(), page.extension()].map(|part| part.unwrap_or_default().to_string_lossy());
    for number in 1..=MOST_COPIES {
        let name = format!("_conflict-{number}.{stem}.{extension}");
        match create_like(page, &page.with_file_name(&name), bytes) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            outcome => return outcome.map(|()| name),
        }
    }
    Err(io::Error::other("too many copies from earlier conflicts lie beside it"))
}
