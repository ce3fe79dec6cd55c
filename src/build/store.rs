//! Keeps the memo in the cache folder, spread over files so that one edit rewrites only one of them.
//!
//! Each job proves itself by its record, so files from different builds, or from another site, do no harm.

use foldhash::HashMap;
use rayon::prelude::*;
use serde::Serialize;
use serde::de::DeserializeOwned;

use super::memo::{Kept, Memo};
use crate::cache::Folder;
use crate::hash::{self, Digest};
use crate::source::Content;
use crate::track::stored;

/// How much of the pages' text goes with one file.
const SOURCE_BYTES_PER_FILE: usize = 128 << 10;
const MOST_FILES: usize = 256;

/// The files of one kind of job.
pub(super) struct Store {
    /// Their folder in the cache.
    name: &'static str,
    /// What each file held when it was read.
    loaded: HashMap<String, Digest>,
}

impl Store {
    pub fn new(name: &'static str) -> Self {
        Self { name, loaded: HashMap::default() }
    }

    pub fn load<T: DeserializeOwned + Send + Sync>(&mut self, folder: &Folder) -> Memo<T> {
        let read = |file: String| {
            let bytes = folder.read(&format!("{}/{file}", self.name))?;
            let jobs = stored::from_bytes(&bytes, |(_, kept): &mut (Digest, Kept<T>)| &mut kept.record)?;
            Some((file, jobs))
        };
        let files: Vec<_> = folder.list(self.name).into_par_iter().filter_map(read).collect();
        let mut memo = Memo::default();
        memo.reserve(files.iter().map(|(_, jobs)| jobs.len()).sum());
        for (file, jobs) in files {
            self.loaded.insert(file, summary(jobs.iter().map(|(name, kept)| (name, kept))));
            memo.extend(jobs);
        }
        memo
    }

    pub fn save<T: Serialize + Send + Sync>(&self, memo: &Memo<T>, content: &Content, folder: &Folder) {
        let texts = content.entries.iter().filter_map(|entry| entry.file.text.as_ref());
        let bytes: usize = texts.map(|text| text.source.text.len()).sum();
        let count = (bytes / SOURCE_BYTES_PER_FILE).next_power_of_two().min(MOST_FILES);
        let mut files = vec![Vec::new(); count];
        let reusable = memo.iter().filter(|(_, kept)| kept.record.digest().is_some());
        reusable.for_each(|job| files[*job.0 as usize % count].push(job));
        files.into_par_iter().with_max_len(1).enumerate().for_each(|(number, mut jobs)| {
            if self.loaded.get(&number.to_string()) == Some(&summary(jobs.iter().copied())) {
                return;
            }
            jobs.sort_unstable_by_key(|&(name, _)| name);
            let room = Vec::with_capacity(8 * SOURCE_BYTES_PER_FILE);
            if let Some(bytes) = stored::to_bytes(&mut jobs, |(_, kept)| &kept.record, room) {
                folder.write(&format!("{}/{number}", self.name), [bytes.as_slice()]);
            }
        });
        folder.retain(self.name, |file| file.parse().is_ok_and(|number: usize| number < count));
    }
}

/// Stands for some jobs in any order, because the same reads give the same result.
fn summary<'a, T: 'a>(jobs: impl Iterator<Item = (&'a Digest, &'a Kept<T>)>) -> Digest {
    jobs.map(|(name, kept)| hash::of(&(name, kept.record.digest()))).fold(0, Digest::wrapping_add)
}
