//! Where a word stands, as text: for each place a varint of the distance from the last passage and a code.

use super::fields::CODES;

/// A passage's number, and a code of its fields. What is said of a whole page goes with its first passage.
pub(super) type Posting = (u32, u8);

pub(super) fn read(written: &str, mut found: impl FnMut(Posting)) {
    let (mut passage, mut value, mut shift) = (0u32, 0, 0u32);
    for digit in written.bytes().map(|byte| u64::from(byte.wrapping_sub(b'0'))) {
        value |= (digit % 32).wrapping_shl(shift);
        shift = shift.wrapping_add(5);
        if digit < 32 {
            passage = passage.wrapping_add((value / CODES) as u32);
            found((passage, (value % CODES) as u8));
            (value, shift) = (0, 0);
        }
    }
}

/// Five bits to a character from `0` up, the lowest first, with 32 added while more follow.
pub(super) fn write(out: &mut String, (passage, code): Posting, last: &mut u32) {
    let mut value = u64::from(passage - std::mem::replace(last, passage)) * CODES + u64::from(code);
    while value >= 32 {
        out.push(char::from(b'0' + 32 + (value % 32) as u8));
        value /= 32;
    }
    out.push(char::from(b'0' + value as u8));
}
