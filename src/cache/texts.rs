//! Highlighted code, formulas and compiled Sass, in one file that is read when it is first needed.

use std::ops::Range;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use parking_lot::Mutex;

use super::folder::Folder;
use crate::hash::Digest;

const FILE: &str = "html";
/// The most text that is remembered.
const MOST_BYTES: usize = 256 << 20;
const SHARDS: usize = 16;
/// An entry's key, its text's length and whether it is a success.
const HEADER_BYTES: usize = 16 + 4 + 1;

/// A text, or why there is none.
pub(crate) type Outcome = Result<Arc<str>, Arc<str>>;

#[derive(Debug, Default)]
pub(super) struct Texts {
    /// What this process has used. Shards keep threads from waiting for each other.
    used: [Mutex<HashMap<Digest, Outcome>>; SHARDS],
    used_bytes: AtomicUsize,
    stored: OnceLock<Stored>,
    has_news: AtomicBool,
}

#[derive(Debug, Default)]
struct Stored {
    bytes: Vec<u8>,
    entries: HashMap<Digest, (bool, Range<usize>)>,
}

impl Texts {
    pub fn get(&self, key: Digest, folder: &Folder) -> Option<Outcome> {
        if let Some(known) = self.shard(key).lock().get(&key) {
            return Some(known.clone());
        }
        let outcome = self.stored.get_or_init(|| Stored::load(folder).unwrap_or_default()).get(key)?;
        self.remember(key, &outcome);
        Some(outcome)
    }

    pub fn put(&self, key: Digest, outcome: Result<String, String>) -> Outcome {
        let outcome = outcome.map(Arc::from).map_err(Arc::from);
        self.has_news.store(true, Relaxed);
        self.remember(key, &outcome);
        outcome
    }

    fn shard(&self, key: Digest) -> &Mutex<HashMap<Digest, Outcome>> {
        &self.used[key as usize % SHARDS]
    }

    fn remember(&self, key: Digest, outcome: &Outcome) {
        let (Ok(text) | Err(text)) = outcome;
        if self.used_bytes.fetch_add(text.len(), Relaxed) < MOST_BYTES {
            self.shard(key).lock().insert(key, outcome.clone());
        }
    }

    pub fn trim(&self, most: usize) {
        if self.used_bytes.load(Relaxed) > most {
            self.used.iter().for_each(|shard| shard.lock().clear());
            self.used_bytes.store(0, Relaxed);
        }
    }

    /// The pages of reused jobs still need what is stored, so it stays unless the build `was_whole`.
    pub fn save(&self, folder: &Folder, was_whole: bool) {
        if !folder.is_on_disk() || !self.has_news.swap(false, Relaxed) {
            return;
        }
        let has_room = |stored: &&Stored| stored.bytes.len() + self.used_bytes.load(Relaxed) < MOST_BYTES;
        let kept = if was_whole { None } else { self.stored.get().filter(has_room) };
        let mut news: Vec<(Digest, Outcome)> = Vec::new();
        for shard in &self.used {
            news.extend(shard.lock().iter().map(|(key, outcome)| (*key, outcome.clone())));
        }
        news.retain(|(key, _)| kept.is_none_or(|stored| !stored.entries.contains_key(key)));
        let headers: Vec<_> = news.iter().map(|(key, outcome)| header(*key, outcome)).collect();
        let entries = headers
            .iter()
            .zip(&news)
            .flat_map(|(header, (_, Ok(text) | Err(text)))| [header.as_slice(), text.as_bytes()]);
        folder.write(FILE, kept.map(|stored| stored.bytes.as_slice()).into_iter().chain(entries));
    }
}

fn header(key: Digest, outcome: &Outcome) -> [u8; HEADER_BYTES] {
    let (Ok(text) | Err(text)) = outcome;
    let mut header = [u8::from(outcome.is_ok()); HEADER_BYTES];
    header[..16].copy_from_slice(&key.to_le_bytes());
    header[16..20].copy_from_slice(&(text.len() as u32).to_le_bytes());
    header
}

impl Stored {
    fn load(folder: &Folder) -> Option<Self> {
        let bytes = folder.read(FILE)?;
        let (mut entries, mut rest) = (HashMap::default(), bytes.as_slice());
        while let Some((key, after)) = rest.split_first_chunk() {
            let (length, after) = after.split_first_chunk()?;
            let (is_ok, after) = after.split_first()?;
            let start = bytes.len() - after.len();
            rest = after.get(u32::from_le_bytes(*length) as usize..)?;
            entries.insert(Digest::from_le_bytes(*key), (*is_ok == 1, start..bytes.len() - rest.len()));
        }
        Some(Self { bytes, entries })
    }

    fn get(&self, key: Digest) -> Option<Outcome> {
        let (is_ok, range) = self.entries.get(&key)?;
        let text = std::str::from_utf8(&self.bytes[range.clone()]).ok()?.into();
        Some(if *is_ok { Ok(text) } else { Err(text) })
    }
}
