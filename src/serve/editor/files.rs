//! Lists, reads and saves the site's pages. A name is only ever looked up among them, never joined to a path.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::{fs, process};

use foldhash::HashMap;
use parking_lot::Mutex;
use serde::Deserialize;
use serde_json::{Value, json};

use super::Refusal;
use super::encode::encode_like;
use crate::render::SiteState;
use crate::serve::http::Status;
use crate::serve::state::State;
use crate::source::Entry;
use crate::source::decode;
use crate::{hash, limits};

/// How many copies of one page may lie beside it.
const MOST_COPIES: usize = 1000;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Save {
    name: String,
    text: String,
    /// The version of the file that the text was made from.
    version: String,
    /// Which stays in the file if that has changed since. The other is kept beside it.
    prefer: Option<Side>,
    #[serde(default)]
    as_utf8: bool,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(rename_all = "lowercase")]
enum Side {
    Editor,
    Disk,
}

#[derive(Default)]
pub(super) struct Files {
    /// The pages that were opened. One that is deleted meanwhile can still be saved.
    opened: Mutex<HashMap<String, PathBuf>>,
    /// Held while a file is compared and replaced.
    saving: Mutex<()>,
}

/// The newest site whose settings could be read.
fn site_of(state: &State) -> Option<&SiteState> {
    state.latest.state.as_deref().or(state.shown.state.as_deref())
}

pub(super) fn list(state: &State, site_origin: &str) -> Value {
    let mut pages = Vec::new();
    if let Some(site) = site_of(state) {
        let mut by_source = vec![None; site.inputs.content.entries.len()];
        for page in &site.site().pages {
            if let Some(source) = &page.source {
                by_source[source.index] = Some(page);
            }
        }
        // A file with broken front matter may have no page, and is the one that needs the editor.
        for (Entry { path, file }, page) in site
            .inputs
            .content
            .entries
            .iter()
            .zip(by_source)
            .filter(|(entry, _)| entry.file.page_text().is_some())
        {
            let url = site.config().base_url.href(page.map_or("/", |page| &page.route));
            pages.push(json!({"name": file.name, "path": &**path, "title": page.map_or(&**path, |page| &page.title), "url": url}));
        }
    }
    json!({"origin": site_origin, "pages": pages})
}

impl Files {
    pub fn locate(&self, name: &str, state: &State) -> Result<PathBuf, Refusal> {
        let mut files = site_of(state)
            .into_iter()
            .flat_map(|site| site.inputs.content.entries.iter())
            .map(|entry| &entry.file);
        let page = files.find(|file| file.name == name && file.page_text().is_some());
        let place = page
            .and_then(|file| file.disk_path())
            .map(Path::to_owned)
            .or_else(|| self.opened.lock().get(name).cloned());
        // The path was real when the site was read. If it is not now, a link has been put in its way.
        let is_real =
            |place: &PathBuf| !place.is_symlink() && crate::source::Root::real_path(place) == *place;
        place.filter(is_real).ok_or_else(|| {
            Refusal::new(Status::NOT_FOUND, "page", format!("`{name}` is not a page of this site."))
        })
    }

    pub fn read(&self, name: &str, state: &State) -> Result<Value, Refusal> {
        let place = self.locate(name, state)?;
        let bytes = read_page(&place).map_err(|error| failure("read", name, &error))?;
        self.opened.lock().insert(name.to_owned(), place);
        Ok(describe(name, bytes, None))
    }

    pub fn save(&self, save: Save, state: &State) -> Result<Value, Refusal> {
        let (name, place) = (&save.name, self.locate(&save.name, state)?);
        let cannot_save = |error| failure("save", name, &error);
        let _saving = self.saving.lock();
        let on_disk = read_page(&place).map_err(cannot_save)?;
        let text = decode::normalise(save.text);
        let bytes = encode_like(on_disk.as_deref().unwrap_or_default(), &text, save.as_utf8)
            .map_err(|message| Refusal::new(Status::UNPROCESSABLE_ENTITY, "encoding", message))?;
        if bytes.len() > limits::PAGE_BYTES {
            return Err(cannot_save(too_large()));
        }
        if on_disk.as_ref() == Some(&bytes) {
            return Ok(describe(name, on_disk, None));
        }
        let conflict =
            || Refusal::new(Status::CONFLICT, "conflict", format!("`{name}` has changed on disk."));
        // Where the file is gone, there is no other version to lose.
        let other = on_disk.as_ref().filter(|bytes| version(Some(bytes)) != save.version);
        let copy = match (other, save.prefer) {
            (None, _) => None,
            (Some(_), None) => return Err(conflict()),
            (Some(theirs), Some(Side::Editor)) => Some(keep_beside(&place, theirs).map_err(cannot_save)?),
            (Some(_), Some(Side::Disk)) => {
                let copy = keep_beside(&place, &bytes).map_err(cannot_save)?;
                return Ok(describe(name, on_disk, Some(copy)));
            }
        };
        if !replace(&place, on_disk.as_deref(), &bytes).map_err(cannot_save)? {
            return Err(conflict());
        }
        Ok(describe(name, Some(bytes), copy))
    }
}

fn failure(verb: &str, name: &str, error: &io::Error) -> Refusal {
    Refusal::new(Status::INTERNAL_SERVER_ERROR, "disk", format!("Cannot {verb} `{name}`: {error}."))
}

fn too_large() -> io::Error {
    io::Error::other(format!("it is larger than {} MB", limits::PAGE_BYTES >> 20))
}

fn version(bytes: Option<&[u8]>) -> String {
    bytes.map(|bytes| format!("{:032x}", hash::of_bytes(bytes))).unwrap_or_default()
}

/// A file as the editor holds it. One that is gone has no text.
fn describe(name: &str, bytes: Option<Vec<u8>>, copy: Option<String>) -> Value {
    let version = version(bytes.as_deref());
    let decoded = bytes.map(|bytes| decode::decode(name, bytes));
    let format = decoded.as_ref().map(|decoded| {
        let line_end = decoded.format.line_end.replace('\r', "CR").replace('\n', "LF");
        format!("{} · {line_end}", decoded.format.encoding.name())
    });
    let text = decoded.as_ref().map(|decoded| &decoded.source.text);
    json!({"name": name, "text": text, "version": version, "format": format, "copy": copy})
}

/// `None` if the file is gone.
fn read_page(place: &Path) -> io::Result<Option<Vec<u8>>> {
    let file = match fs::File::open(place) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
        other => other?,
    };
    let mut bytes = Vec::new();
    file.take(limits::PAGE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
    if bytes.len() > limits::PAGE_BYTES { Err(too_large()) } else { Ok(Some(bytes)) }
}

/// Writes a file that must be new, with the permissions of the page that it stands for.
fn create_like(page: &Path, place: &Path, bytes: &[u8]) -> io::Result<()> {
    let mut file = fs::File::create_new(place)?;
    let permitted = page.metadata().map_or(Ok(()), |metadata| file.set_permissions(metadata.permissions()));
    let written = permitted.and_then(|()| file.write_all(bytes)).and_then(|()| file.sync_all());
    written.inspect_err(|_| drop(fs::remove_file(place)))
}

/// Puts `new` in the file's place in one step, unless it no longer holds `old`. Says whether it did.
fn replace(place: &Path, old: Option<&[u8]>, new: &[u8]) -> io::Result<bool> {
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
fn keep_beside(page: &Path, bytes: &[u8]) -> io::Result<String> {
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
