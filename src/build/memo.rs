//! The jobs of the last build.

use std::sync::Arc;

use foldhash::HashMap;
use serde::{Deserialize, Serialize};

use crate::hash::{self, Digest};
use crate::track::Record;

/// A job's result, which is right for as long as its record holds.
#[derive(Serialize, Deserialize)]
pub(super) struct Kept<T> {
    pub record: Record,
    pub result: Arc<T>,
}

/// One kind of job, by [`name_of`] each page's route.
pub(super) type Memo<T> = HashMap<Digest, Kept<T>>;

pub(super) fn name_of(route: &str) -> Digest {
    hash::of_bytes(route.as_bytes())
}

/// Who gets this build's jobs.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Keeping {
    Nothing,
    /// The next build of this process.
    InMemory,
    /// The next process.
    OnDisk,
}

impl Keeping {
    /// The memo, unless it would be filled in vain.
    pub fn lend<T>(self, memo: &mut Memo<T>) -> Option<&mut Memo<T>> {
        (self != Self::Nothing).then_some(memo)
    }
}
