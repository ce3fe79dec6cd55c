//! The extensions of a GIF, whose data comes in blocks that each start with their length.

use std::ops::Range;

use super::scanner::{Result, Scanner};
use super::search;

const IMAGE: u8 = 0x2c;
const EXTENSION: u8 = 0x21;
/// The labels of the extensions that hold a comment and an application's data.
const METADATA: [u8; 2] = [0xfe, 0xff];

/// Says where the GIF ends, or stops making sense.
pub(super) fn scan(scanner: &mut Scanner) -> Result<u64> {
    let Some([flags]) = scanner.array(10)? else { return Ok(0) };
    let mut at = 13 + palette_bytes(flags);
    loop {
        match *scanner.read(at, 15)?.as_slice() {
            [IMAGE, _, _, _, _, _, _, _, _, flags, ..] => {
                at = blocks(scanner, at + 11 + palette_bytes(flags), drop)?
            }
            [EXTENSION, label, ref rest @ ..] => {
                // XMP is not cut into blocks. Its trailer ends the extension whatever its bytes say as lengths.
                let is_whole = rest == b"\x0bXMP DataXMP<";
                let (start, mut pieces) = (at + 2, Vec::new());
                at = blocks(scanner, start, |piece| pieces.push(piece))?;
                if is_whole {
                    search::joined(scanner, std::slice::from_ref(&(start..at)))?;
                } else if METADATA.contains(&label) {
                    search::joined(scanner, &pieces)?;
                }
            }
            _ => return Ok(at),
        }
    }
}

fn palette_bytes(flags: u8) -> u64 {
    if flags & 0x80 == 0 { 0 } else { 6 << (flags & 7) }
}

/// Gives the data of each block to `take`, and says where the blocks end.
fn blocks(scanner: &mut Scanner, mut at: u64, mut take: impl FnMut(Range<u64>)) -> Result<u64> {
    while let Some([length @ 1..=255]) = scanner.array(at)? {
        take(at + 1..at + 1 + u64::from(length));
        at += 1 + u64::from(length);
    }
    Ok(at + 1)
}
