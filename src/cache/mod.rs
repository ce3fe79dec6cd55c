//! Remembers costly results by a digest of all that went into them, within a build and between builds.
//!
//! Nothing here is needed: what is missing, damaged or from another version of the program is made again.

mod digests;
mod folder;
mod texts;

use std::path::Path;

use parking_lot::Mutex;

pub(crate) use self::digests::{FileDigests, read_digest};
pub(crate) use self::folder::Folder;
pub(crate) use self::texts::Outcome;
use self::texts::Texts;
use crate::hash::Digest;

const IMAGES: &str = "images";

#[derive(Debug, Default)]
pub(crate) struct Cache {
    /// Where results outlive the process, if they do.
    pub folder: Folder,
    pub digests: FileDigests,
    texts: Texts,
    /// The images that the site still shows.
    images: Mutex<Vec<Digest>>,
}

impl Cache {
    pub fn in_site(site: &Path) -> Self {
        let folder = Folder::in_site(site);
        Self { digests: FileDigests::kept_in(folder.clone()), folder, ..Self::default() }
    }

    pub fn get(&self, key: Digest) -> Option<Outcome> {
        self.texts.get(key, &self.folder)
    }

    /// Remembers an outcome. It must depend on nothing but what `key` stands for, and so not on the clock.
    pub fn put(&self, key: Digest, outcome: Result<String, String>) -> Outcome {
        self.texts.put(key, outcome)
    }

    /// The outcome for `key`, made now if it is not known.
    pub fn get_or_make(&self, key: Digest, make: impl FnOnce() -> Result<String, String>) -> Outcome {
        self.get(key).unwrap_or_else(|| self.put(key, make()))
    }

    /// Forgets all texts once more than `most` bytes are held, so that a long-lived process stays small.
    pub fn trim(&self, most: usize) {
        self.texts.trim(most);
        self.images.lock().clear();
    }

    /// An image, which has a file of its own.
    pub fn image_or_make<E>(
        &self,
        key: Digest,
        make: impl FnOnce() -> Result<Vec<u8>, E>,
    ) -> Result<Vec<u8>, E> {
        let name = format!("{IMAGES}/{key:032x}");
        if let Some(bytes) = self.folder.read(&name) {
            return Ok(bytes);
        }
        let bytes = make()?;
        self.folder.write(&name, [bytes.as_slice()]);
        Ok(bytes)
    }

    /// Saves an image from being removed.
    pub fn keep_image(&self, key: Digest) {
        self.images.lock().push(key);
    }

    /// Stores the texts, and removes the images that were not kept. After a build that `was_whole`, with no
    /// job reused, it stores only what was used, which bounds the cache by the size of the site.
    pub fn save(&self, was_whole: bool) {
        let mut kept = self.images.lock();
        kept.sort_unstable();
        self.folder.retain(IMAGES, |name| {
            Digest::from_str_radix(name, 16).is_ok_and(|key| kept.binary_search(&key).is_ok())
        });
        self.texts.save(&self.folder, was_whole);
    }
}

#[cfg(test)]
mod tests {
    use std::fs;

    use super::*;

    fn ask(site: &Path, key: Digest, answer: &str, was_whole: bool) -> String {
        let cache = Cache::in_site(site);
        let outcome = cache.get_or_make(key, || Ok(answer.into()));
        cache.save(was_whole);
        outcome.unwrap().to_string()
    }

    #[test]
    fn results_outlive_the_process_unless_the_file_is_damaged() {
        let site = tempfile::tempdir().unwrap();
        let ask = |answer| ask(site.path(), 1, answer, true);
        assert_eq!((ask("first"), ask("second")), ("first".into(), "first".into()));
        let file = site.path().join(".marquetry/html");
        let mut bytes = fs::read(&file).unwrap();
        bytes[22] ^= 1;
        fs::write(file, bytes).unwrap();
        assert_eq!(ask("third"), "third");
    }

    #[test]
    fn only_a_whole_build_drops_what_it_did_not_use() {
        let site = tempfile::tempdir().unwrap();
        ask(site.path(), 1, "first", true);
        ask(site.path(), 2, "other", false);
        assert_eq!(ask(site.path(), 1, "second", false), "first");
        ask(site.path(), 3, "other", true);
        assert_eq!(ask(site.path(), 1, "third", false), "third");
    }
}
