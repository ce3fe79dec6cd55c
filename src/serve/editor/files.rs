//! Lists, reads and saves the site's pages. A name is only ever looked up among them, never joined to a path.

use std::path::{Path, PathBuf};

use foldhash::HashMap;
use parking_lot::Mutex;
use serde::Deserialize;
use serde_json::{Value, json};

use super::disk::{failure, keep_beside, read_page, replace, too_large};
use super::encode::encode_like;
use super::refusal::Refusal;
use crate::render::SiteState;
use crate::serve::http::Status;
use crate::serve::state::State;
use crate::source::Entry;
use crate::source::decode;
use crate::{hash, limits};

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
pub(super) fn site_of(state: &State) -> Option<&SiteState> {
    state.latest.state.as_deref().or(state.shown.state.as_deref())
}

pub(super) fn list(state: &State) -> Vec<Value> {
    let mut pages = Vec::new();
    if let Some(site) = site_of(state) {
        let mut by_source = vec![None; site.inputs.content.entries.len()];
        for page in &site.site().pages {
            if let Some(source) = &page.source {
                by_source[source.index] = Some(page);
            }
        }
        // A file with broken front matter may have no page, and is the one that needs the editor.
        for (Entry { path, file, .. }, page) in site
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
    pages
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
        self.admit(name, place);
        Ok(describe(name, bytes, None))
    }

    /// Lets a page be used while the latest build does not have it.
    pub fn admit(&self, name: &str, place: PathBuf) {
        self.opened.lock().insert(name.to_owned(), place);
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

fn version(bytes: Option<&[u8]>) -> String {
    bytes.map(|bytes| format!("{:032x}", hash::of_bytes(bytes))).unwrap_or_default()
}

/// A file as the editor holds it. One that is gone has no text.
fn describe(name: &str, bytes: Option<Vec<u8>>, copy: Option<String>) -> Value {
    let version = version(bytes.as_deref());
    let decoded = bytes.map(|bytes| decode::decode(name, &bytes));
    let format = decoded.as_ref().map(|decoded| {
        let line_end = decoded.format.line_end.replace('\r', "CR").replace('\n', "LF");
        format!("{} · {line_end}", decoded.format.encoding.name())
    });
    let text = decoded.as_ref().map(|decoded| &decoded.source.text);
    json!({"name": name, "text": text, "version": version, "format": format, "copy": copy})
}
