//! Where a word stands, as text: for each place a varint of the distance from the last passage and a code.
//!
//! A varint has five bits to a character from `0` up, the lowest first, with 32 added while more follow.

use super::fields::CODES;

/// A passage's number, and a code of its fields. What is said of a whole page goes with its first passage.
pub(super) type Posting = (u32, u8);

/// Postings in order, already as text, which takes a fifth of the memory.
#[derive(Default)]
pub(super) struct Postings {
    pub written: Vec<u8>,
    last_passage: u32,
}

impl Postings {
    pub fn clear(&mut self) {
        self.written.clear();
        self.last_passage = 0;
    }

    pub fn push(&mut self, (passage, code): Posting) {
        let distance = passage - std::mem::replace(&mut self.last_passage, passage);
        let mut value = u64::from(distance) * CODES + u64::from(code);
        while value >= 32 {
            self.written.push(b'0' + 32 + (value % 32) as u8);
            value /= 32;
        }
        self.written.push(b'0' + value as u8);
    }

    /// Adds `later` if all its passages come after these, and says so. Only its first posting is read.
    pub fn append(&mut self, later: &Self) -> bool {
        let mut rest = later.written.as_slice();
        let Some(first) = take(&mut rest, 0) else { return true };
        if first.0 <= self.last_passage && !self.written.is_empty() {
            return false;
        }
        self.push(first);
        self.written.extend_from_slice(rest);
        self.last_passage = later.last_passage;
        true
    }
}

pub(super) fn read(mut written: &[u8]) -> impl Iterator<Item = Posting> {
    std::iter::successors(take(&mut written, 0), move |&(last, _)| take(&mut written, last))
}

fn take(written: &mut &[u8], last_passage: u32) -> Option<Posting> {
    let (mut value, mut shift) = (0, 0u32);
    loop {
        let digit = u64::from(written.split_off_first()?.wrapping_sub(b'0'));
        value |= (digit % 32).wrapping_shl(shift);
        shift = shift.wrapping_add(5);
        if digit < 32 {
            return Some((last_passage.wrapping_add((value / CODES) as u32), (value % CODES) as u8));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn written(all: &[Posting]) -> Postings {
        let mut postings = Postings::default();
        all.iter().for_each(|&posting| postings.push(posting));
        postings
    }

    #[test]
    fn distances_of_every_size_are_read_back() {
        let mut all: Vec<Posting> = (0..32).map(|bits| (u32::MAX >> (31 - bits), bits as u8)).collect();
        assert_eq!(read(&written(&all).written).collect::<Vec<_>>(), all);
        all = vec![(0, 0), (0, 31), (u32::MAX, 31)];
        assert_eq!(written(&all).written, b"0Oooooooo3");
        assert_eq!(read(&written(&all).written).collect::<Vec<_>>(), all);
    }

    #[test]
    fn only_later_postings_are_appended() {
        let mut postings = written(&[(3, 9)]);
        assert!(!postings.append(&written(&[(3, 1)])));
        assert!(postings.append(&written(&[(40, 1), (41, 2)])));
        postings.push((42, 0));
        assert_eq!(postings.written, written(&[(3, 9), (40, 1), (41, 2), (42, 0)]).written);
    }
}
