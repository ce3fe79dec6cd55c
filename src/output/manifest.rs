//! The list of the files that Marquetry wrote, which are the only ones that it ever deletes.
//!
//! It is JSON: `{"version": 2, "pages": true, "files": [...]}`. The list is published with the site, and a path may be
//! an unlisted page's, so each entry is a [`Name`]. Version 1 had the paths themselves.

use std::fs;
use std::path::Path;

use serde::{Deserialize, Serialize};

use crate::cache::Folder;
use crate::hash;
pub(super) use crate::source::publication::OUTPUT_LIST as NAME;

const VERSION: u32 = 2;

/// The first eight bytes of the BLAKE3 hash of a path that uses `/`. The faster digests can be run backwards.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Name(u64);

impl Name {
    pub fn of(path: &str) -> Self {
        let hash = blake3::hash(path.as_bytes());
        Self(u64::from_be_bytes(std::array::from_fn(|index| hash.as_bytes()[index])))
    }

    fn parse(digits: &str) -> Option<Self> {
        u64::from_str_radix(digits, 16).ok().filter(|_| digits.len() == 16).map(Self)
    }
}

#[derive(Deserialize, Serialize)]
struct Stored {
    version: u32,
    #[serde(default)]
    pages: bool,
    files: Vec<String>,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct List {
    /// Sorted.
    names: Vec<Name>,
    /// Whether the site had any page with a source.
    pub has_pages: bool,
}

impl List {
    pub fn new(names: impl IntoIterator<Item = Name>, has_pages: bool) -> Self {
        let mut names: Vec<Name> = names.into_iter().collect();
        names.sort_unstable();
        names.dedup();
        Self { names, has_pages }
    }

    pub fn names(&self) -> impl Iterator<Item = Name> {
        self.names.iter().copied()
    }

    pub fn has(&self, name: Name) -> bool {
        self.names.binary_search(&name).is_ok()
    }

    pub fn to_bytes(&self) -> Vec<u8> {
        let files = self.names.iter().map(|name| format!("{:016x}", name.0)).collect();
        let stored = Stored { version: VERSION, pages: self.has_pages, files };
        let mut bytes = serde_json::to_vec_pretty(&stored).unwrap_or_default();
        bytes.push(b'\n');
        bytes
    }

    fn parse(bytes: &[u8]) -> Option<(Self, u32)> {
        let Stored { version, pages, files } = serde_json::from_slice(bytes).ok()?;
        let list = match version {
            1 => {
                let is_page =
                    |path: &String| path.ends_with(".html") && !["index.html", "404.html"].contains(&&**path);
                Self::new(files.iter().map(|path| Name::of(path)), files.iter().any(is_page))
            }
            VERSION => Self::new(files.iter().map(|it| Name::parse(it)).collect::<Option<Vec<_>>>()?, pages),
            _ => return None,
        };
        Some((list, version))
    }

    /// The cache has a second copy, in case the output's is lost.
    pub fn keep_copy(&self, output: &Path, cache: &Folder) {
        if cache.is_on_disk() {
            cache.write(&copy_name(output), [self.to_bytes().as_slice()]);
        }
    }
}

/// What is known of the files in an output.
#[derive(Default)]
pub(super) struct Previous {
    pub list: List,
    pub state: State,
    /// Whether there is an output, and nothing tells which of its files are ours.
    pub is_unknown: bool,
}

/// Of the list in the output.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub(super) enum State {
    Current,
    Outdated,
    Damaged,
    #[default]
    Absent,
}

impl Previous {
    pub fn read(output: &Path, cache: &Folder) -> Self {
        let file = output.join(NAME);
        if let Some((list, version)) = fs::read(&file).ok().and_then(|bytes| List::parse(&bytes)) {
            return Self {
                list,
                state: if version == VERSION { State::Current } else { State::Outdated },
                is_unknown: false,
            };
        }
        if !output.exists() {
            return Self::default();
        }
        let copy = cache.read(&copy_name(output)).and_then(|bytes| List::parse(&bytes));
        let state = if file.exists() { State::Damaged } else { State::Absent };
        Self { is_unknown: copy.is_none(), list: copy.map(|(list, _)| list).unwrap_or_default(), state }
    }
}

fn copy_name(output: &Path) -> String {
    format!("output-{}", hash::fingerprint(output.as_os_str().as_encoded_bytes()))
}
