//! The list of the files that Marquetry wrote, which are the only ones that it ever removes.
//!
//! It is JSON: `{"version": 1, "files": [...]}`, with sorted paths that use `/`.

use std::path::{Component, Path};
use std::{fs, io};

use serde::{Deserialize, Serialize};

pub(super) const NAME: &str = ".marquetry-files.json";
const VERSION: u32 = 1;

#[derive(Deserialize, Serialize)]
struct Manifest<T> {
    version: u32,
    files: T,
}

/// The listed paths. A list that is missing or damaged names none, so that nothing is removed by mistake.
pub(super) fn read(output: &Path) -> Vec<String> {
    let manifest = fs::read(output.join(NAME))
        .ok()
        .and_then(|bytes| serde_json::from_slice::<Manifest<Vec<String>>>(&bytes).ok());
    let mut files = manifest.map(|manifest| manifest.files).unwrap_or_default();
    files.retain(|path| {
        !path.is_empty()
            && Path::new(path)
                .components()
                .all(|part| matches!(part, Component::Normal(name) if name != ".git"))
    });
    files.sort_unstable();
    files
}

pub(super) fn write(file: &Path, paths: &[impl Serialize]) -> io::Result<()> {
    let mut bytes = serde_json::to_vec_pretty(&Manifest { version: VERSION, files: paths })?;
    bytes.push(b'\n');
    fs::write(file, bytes)
}
