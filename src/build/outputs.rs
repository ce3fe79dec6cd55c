//! Where a build's files go: to a sink as they are made, or into memory.

use std::borrow::Cow;
use std::io;
use std::path::PathBuf;
use std::sync::{Arc, LazyLock};

use foldhash::HashMap;

use crate::source::Root;

/// A value that is made when it is first wanted.
pub(super) type Deferred<T> = LazyLock<T, Box<dyn FnOnce() -> T + Send>>;

/// What one file of the output holds.
#[derive(Clone)]
pub(crate) enum Content {
    Bytes(Arc<[u8]>),
    /// The same as this source file.
    Copy(PathBuf),
    Deferred(Arc<Deferred<Vec<u8>>>),
}

impl Content {
    pub fn bytes(&self) -> io::Result<Cow<'_, [u8]>> {
        match self {
            Self::Bytes(bytes) => Ok(Cow::Borrowed(bytes)),
            Self::Copy(path) => Root::read_bytes(path).map(Cow::Owned),
            Self::Deferred(bytes) => Ok(Cow::Borrowed(bytes.as_slice())),
        }
    }
}

/// Takes files from many threads at once, by their paths in the output. It keeps its own failures.
pub(crate) trait Sink: Sync {
    fn write(&self, path: &str, bytes: &[u8]);

    fn copy(&self, path: &str, source: &std::path::Path);
}

/// A built site in memory, by paths such as `guide/index.html`.
#[derive(Default)]
pub(crate) struct Outputs {
    pub(super) files: HashMap<String, Content>,
    /// The search index, which is made only if it is asked for.
    pub(super) search: Option<Deferred<HashMap<String, Content>>>,
}

#[cfg(feature = "cli")]
impl Outputs {
    pub fn get(&self, path: &str) -> Option<&Content> {
        let in_search = || {
            self.search
                .as_ref()
                .filter(|_| path.starts_with(&crate::site::Edition::SEARCH_FOLDER[1..]))?
                .get(path)
        };
        self.files.get(path).or_else(in_search)
    }

    /// Every file's path and bytes.
    #[cfg(test)]
    pub fn to_map(&self) -> std::collections::BTreeMap<String, Vec<u8>> {
        let all = self.search.iter().flat_map(|search| search.iter()).chain(&self.files);
        all.map(|(path, content)| (path.clone(), content.bytes().unwrap().into_owned())).collect()
    }
}
