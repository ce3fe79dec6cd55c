//! The site's `.marquetry/`: files that are read only if they are whole and this very program wrote them.

use std::io::{BufWriter, Write};
use std::path::{Path, PathBuf};
use std::{fs, io};

use xxhash_rust::xxh3::Xxh3Default;

use crate::hash::{self, Digest};

/// Ends every file, after the checksum of its content.
const TRAILER: &str =
    concat!("marquetry ", env!("CARGO_PKG_VERSION"), " ", env!("MARQUETRY_SOURCE_DIGEST"), "\n");

/// The default has no place on disk: it holds nothing and takes nothing.
#[derive(Clone, Debug, Default)]
pub(crate) struct Folder(Option<PathBuf>);

impl Folder {
    pub fn in_site(site: &Path) -> Self {
        Self(Some(site.join(".marquetry")))
    }

    pub fn is_on_disk(&self) -> bool {
        self.0.is_some()
    }

    pub fn read(&self, name: &str) -> Option<Vec<u8>> {
        let mut bytes = fs::read(self.path(name)?).ok()?;
        let (content, checksum) = bytes.strip_suffix(TRAILER.as_bytes())?.split_last_chunk()?;
        if hash::of_bytes(content) != Digest::from_le_bytes(*checksum) {
            return None;
        }
        bytes.truncate(content.len());
        Some(bytes)
    }

    /// A file that cannot be written only makes the next build slower.
    pub fn write<'a>(&self, name: &str, parts: impl IntoIterator<Item = &'a [u8]>) {
        let (Some(top), Some(path)) = (&self.0, self.path(name)) else { return };
        let _ = write_file(&path, parts);
        if let Ok(mut file) = fs::File::create_new(top.join(".gitignore")) {
            let _ = file.write_all(b"*\n");
        }
    }

    /// The names of the files in a folder of the cache.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let Some(Ok(entries)) = self.path(folder).filter(|path| !path.is_symlink()).map(fs::read_dir) else {
            return Vec::new();
        };
        entries.flatten().filter_map(|entry| entry.file_name().into_string().ok()).collect()
    }

    /// Removes the files of a folder that are not wanted.
    pub fn retain(&self, folder: &str, is_wanted: impl Fn(&str) -> bool) {
        for name in self.list(folder) {
            if !is_wanted(&name)
                && let Some(path) = self.path(&format!("{folder}/{name}"))
            {
                let _ = fs::remove_file(path);
            }
        }
    }

    /// A link in the place of one of the cache's own folders could lead a write anywhere, and is not followed.
    fn path(&self, name: &str) -> Option<PathBuf> {
        let top = self.0.as_ref()?;
        let path = top.join(name);
        let is_linked = path.parent().is_some_and(|folder| folder != top && folder.is_symlink());
        (!is_linked).then_some(path)
    }
}

/// The checksum shows a file that was cut short, or that two builds wrote at once.
fn write_file<'a>(path: &Path, parts: impl IntoIterator<Item = &'a [u8]>) -> io::Result<()> {
    // A file that is written over makes ext4 wait for the disk.
    let _ = fs::remove_file(path);
    fs::create_dir_all(path.parent().unwrap_or(path))?;
    let mut file = BufWriter::with_capacity(256 << 10, fs::File::create_new(path)?);
    let mut checksum = Xxh3Default::new();
    for part in parts {
        checksum.update(part);
        file.write_all(part)?;
    }
    file.write_all(&checksum.digest128().to_le_bytes())?;
    file.write_all(TRAILER.as_bytes())?;
    file.flush()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_of_another_program_is_passed_over() {
        let site = tempfile::tempdir().unwrap();
        let folder = Folder::in_site(site.path());
        folder.write("a/b", [b"one".as_slice(), b"two"]);
        assert_eq!(folder.read("a/b").unwrap(), b"onetwo");
        let path = site.path().join(".marquetry/a/b");
        let ours = fs::read(&path).unwrap();
        let older = [&ours[..ours.len() - TRAILER.len()], b"marquetry 0.1.0 cache 1\n"].concat();
        fs::write(path, older).unwrap();
        assert_eq!(folder.read("a/b"), None);
    }
}
