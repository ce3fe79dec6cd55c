//! Removes the place where a photo was taken. The position is overwritten where it stands, so no pixel changes.
//!
//! JPEG, PNG, WebP, TIFF, HEIC and AVIF all hold EXIF as a plain TIFF structure and XMP as plain text, and a
//! phone may add further images with their own. So the whole file is searched, and no container is parsed.

use std::ops::Range;

use memchr::memmem;

use crate::config;
use crate::source::path;

const PNG_SIGNATURE: &[u8] = b"\x89PNG\r\n\x1a\n";
const GPS_TAG: u32 = 0x8825;
const LAST_TAG_IN_GPS: u32 = 0x1f;
const ENTRY_BYTES: usize = 12;

/// Whether a file loses its position when it is published.
pub(crate) fn must_be_removed(name: &str, settings: &config::Images) -> bool {
    is_photo(name) && !settings.keep_location
}

fn is_photo(name: &str) -> bool {
    path::has_extension(
        name,
        &["avif", "heic", "heif", "jfif", "jpe", "jpeg", "jpg", "png", "tif", "tiff", "webp"],
    )
}

/// The file without its position. One that has none is unchanged.
pub(crate) fn removed(mut bytes: Vec<u8>) -> Vec<u8> {
    let mut positions = Vec::new();
    for (signature, is_little_endian) in [(b"II*\0", true), (b"MM\0*", false)] {
        for start in memmem::find_iter(&bytes, signature) {
            let ranges = Tiff { bytes: &bytes[start..], is_little_endian }.position().unwrap_or_default();
            positions.extend(ranges.into_iter().map(|range| (start + range.start..start + range.end, 0)));
        }
    }
    for prefix in [":GPS", ":Gps"] {
        let values = memmem::find_iter(&bytes, prefix).filter_map(|at| xmp_value(&bytes, at + prefix.len()));
        positions.extend(values.map(|range| (range, b' ')));
    }
    for (range, filler) in &positions {
        bytes[range.clone()].fill(*filler);
    }
    if bytes.starts_with(PNG_SIGNATURE) { mended_png(bytes, !positions.is_empty()) } else { bytes }
}

struct Tiff<'a> {
    bytes: &'a [u8],
    is_little_endian: bool,
}

impl Tiff<'_> {
    fn number(&self, at: usize, length: usize) -> Option<u32> {
        let bytes = self.bytes.get(at..at.checked_add(length)?)?.iter();
        let push = |number: u32, byte: &u8| number << 8 | u32::from(*byte);
        Some(if self.is_little_endian { bytes.rev().fold(0, push) } else { bytes.fold(0, push) })
    }

    /// Where each entry of the directory at `start` stands.
    fn entries(&self, start: usize) -> Option<impl Iterator<Item = usize> + use<>> {
        let count = self.number(start, 2).filter(|&count| count < 1000)? as usize;
        Some((0..count).map(move |index| start + 2 + index * ENTRY_BYTES))
    }

    /// The GPS directory and its values. `None` if there is none, or if these bytes only look like a header.
    fn position(&self) -> Option<Vec<Range<usize>>> {
        let is_pointer =
            |&entry: &usize| self.number(entry, 2) == Some(GPS_TAG) && self.number(entry + 4, 4) == Some(1);
        let pointer = self.entries(self.number(4, 4)? as usize)?.find(is_pointer)?;
        let start = self.number(pointer + 8, 4).filter(|&start| start >= 8)? as usize;
        let (count, mut ranges) = (start..start + 2, Vec::new());
        ranges.push(count);
        for entry in self.entries(start)? {
            let (tag, kind, count) =
                (self.number(entry, 2)?, self.number(entry + 2, 2)?, self.number(entry + 4, 4)?);
            let offset = self.number(entry + 8, 4)? as usize;
            let unit = match kind {
                3 | 8 => 2,
                4 | 9 | 11 => 4,
                5 | 10 | 12 => 8,
                _ => 1,
            };
            let length = (count as usize).saturating_mul(unit);
            if tag <= LAST_TAG_IN_GPS
                && (5..=1024).contains(&length)
                && self.bytes.len().checked_sub(length) >= Some(offset)
            {
                ranges.push(offset..offset + length);
            }
            ranges.push(entry..entry + ENTRY_BYTES);
        }
        Some(ranges)
    }
}

/// The value of an attribute or element whose name goes on at `from`, if it is a coordinate.
fn xmp_value(bytes: &[u8], from: usize) -> Option<Range<usize>> {
    let name_end = from + bytes[from..].iter().take_while(|byte| byte.is_ascii_alphabetic()).count();
    let name = &bytes[from..name_end];
    // DJI spells it `Longtitude`.
    if !name.ends_with(b"itude") && name != b"Position" && name != b"Coordinates" {
        return None;
    }
    let (start, closer) = match bytes[name_end..] {
        [b'=', quote @ (b'"' | b'\''), ..] => (name_end + 2, quote),
        [b'>', ..] => (name_end + 1, b'<'),
        _ => return None,
    };
    Some(start..start + bytes[start..].iter().take(200).position(|&byte| byte == closer)?)
}

/// Gives changed chunks their checksums, and drops the packed copies of EXIF and XMP that ImageMagick writes.
fn mended_png(bytes: Vec<u8>, has_changed: bool) -> Vec<u8> {
    const PROFILE: &[u8] = b"Raw profile type ";
    if !has_changed && memmem::find(&bytes, PROFILE).is_none() {
        return bytes;
    }
    let (mut mended, mut rest) = (PNG_SIGNATURE.to_vec(), &bytes[PNG_SIGNATURE.len()..]);
    while let Some((length, after)) = rest.split_first_chunk()
        && let Some((chunk, after)) =
            after.split_at_checked((u32::from_be_bytes(*length) as usize).saturating_add(4))
        && let Some((_, after)) = after.split_first_chunk::<4>()
    {
        let profile = chunk[4..].strip_prefix(PROFILE).unwrap_or_default();
        if ![b"exif".as_slice(), b"APP1", b"xmp"].iter().any(|kind| profile.starts_with(kind)) {
            mended.extend([length, chunk, &crc32fast::hash(chunk).to_be_bytes()].concat());
        }
        rest = after;
    }
    mended.extend(rest);
    mended
}
