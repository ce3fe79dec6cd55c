//! The keys that some work has read, and the proof of what their answers were.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::key::{Key, Scope};
use crate::hash::{self, Digest};

/// The present state of things, as one job would see it.
pub(crate) trait Answers {
    /// `None` if there can be no answer, so that no record holds.
    fn answer(&self, key: Key) -> Option<Digest>;

    /// What `make` gives, which is the same for all jobs that ask by this `name`.
    fn once(&self, name: Digest, make: &dyn Fn() -> Option<Digest>) -> Option<Digest>;
}

/// Keys in the order of their first use. They are packed, because a large site has millions.
#[derive(Debug, Default, Hash)]
pub(crate) struct Reads {
    /// Most jobs have the same of these, so they are answered once for all.
    common: Vec<u8>,
    own: Vec<u8>,
}

impl Reads {
    /// Has room for a page of the built-in themes.
    pub(super) fn with_room() -> Self {
        Self { common: Vec::with_capacity(768), own: Vec::with_capacity(384) }
    }

    pub(super) fn push(&mut self, key: Key) {
        let packed = if key.is_common() { &mut self.common } else { &mut self.own };
        // Writing to a vector cannot fail.
        *packed = postcard::to_extend(&key, std::mem::take(packed)).unwrap_or_default();
    }

    pub(super) fn append(&mut self, other: &Self) {
        self.common.extend_from_slice(&other.common);
        self.own.extend_from_slice(&other.own);
    }

    #[cfg(any(test, feature = "cli"))]
    pub fn keys(&self) -> impl Iterator<Item = Key<'_>> {
        unpack(&self.common).chain(unpack(&self.own))
    }

    #[cfg(feature = "cli")]
    pub fn without_kind_of<'a>(&'a self, lost: Key<'a>) -> Self {
        let mut kept = Self::default();
        for key in self.keys() {
            if std::mem::discriminant(&key) != std::mem::discriminant(&lost) {
                kept.push(key);
            }
        }
        kept
    }
}

fn unpack(mut packed: &[u8]) -> impl Iterator<Item = Key<'_>> {
    std::iter::from_fn(move || {
        if packed.is_empty() {
            return None;
        }
        let key;
        (key, packed) = postcard::take_from_bytes(packed).unwrap_or((Key::Unknowable, &[]));
        Some(key)
    })
}

/// What a finished job read, with the answers that it got. While [`Record::holds`], running the job
/// again would give the same result. The default record never holds.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Record {
    /// Only [`super::stored`] keeps these, and no record holds without them.
    #[serde(skip)]
    pub(super) common: Arc<[u8]>,
    #[serde(with = "serde_bytes")]
    own: Box<[u8]>,
    digest: Option<Digest>,
}

impl Record {
    pub fn seal(reads: Reads, answers: &impl Answers) -> Self {
        // A copy has no room to spare.
        let record = Self { common: reads.common[..].into(), own: reads.own[..].into(), digest: None };
        Self { digest: record.ask(answers), ..record }
    }

    pub fn holds(&self, answers: &impl Answers) -> bool {
        self.digest.is_some() && self.ask(answers) == self.digest
    }

    /// One digest for all the answers. `None` if some key has none.
    fn ask(&self, answers: &impl Answers) -> Option<Digest> {
        let of_packed = |packed, first: Digest| {
            let mut all = Vec::with_capacity(32);
            all.push(first.to_le_bytes());
            for key in unpack(packed) {
                all.push(answers.answer(key)?.to_le_bytes());
            }
            Some(hash::of_bytes(all.as_flattened()))
        };
        let common = answers.once(hash::of_bytes(&self.common), &|| of_packed(&self.common, 0))?;
        of_packed(&self.own, common)
    }

    /// Whether it holds for as long as the support files, the model and the page's own text stay the same.
    pub fn is_steady(&self) -> bool {
        let are_steady = |packed| unpack(packed).all(|key| key.scope() != Scope::Anything);
        self.digest.is_some() && are_steady(&self.common) && are_steady(&self.own)
    }

    /// Stands for all that went into the job.
    pub fn digest(&self) -> Option<Digest> {
        self.digest
    }
}
