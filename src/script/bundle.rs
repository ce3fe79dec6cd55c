//! What the bundler is asked, and what it answers. Files are named from the site's folder, so both can be stored.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::Path;
use std::sync::OnceLock;

use serde::{Deserialize, Serialize};

use super::reach::Reach;
use crate::hash::{self, Digest};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub(crate) enum Target {
    Browser,
    /// The browser, with source maps.
    Preview,
    /// The engine.
    Build,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Request {
    pub reach: Reach,
    pub target: Target,
    /// What goes before a route in a URL.
    pub base_path: String,
    /// By each one's path in the output. Its extension becomes a fingerprint and `.js`.
    pub entries: BTreeMap<String, Entry>,
}

#[derive(Clone, Debug, Default, Hash, Serialize, Deserialize)]
pub(crate) struct Entry {
    /// They run in this order.
    pub files: Vec<String>,
    /// Whether its one file exports components, so that its chunk exports `render` or `mount`.
    pub is_component: bool,
    /// The imports in its files that are left to the browser: the file, what it says, and what to write.
    pub kept: Vec<(String, String, String)>,
}

impl Request {
    /// Equal requests give equal bundles, for as long as what they read stays the same.
    pub fn digest(&self) -> Digest {
        hash::of(&(self.reach.names(), self.target, &self.base_path, &self.entries))
    }
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Bundle {
    /// A fault costs only the entries that import it.
    pub entries: BTreeMap<String, Result<Made, Fault>>,
    /// By their paths in the output.
    pub chunks: BTreeMap<String, Chunk>,
    /// Every file that was read or looked for, with its [`state_of`].
    pub reads: BTreeMap<String, Digest>,
    /// Those among them that a symbolic link leads to, with their real names. Imports count from there.
    pub links: BTreeMap<String, String>,
    /// Whether another run might end otherwise.
    pub was_cut_short: bool,
}

/// What became of an entry.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Made {
    pub chunk: String,
    /// The stylesheets that it imports, in order.
    pub stylesheets: Vec<String>,
    /// The other files that it imports, each with the route that its code names.
    pub files: Vec<(String, String)>,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Chunk {
    pub code: String,
    /// Its source map as JSON, unless it is for [`Target::Browser`].
    pub map: Option<String>,
    /// Stands for both.
    pub digest: Digest,
    pub imports: Vec<String>,
    pub dynamic_imports: Vec<String>,
    /// Never stored: the engine trusts it, and so must have made it in this process.
    #[serde(skip)]
    pub(super) bytecode: OnceLock<Result<Vec<u8>, String>>,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Fault {
    pub place: Place,
    pub message: String,
    pub hint: String,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Place {
    pub file: String,
    /// From 1.
    pub line: usize,
    /// From 0, in UTF-16 units as JavaScript's tools count.
    pub column: usize,
}

impl Place {
    pub fn start_of(file: &str) -> Self {
        Self { file: file.to_owned(), line: 1, column: 0 }
    }

    pub fn in_text(file: &str, text: &str, offset: usize) -> Self {
        let before = &text[..text.floor_char_boundary(offset)];
        let column = before.rsplit('\n').next().unwrap_or_default().encode_utf16().count();
        Self { file: file.to_owned(), line: before.matches('\n').count() + 1, column }
    }
}

impl Bundle {
    /// A chunk and all that it imports, with or without those that wait for an `import()`.
    pub fn reached_from<'a>(&'a self, first: &'a str, with_dynamic: bool) -> Vec<(&'a str, &'a Chunk)> {
        let (mut reached, mut seen, mut waiting) = (Vec::new(), BTreeSet::new(), vec![first]);
        while let Some(name) = waiting.pop() {
            if !seen.insert(name) {
                continue;
            }
            let Some(chunk) = self.chunks.get(name) else { continue };
            reached.push((name, chunk));
            waiting.extend(chunk.imports.iter().map(String::as_str));
            if with_dynamic {
                waiting.extend(chunk.dynamic_imports.iter().map(String::as_str));
            }
        }
        reached
    }

    /// Whether all that went into it is still the same. `content` gives the digest of a file's bytes.
    pub fn holds(&self, reach: &Reach, content: impl Fn(&Path) -> io::Result<Digest>) -> bool {
        self.links.iter().all(|(name, real)| reach.real_name(name) == *real)
            && self.reads.iter().all(|(name, state)| state_of(&reach.root().join(name), &content) == *state)
    }

    /// Whether the bundler looked for this file in vain.
    pub fn has_missed(&self, name: &str) -> bool {
        self.reads.get(name).is_some_and(|&state| state == ABSENT || state == FOLDER)
    }
}

pub(super) const ABSENT: Digest = 0;
pub(super) const FOLDER: Digest = 1;

/// What is at a path, where `content` is the digest of a file's bytes.
pub(super) fn state_of(place: &Path, content: impl FnOnce(&Path) -> io::Result<Digest>) -> Digest {
    match place.metadata() {
        Ok(found) if found.is_dir() => FOLDER,
        Ok(found) if found.is_file() => content(place).unwrap_or(ABSENT),
        _ => ABSENT,
    }
}

/// What follows each class name in a CSS module, by the file's name. `None` for any other stylesheet.
pub(crate) fn class_suffix(file: &str) -> Option<String> {
    let is_module = crate::source::path::stem(file).ends_with(".module");
    is_module.then(|| format!("_{}", &hash::fingerprint(file.as_bytes())[..6]))
}
