//! Remembers costly results by a digest of all that went into them, within a build and between builds.

use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};
use std::{fs, io};

use foldhash::HashMap;
use parking_lot::Mutex;

use crate::hash::{self, Digest};

pub(crate) const FOLDER: &str = ".marquetry";

/// Ends every file of the cache. Another version's files are passed over.
const TRAILER: &str = concat!("marquetry ", env!("CARGO_PKG_VERSION"), " cache 1\n");
/// The most text that is remembered.
const MOST_BYTES: usize = 256 << 20;
const SHARDS: usize = 16;

/// HTML, or why there is none.
pub(crate) type Outcome = Result<Arc<str>, Arc<str>>;

#[derive(Debug, Default)]
pub(crate) struct Cache {
    /// Where results outlive the process, if they do.
    folder: Option<PathBuf>,
    /// What this process has used. Shards keep threads from waiting for each other.
    used: [Mutex<HashMap<Digest, Outcome>>; SHARDS],
    used_bytes: AtomicUsize,
    /// What the last build used, read when it is first needed.
    stored: OnceLock<Stored>,
    has_news: AtomicBool,
    /// The names of the single files that this process has used.
    files: Mutex<Vec<String>>,
}

#[derive(Debug, Default)]
struct Stored {
    bytes: Vec<u8>,
    entries: HashMap<Digest, (bool, std::ops::Range<usize>)>,
}

impl Cache {
    pub fn in_site(site: &Path) -> Self {
        Self { folder: Some(site.join(FOLDER)), ..Self::default() }
    }

    /// The outcome for `key`, made now if it is not known.
    pub fn get_or_make(&self, key: Digest, make: impl FnOnce() -> Result<String, String>) -> Outcome {
        let shard = &self.used[key as usize % SHARDS];
        if let Some(known) = shard.lock().get(&key) {
            return known.clone();
        }
        let outcome =
            self.stored.get_or_init(|| self.load().unwrap_or_default()).get(key).unwrap_or_else(|| {
                self.has_news.store(true, Relaxed);
                make().map(Arc::from).map_err(Arc::from)
            });
        let (Ok(text) | Err(text)) = &outcome;
        if self.used_bytes.fetch_add(text.len(), Relaxed) < MOST_BYTES {
            shard.lock().insert(key, outcome.clone());
        }
        outcome
    }

    /// Forgets everything once more than `most` bytes are held, so that a long-lived process stays small.
    pub fn trim(&self, most: usize) {
        if self.used_bytes.load(Relaxed) > most {
            self.used.iter().for_each(|shard| shard.lock().clear());
            self.used_bytes.store(0, Relaxed);
        }
    }

    /// A large result that has a file of its own.
    #[cfg(feature = "images")]
    pub fn file_or_make<E>(
        &self,
        key: Digest,
        make: impl FnOnce() -> Result<Vec<u8>, E>,
    ) -> Result<Vec<u8>, E> {
        let name = format!("{key:032x}");
        let path = format!("images/{name}");
        if self.folder.is_some() {
            self.files.lock().push(name);
        }
        if let Some(bytes) = self.read(&path) {
            return Ok(bytes);
        }
        make().inspect(|bytes| drop(self.write(&path, bytes)))
    }

    /// Stores what this process has used, and nothing else, which bounds the cache by the size of the site.
    /// A cache that cannot be written only makes the next build slower.
    pub fn save(&self) {
        let Some(folder) = &self.folder else { return };
        let mut used = self.files.lock();
        used.sort_unstable();
        for entry in fs::read_dir(folder.join("images")).into_iter().flatten().flatten() {
            if used.binary_search(&entry.file_name().to_string_lossy().into_owned()).is_err() {
                let _ = fs::remove_file(entry.path());
            }
        }
        if !self.has_news.swap(false, Relaxed) {
            return;
        }
        let mut bytes = Vec::with_capacity(self.used_bytes.load(Relaxed) * 9 / 8);
        for shard in &self.used {
            shard.lock().iter().for_each(|(key, outcome)| {
                let (Ok(text) | Err(text)) = outcome;
                bytes.extend(key.to_le_bytes());
                bytes.extend((text.len() as u32).to_le_bytes());
                bytes.push(u8::from(outcome.is_ok()));
                bytes.extend(text.as_bytes());
            });
        }
        let _ = self.write("html", &bytes);
    }

    fn load(&self) -> Option<Stored> {
        let bytes = self.read("html")?;
        let (mut entries, mut rest) = (HashMap::default(), bytes.as_slice());
        while let Some((key, after)) = rest.split_first_chunk() {
            let (length, after) = after.split_first_chunk()?;
            let (is_ok, after) = after.split_first()?;
            let start = bytes.len() - after.len();
            rest = after.get(u32::from_le_bytes(*length) as usize..)?;
            entries.insert(Digest::from_le_bytes(*key), (*is_ok == 1, start..bytes.len() - rest.len()));
        }
        Some(Stored { bytes, entries })
    }

    /// The content of a file that is whole and of this version.
    fn read(&self, name: &str) -> Option<Vec<u8>> {
        let mut bytes = fs::read(self.folder.as_ref()?.join(name)).ok()?;
        let (content, checksum) = bytes.strip_suffix(TRAILER.as_bytes())?.split_last_chunk()?;
        let length =
            (hash::of_bytes(content) == Digest::from_le_bytes(*checksum)).then_some(content.len())?;
        bytes.truncate(length);
        Some(bytes)
    }

    fn write(&self, name: &str, content: &[u8]) -> io::Result<()> {
        use io::Write;
        let Some(folder) = &self.folder else { return Ok(()) };
        let path = folder.join(name);
        fs::create_dir_all(path.parent().unwrap_or(folder))?;
        if !folder.join(".gitignore").exists() {
            fs::write(folder.join(".gitignore"), "*\n")?;
        }
        // The checksum shows a file that was cut short, or that two builds wrote at once.
        let mut file = fs::File::create(path)?;
        file.write_all(content)?;
        file.write_all(&[&hash::of_bytes(content).to_le_bytes(), TRAILER.as_bytes()].concat())
    }
}

impl Stored {
    fn get(&self, key: Digest) -> Option<Outcome> {
        let (is_ok, range) = self.entries.get(&key)?;
        let text = std::str::from_utf8(&self.bytes[range.clone()]).ok()?.into();
        Some(if *is_ok { Ok(text) } else { Err(text) })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_outlive_the_process_unless_the_file_is_damaged() {
        let site = tempfile::tempdir().unwrap();
        let ask = |answer: &str| {
            let cache = Cache::in_site(site.path());
            let outcome = cache.get_or_make(1, || Ok(answer.into()));
            cache.save();
            outcome.unwrap().to_string()
        };
        assert_eq!((ask("first"), ask("second")), ("first".into(), "first".into()));
        let file = site.path().join(FOLDER).join("html");
        let mut bytes = fs::read(&file).unwrap();
        bytes[22] ^= 1;
        fs::write(file, bytes).unwrap();
        assert_eq!(ask("third"), "third");
    }
}
