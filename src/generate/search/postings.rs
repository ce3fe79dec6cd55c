//! Where a word stands, as text: for each place a varint of the distance from the last passage and a code.

use super::fields::CODES;

/// A passage's number, and a code of its fields. What is said of a whole page goes with its first passage.
pub(super) type Posting = (u32, u8);

pub(super) fn read(written: &str) -> impl Iterator<Item = Posting> {
    let (mut digits, mut passage) = (written.bytes().map(|byte| u64::from(byte.wrapping_sub(b'0'))), 0u32);
    std::iter::from_fn(move || {
        let mut value = 0;
        for shift in (0..40).step_by(5) {
            let digit = digits.next()?;
            value |= (digit % 32) << shift;
            if digit < 32 {
                break;
            }
        }
        passage = passage.wrapping_add((value / CODES) as u32);
        Some((passage, (value % CODES) as u8))
    })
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
