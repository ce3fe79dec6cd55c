//! Blanks the properties of XMP that give a position. It takes text that is cut short, which no XML parser does.

use std::ops::Range;

use memchr::memmem;

use super::scanner::{Result, Scanner, big_endian};
use super::{search, text};

/// How far a property's name may start before the signature in it.
const NAME_BYTES: u64 = 64;

/// Goes through the run of text around `at`, and says where it ends.
pub(super) fn scan(scanner: &mut Scanner, at: u64) -> Result<u64> {
    let is_binary = |byte: &u8| *byte < b'\t' || *byte >= 0xfe;
    let before = scanner.read_range(&(at.saturating_sub(NAME_BYTES)..at))?;
    let start = at - before.iter().rev().take_while(|byte| !is_binary(byte)).count() as u64;
    let text = scanner.read_until(start, |bytes| bytes.iter().position(is_binary))?;
    let mut end = 0;
    for colon in memchr::memchr_iter(b':', &text) {
        if colon >= end
            && let Some(range) = property(&text, colon)
        {
            scanner.fill(start + range.start as u64..start + range.end as u64, b' ');
            end = range.end;
        }
    }
    Ok(start + text.len() as u64)
}

/// The whole attribute or element, if it gives a position.
///
/// ```text
/// exif:GPSLatitude="48,51.5N"     <drone-dji:GpsLongitude>2.29</drone-dji:GpsLongitude>
///     ^ colon                               ^ colon
/// ```
fn property(text: &[u8], colon: usize) -> Option<Range<usize>> {
    let is_name = |byte: &&u8| byte.is_ascii_alphanumeric() || b"-_.".contains(byte);
    let start = colon - text[..colon].iter().rev().take_while(is_name).count();
    let end = colon + 1 + text[colon + 1..].iter().take_while(is_name).count();
    if start == colon || &text[start..colon] == b"xmlns" || !text::names_position(&text[colon + 1..end]) {
        return None;
    }
    let next = |byte: u8, from: usize| memchr::memchr(byte, &text[from..]).map_or(text.len(), |at| from + at);
    if text[..start].ends_with(b"<") {
        let tag_end = next(b'>', end);
        if text[..tag_end].ends_with(b"/") {
            return Some(start - 1..text.len().min(tag_end + 1));
        }
        let closer = [b"</", &text[start..end]].concat();
        let last = match memmem::find(&text[end..text.len().min(end + (8 << 10))], &closer) {
            Some(at) => text.len().min(next(b'>', end + at) + 1),
            None => next(b'<', end),
        };
        return Some(start - 1..last);
    }
    let value = text[end..].trim_ascii_start().strip_prefix(b"=")?.trim_ascii_start();
    let quote = *value.first().filter(|quote| b"\"'".contains(quote))?;
    let inside = text.len() - value.len() + 1;
    let length = memchr::memchr2(quote, b'<', &text[inside..]);
    Some(
        start
            ..length
                .map_or(text.len(), |length| inside + length + usize::from(text[inside + length] == quote)),
    )
}

/// One segment of XMP that is too long for a JPEG to hold in one.
pub(super) struct Extension {
    /// The digest that the segments of one packet share, and this one's offset in it.
    order: ([u8; 32], u64),
    pub text: Range<u64>,
}

impl Extension {
    /// `at` is the signature, which follows the segment's length.
    pub fn read(scanner: &mut Scanner, at: u64) -> Result<Option<Self>> {
        const SIGNATURE_BYTES: u64 = 35;
        let Some([0xff, 0xe1, length @ ..]) = scanner.array::<4>(at.saturating_sub(4))? else {
            return Ok(None);
        };
        let (digest, sizes) = (at + SIGNATURE_BYTES, at + SIGNATURE_BYTES + 32);
        let (Some(digest), Some(offset)) = (scanner.array(digest)?, scanner.array::<4>(sizes + 4)?) else {
            return Ok(None);
        };
        let text = sizes + 8..(at + big_endian(&length)).saturating_sub(2);
        Ok(Some(Self { order: (digest, big_endian(&offset)), text }))
    }
}

pub(super) fn scan_extended(scanner: &mut Scanner, segments: &mut [Extension]) -> Result {
    segments.sort_by_key(|segment| segment.order);
    for packet in segments.chunk_by(|one, next| one.order.0 == next.order.0) {
        // Two images of a file may have the same packet, and then each offset occurs twice.
        let by_offset: Vec<_> = packet.chunk_by(|one, next| one.order == next.order).collect();
        for copy in 0..by_offset.iter().map(|same| same.len()).max().unwrap_or(0) {
            let pieces: Vec<_> =
                by_offset.iter().filter_map(|same| Some(same.get(copy)?.text.clone())).collect();
            scanner.spend(by_offset.len() as u64)?;
            search::joined(scanner, &pieces)?;
        }
    }
    Ok(())
}
