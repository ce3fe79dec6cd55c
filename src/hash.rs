//! Hashes that are the same in every run, for fingerprints and cache keys.

use std::hash::Hash;

use xxhash_rust::xxh3::{Xxh3Default, xxh3_128};

/// Wide enough that equal digests can be taken for equal values.
pub(crate) type Digest = u128;

pub(crate) fn of(value: &(impl Hash + ?Sized)) -> Digest {
    let mut hasher = Xxh3Default::new();
    value.hash(&mut hasher);
    hasher.digest128()
}

pub(crate) fn of_bytes(bytes: &[u8]) -> Digest {
    xxh3_128(bytes)
}

/// The part of a file's name that changes with its content.
pub(crate) fn fingerprint(bytes: &[u8]) -> String {
    format!("{:010x}", of_bytes(bytes) >> 88)
}
