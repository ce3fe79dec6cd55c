//! Removes the place where a photo or a video was taken.
//!
//! A position is overwritten where it stands. So no pixel and no offset changes, and a file of any size can be
//! patched while it is copied. Formats hold each other, as a video in a JPEG or a JPEG in a PDF, and files get
//! cut short. So `search` goes through the whole file, and hands each signature to the module of its format.

mod base64;
mod exif;
mod gif;
mod kind;
mod matroska;
mod mp4;
mod patch;
mod pdf;
mod png;
mod scanner;
mod search;
mod telemetry;
#[cfg(test)]
mod tests;
mod text;
mod xmp;

use std::fs::File;
use std::io::{self, Cursor};
use std::path::Path;

use self::patch::Patched;
pub(crate) use self::scanner::Failure;
use crate::cache::{Cache, FileDigests};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::hash;

/// The file without its position. One that has none is unchanged.
pub(crate) fn removed(mut bytes: Vec<u8>) -> Result<Vec<u8>, Failure> {
    search::file(&mut Cursor::new(&bytes))?.apply(0, &mut bytes);
    Ok(bytes)
}

/// Reads a file without its position. The file is searched once for as long as it stays the same.
pub(crate) fn open(path: &Path, cache: &Cache) -> Result<Patched<File>, Failure> {
    let mut file = File::open(path)?;
    let key = FileDigests::version(path, &file).map(|version| hash::of(&("location", version)));
    let known = match key.and_then(|key| cache.get(key)) {
        Some(Ok(stored)) => serde_json::from_str(&stored).ok(),
        Some(Err(reason)) => return Err(Failure::Unremovable(reason.to_string())),
        None => None,
    };
    if let Some(patches) = known {
        return Ok(Patched::new(file, patches)?);
    }
    let found = search::file(&mut file);
    match (key, &found) {
        (Some(key), Ok(patches)) => {
            _ = cache.put(key, Ok(serde_json::to_string(patches).map_err(io::Error::from)?))
        }
        (Some(key), Err(Failure::Unremovable(reason))) => _ = cache.put(key, Err(reason.clone())),
        _ => {}
    }
    Ok(Patched::new(file, found?)?)
}

/// The same for the files in Base64 that a text holds, such as a `data:` URL.
pub(crate) fn removed_from_text(text: &str) -> Result<String, Failure> {
    let mut bytes = text.as_bytes().to_vec();
    search::of_kind(&mut Cursor::new(text), kind::Kind::Text)?.apply(0, &mut bytes);
    Ok(String::from_utf8_lossy(&bytes).into_owned())
}

/// The warning for a file that is not published.
pub(crate) fn held_back(name: &str, reason: &str) -> Diagnostic {
    let message = format!("this file is not published, because its GPS position cannot be removed: {reason}");
    Diagnostic::warning(Code::Image, message).at(Location::of_file(name)).with_hint(
        "export it again without its metadata; `images.keep_location: true` publishes all positions",
    )
}
