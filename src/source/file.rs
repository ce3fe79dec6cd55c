//! One file of the site or of its theme.

use std::borrow::Cow;
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{fs, io};

use super::decode::{self, Decoded};
use super::plan::is_category;
use super::root::Root;
use super::{front_matter, path};
use crate::diagnostic::{Diagnostic, SourceText};
use crate::hash::{self, Digest};

/// A text file's content.
#[derive(Debug)]
pub(crate) struct Text {
    pub source: Arc<SourceText>,
    pub digest: Digest,
    pub warning: Option<Diagnostic>,
}

impl From<Decoded> for Text {
    fn from(Decoded { source, warning, .. }: Decoded) -> Self {
        Self { digest: hash::of_bytes(source.text.as_bytes()), source, warning }
    }
}

#[derive(Debug)]
enum Origin {
    Disk(PathBuf),
    Embedded(&'static [u8]),
}

#[derive(Debug)]
pub(crate) struct File {
    /// The path in the site, or `@THEME/PATH` for an embedded file.
    pub name: String,
    origin: Origin,
    /// Present for pages, templates and data. Other files are read when they are copied.
    pub text: Option<Text>,
    /// Remembers the sanitiser's verdict on a file that is not a page.
    pub may_run_script: OnceLock<bool>,
    /// Remembers why its GPS position cannot be removed, if that is so.
    pub location_fault: OnceLock<Option<String>>,
    pub is_lfs_pointer: OnceLock<bool>,
}

impl File {
    fn new(name: String, origin: Origin, text: Option<Text>) -> Self {
        let (may_run_script, location_fault, is_lfs_pointer) = Default::default();
        Self { name, origin, text, may_run_script, location_fault, is_lfs_pointer }
    }

    pub fn disk_path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::Disk(path) => Some(path),
            Origin::Embedded(_) => None,
        }
    }

    pub fn bytes(&self) -> io::Result<Cow<'static, [u8]>> {
        match &self.origin {
            Origin::Disk(path) => fs::read(path).map(Cow::Owned),
            Origin::Embedded(bytes) => Ok(Cow::Borrowed(bytes)),
        }
    }

    /// The text, if this is a page of the content.
    pub fn page_text(&self) -> Option<&Text> {
        if is_category(&self.name) { None } else { self.text.as_ref() }
    }

    /// A text file that exists only in memory.
    pub fn in_memory(name: &str, text: &str) -> Arc<Self> {
        let text = Some(decode::decode(name, text.as_bytes()).into());
        Arc::new(Self::new(name.to_owned(), Origin::Embedded(&[]), text))
    }

    /// A file that is read when its bytes are wanted.
    pub fn on_disk(name: &str, place: PathBuf) -> Arc<Self> {
        Arc::new(Self::new(name.to_owned(), Origin::Disk(place), None))
    }

    /// A file that is a part of the program.
    pub(super) fn embedded(name: String, bytes: &'static [u8], as_text: bool) -> Self {
        let text = as_text.then(|| decode::decode(&name, bytes).into());
        Self::new(name, Origin::Embedded(bytes), text)
    }

    pub(super) fn read(name: String, disk: PathBuf, as_text: bool) -> Result<Self, Diagnostic> {
        let text = as_text
            .then(|| Root::read_text(&disk, &name))
            .transpose()
            .map_err(|error| error.at_file(&name))?;
        Ok(Self::new(name, Origin::Disk(disk), text.map(Text::from)))
    }

    /// Reads a file of the content. Only a page keeps its text.
    pub(super) fn read_content(name: String, disk: PathBuf) -> Result<Self, Diagnostic> {
        if path::is_markdown(&name) || is_category(&name) {
            return Self::read(name, disk, true);
        }
        let html =
            if path::has_extension(&name, &["html"]) { Root::read_text(&disk, &name).ok() } else { None };
        let page = html.filter(|html| front_matter::is_present(&html.source.text));
        Ok(Self::new(name, Origin::Disk(disk), page.map(Text::from)))
    }
}
