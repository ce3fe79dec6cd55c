//! The list of the files that Marquetry wrote, which are the only ones that it ever removes.
//!
//! It is JSON: `{"version": 1, "files": [...]}`, with sorted paths that use `/`.

use std::path::{Component, Path};
use std::{fs, io};

use serde::{Deserialize, Serialize};

pub(super) use crate::source::publication::OUTPUT_LIST as NAME;

const VERSION: u32 = 1;

#[derive(Deserialize, Serialize)]
struct Manifest<T> {
    version: u32,
    files: T,
}

/// What an output says of itself.
#[derive(Default)]
pub(super) struct List {
    /// Sorted.
    pub files: Vec<String>,
    /// Whether the list may have named more.
    pub is_damaged: bool,
}

/// Of a damaged list, only the lines that are whole count, so that nothing is removed by mistake.
pub(super) fn read(output: &Path) -> List {
    let bytes = match fs::read(output.join(NAME)) {
        Ok(bytes) => bytes,
        Err(_) => return List { files: Vec::new(), is_damaged: output.join(NAME).exists() },
    };
    let whole = serde_json::from_slice::<Manifest<Vec<String>>>(&bytes).map(|manifest| manifest.files);
    let is_damaged = whole.is_err();
    let mut files = whole.unwrap_or_else(|_| {
        let entry = |line: &str| serde_json::from_str(line.trim().trim_end_matches(',')).ok();
        String::from_utf8_lossy(&bytes).lines().filter_map(entry).collect()
    });
    files.retain(|path| {
        !path.is_empty()
            && Path::new(path)
                .components()
                .all(|part| matches!(part, Component::Normal(name) if name != ".git"))
    });
    files.sort_unstable();
    files.dedup();
    List { files, is_damaged }
}

pub(super) fn write(file: &Path, paths: &[impl Serialize]) -> io::Result<()> {
    let mut bytes = serde_json::to_vec_pretty(&Manifest { version: VERSION, files: paths })?;
    bytes.push(b'\n');
    fs::write(file, bytes)
}
