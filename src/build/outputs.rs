//! The files of a build that stays in memory.

use std::borrow::Cow;
use std::io;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use foldhash::HashMap;

use crate::hash::Digest;
use crate::images::location;
use crate::source::Root;

/// A value that is made when it is first wanted.
pub(super) type Deferred<T> = LazyLock<T, Box<dyn FnOnce() -> T + Send>>;

/// What one file of the output holds.
#[derive(Clone)]
pub(crate) enum Payload {
    Bytes(Arc<[u8]>),
    /// The same as this source file.
    Copy(PathBuf),
    /// The same, but for any place where a photo or a video in it was taken.
    WithoutLocation(PathBuf),
    /// A feed or its like, which is made from the whole site.
    Listing(Arc<Deferred<Vec<u8>>>),
    /// A smaller copy of an image, with the digest of its bytes. Absent if the original has changed since.
    Image(Digest, Arc<Deferred<Option<Arc<[u8]>>>>),
    /// A social card, or why it cannot be drawn.
    Card(Arc<Deferred<Result<Vec<u8>, String>>>),
}

impl Payload {
    pub fn bytes(&self) -> io::Result<Cow<'_, [u8]>> {
        match self {
            Self::Bytes(bytes) => Ok(Cow::Borrowed(bytes)),
            Self::Copy(path) => Root::read_bytes(path).map(Cow::Owned),
            Self::WithoutLocation(path) => Ok(Cow::Owned(location::removed(Root::read_bytes(path)?)?)),
            Self::Listing(bytes) => Ok(Cow::Borrowed(bytes.as_slice())),
            Self::Card(drawn) => {
                drawn.as_deref().map(Cow::Borrowed).map_err(|reason| io::Error::other(reason.clone()))
            }
            Self::Image(_, bytes) => match bytes.as_deref() {
                Some(bytes) => Ok(Cow::Borrowed(bytes)),
                None => Err(io::Error::other("its original changed during the build")),
            },
        }
    }
}

/// A built site in memory, by paths such as `guide/index.html`.
#[derive(Default)]
pub(crate) struct Outputs {
    pub(super) files: HashMap<String, Payload>,
    /// The search index, which is made only if it is asked for.
    pub(super) search: Option<Deferred<HashMap<String, Payload>>>,
}

#[cfg(feature = "cli")]
impl Outputs {
    pub fn get(&self, path: &str) -> Option<&Payload> {
        match self.files.get(path) {
            None if path.starts_with(&crate::site::Edition::SEARCH_FOLDER[1..]) => {
                self.search.as_ref()?.get(path)
            }
            found => found,
        }
    }

    pub fn all(&self) -> impl Iterator<Item = (&String, &Payload)> {
        self.search.iter().flat_map(|search| search.iter()).chain(&self.files)
    }
}
