//! All that making a stylesheet or a script may read.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use parking_lot::Mutex;

use super::bundles::Bundles;
use crate::cache::Cache;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Location, SourceText};
use crate::images::lfs;
use crate::images::location::{self, Failure};
use crate::script::{Fault, Place, Reach};
use crate::site::Site;
use crate::source::{Content, File, ReadError, Root, Support, decode, path};

/// The site at one moment. It is cheap to put together, and remembers nothing but what is in `outside`.
#[derive(Clone, Copy)]
pub(crate) struct Workshop<'a> {
    pub config: &'a Config,
    pub support: &'a Support,
    pub content: &'a Content,
    pub site: &'a Site,
    pub cache: &'a Cache,
    pub bundles: &'a Bundles,
    pub outside: &'a Outside,
}

/// The files that are neither content nor support, and that are read because another names them.
#[derive(Default)]
pub(crate) struct Outside {
    reach: OnceLock<Option<Reach>>,
    /// The paths that have been asked for, present or not.
    pub asked: Mutex<BTreeSet<String>>,
}

/// A file, and its key if it is among the support files.
#[derive(Clone)]
pub(crate) struct Source {
    pub key: Option<String>,
    pub file: Arc<File>,
}

impl Source {
    pub fn name(&self) -> &str {
        &self.file.name
    }

    pub(super) fn bytes(&self) -> Result<Vec<u8>, Diagnostic> {
        match &self.file.text {
            Some(text) => Ok(text.source.text.clone().into_bytes()),
            None => Ok(self
                .file
                .bytes()
                .map_err(|error| ReadError::from(error).explain(self.name()))?
                .into_owned()),
        }
    }

    pub(super) fn text(&self) -> Result<Arc<SourceText>, Diagnostic> {
        match &self.file.text {
            Some(text) => Ok(text.source.clone()),
            None => Ok(decode::decode(self.name(), &self.bytes()?).source),
        }
    }
}

impl<'a> Workshop<'a> {
    pub fn root(&self) -> Option<&'a Root> {
        Some(&self.config.plan.as_ref()?.root)
    }

    pub(super) fn reach(&self) -> Option<&'a Reach> {
        self.outside.reach.get_or_init(|| self.root().map(Reach::of)).as_ref()
    }

    pub fn with_key(&self, key: &str) -> Option<Source> {
        Some(Source { key: Some(key.to_owned()), file: self.support.files.get(key)?.clone() })
    }

    /// A file by its path from the site's folder.
    pub(super) fn named(&self, name: &str) -> Result<Source, ReadError> {
        if let Some((key, file)) = self.support.files.iter().find(|(_, file)| file.name == name) {
            return Ok(Source { key: Some(key.clone()), file: file.clone() });
        }
        self.outside.asked.lock().insert(name.to_owned());
        let place = self.reach().ok_or(ReadError::Missing)?.locate(name)?;
        Ok(Source { key: None, file: File::on_disk(name, place) })
    }

    /// What a relative path in a file names. The site's files lie over its theme's here too.
    pub(super) fn beside(&self, from: &Source, relative: &str) -> Result<Source, ReadError> {
        let overlaid =
            from.key.as_ref().and_then(|key| self.with_key(&path::join(path::parent(key), relative)));
        match overlaid {
            Some(found) => Ok(found),
            None if path::is_embedded(from.name()) => Err(ReadError::Missing),
            None => self.named(&path::join(path::parent(from.name()), relative)),
        }
    }

    /// A file as readers may have it. One whose position cannot be removed gives no bytes, and a warning.
    pub(super) fn public_bytes(
        &self,
        source: &Source,
        warnings: &mut Vec<Diagnostic>,
    ) -> Result<Option<Vec<u8>>, Diagnostic> {
        let bytes = source.bytes()?;
        if lfs::is_pointer(&bytes) {
            warnings.push(lfs::warning(source.name()));
        }
        if self.config.settings.images.keep_location {
            return Ok(Some(bytes));
        }
        match location::removed(bytes) {
            Ok(bytes) => Ok(Some(bytes)),
            Err(Failure::Io(error)) => Err(ReadError::from(error).explain(source.name())),
            Err(Failure::Unremovable(reason)) => {
                warnings.push(location::held_back(source.name(), &reason));
                Ok(None)
            }
        }
    }

    pub fn text_of(&self, name: &str) -> Option<Arc<SourceText>> {
        self.named(name).ok()?.text().ok()
    }

    pub(super) fn explain(&self, fault: &Fault) -> Diagnostic {
        let place = locate(&fault.place, self.text_of(&fault.place.file));
        Diagnostic::error(Code::Script, &fault.message).at(place).with_hint(&fault.hint)
    }
}

/// A place in a script, with the name or the quoted text that starts there.
pub(crate) fn locate(place: &Place, text: Option<Arc<SourceText>>) -> Location {
    let Some(source) = text else { return Location::of_file(&place.file) };
    let line = source.line_range(place.line);
    let mut units = 0;
    let before = source.text[line.clone()].chars().take_while(|c| {
        units += c.len_utf16();
        units <= place.column
    });
    let start = line.start + before.map(char::len_utf8).sum::<usize>();
    let rest = &source.text[start..line.end];
    let length = match rest.strip_prefix(['"', '\'']) {
        Some(quoted) => quoted.find(&rest[..1]).map(|end| end + 2),
        None => rest.find(|c: char| !c.is_alphanumeric() && c != '_'),
    };
    source.at(start..start + length.unwrap_or(rest.len()))
}
