//! Which files an import may read, and what they are called.

use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::source::{ReadError, Root, Secret, canonical, is_hidden_part, path};

pub(super) const PACKAGES: &str = "node_modules";

/// The site's folder, its `include_roots` and its packages, wherever a package manager keeps those.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Reach {
    root: PathBuf,
    /// The root first. All are real paths.
    folders: Vec<PathBuf>,
    /// The real place of the site's `node_modules`, and of each store of pnpm's that its links lead into.
    stores: Vec<PathBuf>,
    /// The secrets and hidden files that the settings publish.
    included: Vec<PathBuf>,
}

impl Reach {
    pub fn of(root: &Root) -> Self {
        let packages = root.join(PACKAGES);
        let mut stores: Vec<PathBuf> = canonical(&packages).into_iter().collect();
        for real in links_in(&packages).into_iter().filter_map(|link| canonical(&link).ok()) {
            let store = real.ancestors().find(|folder| folder.ends_with("node_modules/.pnpm"));
            if let Some(store) = store.filter(|store| !stores.iter().any(|known| store.starts_with(known))) {
                stores.push(store.to_owned());
            }
        }
        let (folders, included) = (root.folders().map(Path::to_owned).collect(), root.included().to_vec());
        Self { root: root.folder().to_owned(), folders, stores, included }
    }

    pub fn root(&self) -> &Path {
        &self.root
    }

    /// The same on every machine that has the same layout.
    pub fn names(&self) -> Vec<String> {
        self.folders.iter().chain(&self.included).map(|place| self.name_of(place)).collect()
    }

    /// Hidden files are refused, but for those of packages.
    pub fn permits(&self, real: &Path) -> bool {
        let is_open = |rest: &Path| {
            !rest.components().take_while(|part| part.as_os_str() != PACKAGES).any(is_hidden_part)
                || self.included.iter().any(|place| place == real)
        };
        self.stores.iter().any(|store| real.starts_with(store))
            || self.folders.iter().any(|folder| real.strip_prefix(folder).is_ok_and(is_open))
    }

    /// The way to a file from the site's folder.
    pub fn name_of(&self, real: &Path) -> String {
        let spelled = |place: &Path| place.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
        if let Some(rest) = self.stores.first().and_then(|packages| real.strip_prefix(packages).ok()) {
            return path::join(PACKAGES, &spelled(rest));
        }
        for (height, folder) in self.root.ancestors().enumerate() {
            if let Ok(rest) = real.strip_prefix(folder) {
                return path::join(&"../".repeat(height), &spelled(rest));
            }
        }
        spelled(real)
    }

    /// The name of what a name leads to, past all symbolic links.
    pub(super) fn real_name(&self, name: &str) -> String {
        self.name_of(&Root::real_path(&self.root.join(name)))
    }

    /// The real place of the file with this name.
    pub fn locate(&self, name: &str) -> Result<PathBuf, ReadError> {
        let real = Root::real_path(&self.root.join(name));
        if !self.permits(&real) {
            return Err(ReadError::Refused);
        }
        if !real.is_file() {
            return Err(ReadError::Missing);
        }
        self.refuse_secret(&real).map(|()| real)
    }

    /// What a package holds is public already.
    pub fn refuse_secret(&self, real: &Path) -> Result<(), ReadError> {
        if real.iter().any(|part| part == PACKAGES) {
            return Ok(());
        }
        let secret = Secret::at(&self.root, real).filter(|secret| !secret.is_released(real, &self.included));
        secret.map_or(Ok(()), |secret| Err(ReadError::Secret(secret)))
    }
}

/// The packages in a `node_modules` that are symbolic links, sorted.
fn links_in(folder: &Path) -> Vec<PathBuf> {
    let mut links = Vec::new();
    for entry in folder.read_dir().into_iter().flatten().flatten() {
        if entry.file_type().is_ok_and(|kind| kind.is_symlink()) {
            links.push(entry.path());
        } else if entry.file_name().as_encoded_bytes().starts_with(b"@") {
            links.extend(links_in(&entry.path()));
        }
    }
    links.sort_unstable();
    links
}
