//! Notes what one job reads.

use std::hash::{BuildHasher, Hash};

use foldhash::HashSet;
use foldhash::quality::RandomState;
use parking_lot::Mutex;

use super::key::{Key, Scope};
use super::record::Reads;

/// A job that reads more parts of the model than this depends on the whole. Otherwise a layout that lists
/// every page would make the records grow with the square of the site.
const MOST_MODEL_KEYS: usize = 512;

/// Takes each key once. It can be shared, because templates call back from anywhere.
pub(crate) struct Recorder(Mutex<Notes>);

struct Notes {
    reads: Reads,
    /// A page may read a template for each of its links, so this is a quick hash. One job has few enough for 64 bits.
    seen: HashSet<u64>,
    hasher: RandomState,
    model_keys: usize,
}

impl Default for Notes {
    fn default() -> Self {
        Self {
            reads: Reads::with_room(),
            seen: HashSet::with_capacity_and_hasher(28, Default::default()),
            hasher: RandomState::default(),
            model_keys: 0,
        }
    }
}

impl Notes {
    fn add(&mut self, key: Key) {
        let is_of_model = key.scope() == Scope::Model;
        let key = match self.model_keys {
            count if !is_of_model || count < MOST_MODEL_KEYS => key,
            MOST_MODEL_KEYS => Key::Model,
            _ => return,
        };
        if self.is_new(key) {
            self.reads.push(key);
            self.model_keys += usize::from(is_of_model);
        }
    }

    fn is_new(&mut self, read: impl Hash) -> bool {
        self.seen.insert(self.hasher.hash_one(read))
    }
}

impl Recorder {
    pub fn new() -> Self {
        Self(Mutex::default())
    }

    pub fn note(&self, key: Key) {
        self.0.lock().add(key);
    }

    /// Takes over the reads of some work that another job has done for this one too.
    pub fn note_all(&self, reads: &Reads) {
        let mut notes = self.0.lock();
        if notes.is_new(reads) {
            notes.reads.append(reads);
        }
    }

    /// Does `work`, and tells what it alone read. The job has read that too.
    pub fn scoped<T>(&self, work: impl FnOnce() -> T) -> (T, Reads) {
        let outer = std::mem::take(&mut *self.0.lock());
        let result = work();
        let inner = std::mem::replace(&mut *self.0.lock(), outer).reads;
        self.note_all(&inner);
        (result, inner)
    }

    pub fn finish(&self) -> Reads {
        std::mem::take(&mut self.0.lock().reads)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_scope_has_its_own_keys_and_passes_them_on() {
        let recorder = Recorder::new();
        recorder.note(Key::Page("/a/"));
        let ((), inner) = recorder.scoped(|| {
            [Key::Sidebar, Key::Page("/a/"), Key::Sidebar].into_iter().for_each(|key| recorder.note(key))
        });
        assert_eq!(inner.keys().collect::<Vec<_>>(), [Key::Sidebar, Key::Page("/a/")]);
        assert!(recorder.finish().keys().any(|key| key == Key::Sidebar));
    }

    #[test]
    fn very_many_pages_count_as_the_whole_model() {
        let recorder = Recorder::new();
        (0..5000).for_each(|number| recorder.note(Key::Page(&format!("/{number}/"))));
        recorder.note(Key::Template("page.html"));
        let reads = recorder.finish();
        let others: Vec<_> = reads.keys().filter(|key| !matches!(key, Key::Page(_))).collect();
        assert_eq!(others, [Key::Template("page.html"), Key::Model]);
        assert_eq!(reads.keys().count(), MOST_MODEL_KEYS + 2);
    }
}
