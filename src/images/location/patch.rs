//! Changes to a file that keep its length, and a reader that makes them.

use std::cmp::Reverse;
use std::io::{self, Read, Seek, SeekFrom};
use std::ops::Range;

use serde::{Deserialize, Serialize};

/// Fills a range with a pattern, which repeats.
#[derive(Clone, Debug, Hash, Deserialize, Serialize)]
pub(super) struct Patch {
    pub range: Range<u64>,
    pub pattern: Vec<u8>,
}

/// In order, and apart from each other.
#[derive(Clone, Debug, Default, Hash, Deserialize, Serialize)]
pub(crate) struct Patches(Vec<Patch>);

impl Patches {
    /// Of two that overlap the outer one wins, so nothing is written into what has been blanked as a whole.
    pub(super) fn new(mut patches: Vec<Patch>) -> Self {
        patches.sort_by_key(|patch| (patch.range.start, Reverse(patch.range.end)));
        let mut end = 0u64;
        patches.retain_mut(|Patch { range, pattern }| {
            let covered = end.saturating_sub(range.start);
            let turn = covered % pattern.len() as u64;
            pattern.rotate_left(turn as usize);
            range.start += covered;
            end = end.max(range.end);
            !range.is_empty()
        });
        Self(patches)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(super) fn touch(&self, range: &Range<u64>) -> bool {
        self.within(range.clone()).next().is_some()
    }

    /// Patches `bytes`, which stand at `start` in their file.
    pub(super) fn apply(&self, start: u64, bytes: &mut [u8]) {
        let end = start + bytes.len() as u64;
        for Patch { range, pattern } in self.within(start..end) {
            for at in range.start.max(start)..range.end.min(end) {
                bytes[(at - start) as usize] = pattern[((at - range.start) % pattern.len() as u64) as usize];
            }
        }
    }

    fn within(&self, range: Range<u64>) -> impl Iterator<Item = &Patch> {
        let first = self.0.partition_point(|patch| patch.range.end <= range.start);
        self.0[first..].iter().take_while(move |patch| patch.range.start < range.end)
    }
}

/// Reads a file as its patches leave it.
pub(crate) struct Patched<R> {
    original: R,
    pub patches: Patches,
    position: u64,
}

impl<R: Seek> Patched<R> {
    pub fn new(mut original: R, patches: Patches) -> io::Result<Self> {
        original.rewind()?;
        Ok(Self { original, patches, position: 0 })
    }
}

impl<R: Read> Read for Patched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.original.read(buffer)?;
        self.patches.apply(self.position, &mut buffer[..length]);
        self.position += length as u64;
        Ok(length)
    }
}

impl<R: Seek> Seek for Patched<R> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = self.original.seek(to)?;
        Ok(self.position)
    }
}
