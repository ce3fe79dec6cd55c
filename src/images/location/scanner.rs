//! Reads parts of a file of any size, and collects the patches for it.

use std::cell::Cell;
use std::io::{self, BufReader, Read, Seek, SeekFrom};
use std::ops::Range;

use super::patch::{Patch, Patches};

/// The most that is held in memory of one part of a file, such as a chunk or what it unpacks to.
pub(super) const PART_BYTES: u64 = 64 << 20;
/// How deep files may lie in each other.
const MOST_DEPTH: usize = 6;
/// What a read or a patch costs beside its bytes.
const STEP_COST: u64 = 16;

#[derive(Debug)]
pub(crate) enum Failure {
    Io(io::Error),
    /// The file has a position, or may have one, that cannot be overwritten. This says why.
    Unremovable(String),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}

impl From<Failure> for io::Error {
    fn from(failure: Failure) -> Self {
        match failure {
            Failure::Io(error) => error,
            Failure::Unremovable(reason) => {
                Self::other(format!("its GPS position cannot be removed: {reason}"))
            }
        }
    }
}

pub(super) type Result<T = ()> = std::result::Result<T, Failure>;

pub(super) fn unremovable<T>(reason: &str) -> Result<T> {
    Err(Failure::Unremovable(reason.to_owned()))
}

pub(super) trait Input: Read + Seek {}

impl<T: Read + Seek> Input for T {}

pub(super) struct Scanner<'a> {
    reader: BufReader<&'a mut dyn Input>,
    position: u64,
    pub length: u64,
    patches: Vec<Patch>,
    /// The bytes that may still be read or unpacked, here and in the files inside. Offsets can lead in circles.
    budget: &'a Cell<u64>,
    depth: usize,
}

impl<'a> Scanner<'a> {
    /// Sets the `budget` to suit the file.
    pub fn new(input: &'a mut dyn Input, budget: &'a Cell<u64>) -> Result<Self> {
        let scanner = Self::at_depth(input, budget, 0)?;
        budget.set(scanner.length.saturating_mul(32).saturating_add(4 * PART_BYTES));
        Ok(scanner)
    }

    /// For a file that was unpacked from this one.
    pub fn inner<'b>(&'b self, input: &'b mut dyn Input) -> Result<Scanner<'b>> {
        if self.depth == MOST_DEPTH {
            return unremovable("it holds files that lie too deep in each other to be searched");
        }
        Scanner::at_depth(input, self.budget, self.depth + 1)
    }

    fn at_depth(input: &'a mut dyn Input, budget: &'a Cell<u64>, depth: usize) -> Result<Self> {
        let length = input.seek(SeekFrom::End(0))?;
        Ok(Self {
            reader: BufReader::new(input),
            position: length,
            length,
            patches: Vec::new(),
            budget,
            depth,
        })
    }

    pub fn spend(&self, bytes: u64) -> Result {
        let Some(left) = self.budget.get().checked_sub(bytes.saturating_add(STEP_COST)) else {
            return unremovable("it is too tangled to be searched");
        };
        self.budget.set(left);
        Ok(())
    }

    /// Fewer bytes if the file ends first.
    pub fn read(&mut self, at: u64, length: u64) -> Result<Vec<u8>> {
        let length = length.min(self.length.saturating_sub(at));
        if length > PART_BYTES {
            return unremovable("its metadata is too large to be searched");
        }
        self.spend(length)?;
        let mut bytes = vec![0; length as usize];
        if length > 0 {
            self.reader.seek_relative(at as i64 - self.position as i64)?;
            self.reader.read_exact(&mut bytes)?;
            self.position = at + length;
        }
        Ok(bytes)
    }

    pub fn read_range(&mut self, range: &Range<u64>) -> Result<Vec<u8>> {
        self.read(range.start, range.end.saturating_sub(range.start))
    }

    /// `None` if the file ends first.
    pub fn array<const N: usize>(&mut self, at: u64) -> Result<Option<[u8; N]>> {
        Ok(self.read(at, N as u64)?.try_into().ok())
    }

    /// Reads up to the place that `find_end` gives, or to the end of the file, or [`PART_BYTES`].
    pub fn read_until(&mut self, at: u64, find_end: impl Fn(&[u8]) -> Option<usize>) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        loop {
            let known = bytes.len() as u64;
            let more = self.read(at + known, known.max(1 << 10).min(PART_BYTES - known))?;
            bytes.extend(&more);
            let end = find_end(&bytes);
            if end.is_some() || more.is_empty() {
                bytes.truncate(end.unwrap_or(usize::MAX));
                return Ok(bytes);
            }
        }
    }

    /// Unpacks as much as `decoder` gives before it ends or fails.
    pub fn unpack(&self, decoder: impl Read) -> Result<Vec<u8>> {
        let mut bytes = Vec::new();
        let _ = decoder.take(PART_BYTES).read_to_end(&mut bytes);
        if bytes.len() as u64 == PART_BYTES {
            return unremovable("its metadata is too large to be searched");
        }
        self.spend(bytes.len() as u64)?;
        Ok(bytes)
    }

    pub fn fill(&mut self, range: Range<u64>, byte: u8) {
        self.patch(range, vec![byte]);
    }

    pub fn write(&mut self, at: u64, bytes: &[u8]) {
        self.patch(at..at + bytes.len() as u64, bytes.to_vec());
    }

    /// Writes the runs in which `new` differs from `old`, which stands at `at`.
    pub fn write_changes(&mut self, at: u64, old: &[u8], new: &[u8]) {
        let (pairs, mut start): (Vec<_>, _) = (old.iter().zip(new).map(|(old, new)| old == new).collect(), 0);
        for run in pairs.chunk_by(|one, next| one == next) {
            if !run[0] {
                self.write(at + start as u64, &new[start..start + run.len()]);
            }
            start += run.len();
        }
    }

    fn patch(&mut self, range: Range<u64>, pattern: Vec<u8>) {
        let range = range.start..range.end.min(self.length);
        if !range.is_empty() {
            self.patches.push(Patch { range, pattern });
        }
    }

    pub fn patches(&self) -> Patches {
        Patches::new(self.patches.clone())
    }
}

pub(super) fn big_endian(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// The bytes that pairs of hexadecimal digits stand for. All else is passed over.
pub(super) fn from_hex(text: &[u8]) -> Vec<u8> {
    let digits: Vec<u32> = text.iter().filter_map(|&byte| char::from(byte).to_digit(16)).collect();
    digits.chunks_exact(2).map(|pair| (pair[0] << 4 | pair[1]) as u8).collect()
}
