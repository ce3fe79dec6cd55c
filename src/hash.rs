//! Digests. Those that reach the output have their bytes specified; those that only compare do not.

use std::hash::{Hash, Hasher};

use xxhash_rust::xxh3::{xxh3_128, xxh3_128_with_seed};

/// Wide enough that equal digests can be taken for equal values.
pub(crate) type Digest = u128;

/// For telling whether a value has changed. `Hash` may differ between compilers, so never publish this.
pub(crate) fn of(value: &(impl Hash + ?Sized)) -> Digest {
    of_each([value])
}

/// The same for a sequence, without collecting it.
pub(crate) fn of_each(values: impl IntoIterator<Item = impl Hash>) -> Digest {
    let mut gatherer = Gatherer { bytes: [0; Gatherer::ROOM], length: 0 };
    for value in values {
        value.hash(&mut gatherer);
    }
    gatherer.digest()
}

/// XXH3 with 128 bits, which is the same everywhere and for ever.
pub(crate) fn of_bytes(bytes: &[u8]) -> Digest {
    xxh3_128(bytes)
}

/// The part of a file's name that changes with its content.
pub(crate) fn fingerprint(bytes: &[u8]) -> String {
    format!("{:010x}", of_bytes(bytes) >> 88)
}

/// Four hexadecimal digits that tell one URL or id from its like: the low bits of the digest of `name`,
/// the byte 255 and `salt`. Published addresses depend on this, so it must never change.
pub(crate) fn suffix(name: &str, salt: &[u8]) -> String {
    format!("{:04x}", of_bytes(&[name.as_bytes(), &[0xff], salt].concat()) as u16)
}

/// Collects small writes, because most values are short and a streaming XXH3 is slow to start.
struct Gatherer {
    bytes: [u8; Self::ROOM],
    length: usize,
}

impl Gatherer {
    const ROOM: usize = 240;

    fn digest(&self) -> Digest {
        xxh3_128(&self.bytes[..self.length])
    }

    /// Replaces what was gathered, and `more`, by their digests.
    #[cold]
    fn fold(&mut self, more: &[u8]) {
        let digests = [self.digest(), xxh3_128_with_seed(more, 1)].map(Digest::to_le_bytes);
        self.length = size_of_val(&digests);
        self.bytes[..self.length].copy_from_slice(digests.as_flattened());
    }
}

impl Hasher for Gatherer {
    #[inline]
    fn write(&mut self, bytes: &[u8]) {
        match self.bytes.get_mut(self.length..self.length + bytes.len()) {
            Some(room) => {
                room.copy_from_slice(bytes);
                self.length += bytes.len();
            }
            None => self.fold(bytes),
        }
    }

    fn finish(&self) -> u64 {
        self.digest() as u64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_part_of_a_long_value_counts() {
        let value = |changed: usize| -> Vec<String> {
            (0..40).map(|part| if part == changed { "b" } else { "a" }.repeat(1 + part * 9)).collect()
        };
        let digests: std::collections::BTreeSet<_> = (0..=40).map(|changed| of(&value(changed))).collect();
        assert_eq!(digests.len(), 41);
    }
}
