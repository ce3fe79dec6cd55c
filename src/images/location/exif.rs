//! Empties the GPS directory of a TIFF structure, which is what Exif and most raw formats are.

use std::collections::BTreeSet;
use std::ops::Range;

use super::scanner::{Result, Scanner, big_endian};

const GPS_POINTER: u64 = 0x8825;
/// The tags that lead to further images, and to Exif's own directory.
const OTHER_POINTERS: [u64; 2] = [0x014a, 0x8769];
/// The latitude, longitude and altitude, those of the destination, and the name of the area.
const POSITION_TAGS: [u64; 6] = [0x02, 0x04, 0x06, 0x14, 0x16, 0x1c];
const LAST_GPS_TAG: u64 = 0x1f;
/// More than this shows that the bytes only look like a directory, or like a GPS value.
const MOST_ENTRIES: u64 = 1000;
const MOST_VALUE_BYTES: u64 = 1024;

/// Follows all directories from the header at `start`.
pub(super) fn scan(scanner: &mut Scanner, start: u64) -> Result {
    let Some((tiff, first)) = Tiff::open(scanner, start)? else { return Ok(()) };
    let (mut waiting, mut seen) = (vec![first], BTreeSet::new());
    while let Some(offset) = waiting.pop() {
        if !seen.insert(offset) {
            continue;
        }
        let Some(directory) = tiff.directory(scanner, offset)? else { continue };
        waiting.push(directory.next);
        for entry in
            directory.entries.iter().filter(|entry| entry.value.end - entry.value.start <= MOST_VALUE_BYTES)
        {
            if entry.tag != GPS_POINTER && !OTHER_POINTERS.contains(&entry.tag) {
                continue;
            }
            let value = scanner.read_range(&entry.value)?;
            let mut offsets = value.chunks_exact(entry.unit.max(4) as usize).map(|bytes| tiff.number(bytes));
            if entry.tag != GPS_POINTER {
                waiting.extend(offsets);
            } else if let (Some(offset), None) = (offsets.next(), offsets.next()) {
                tiff.empty_gps(scanner, offset)?;
            }
        }
    }
    Ok(())
}

/// In Canon's CR3 the GPS directory has a header of its own.
pub(super) fn scan_gps_only(scanner: &mut Scanner, start: u64) -> Result {
    let Some((tiff, first)) = Tiff::open(scanner, start)? else { return Ok(()) };
    tiff.empty_gps(scanner, first)
}

struct Tiff {
    /// Where offsets count from.
    start: u64,
    is_little_endian: bool,
    /// The bytes of an offset: 4, or 8 in BigTIFF.
    width: usize,
}

struct Directory {
    /// Its count and its entries.
    range: Range<u64>,
    entries: Vec<Entry>,
    next: u64,
}

struct Entry {
    tag: u64,
    /// The bytes of one of its values.
    unit: u64,
    value: Range<u64>,
}

impl Tiff {
    /// With the offset of its first directory.
    fn open(scanner: &mut Scanner, start: u64) -> Result<Option<(Self, u64)>> {
        let Some(header @ ([b'I', b'I', ..] | [b'M', b'M', ..])) = scanner.array::<16>(start)? else {
            return Ok(None);
        };
        let width = if header[2..4].contains(&b'+') { 8 } else { 4 };
        let tiff = Self { start, is_little_endian: header[0] == b'I', width };
        let first = tiff.number(&header[width..2 * width]);
        Ok(Some((tiff, first)))
    }

    fn number(&self, bytes: &[u8]) -> u64 {
        let number = big_endian(bytes);
        if self.is_little_endian { number.swap_bytes() >> (64 - 8 * bytes.len()) } else { number }
    }

    /// As much of it as the file holds.
    fn directory(&self, scanner: &mut Scanner, offset: u64) -> Result<Option<Directory>> {
        let (start, width) = (self.start.saturating_add(offset), self.width);
        let (count_bytes, entry_bytes) = if width == 8 { (8, 20) } else { (2, 12) };
        if offset < 8 || start.saturating_add(count_bytes) > scanner.length {
            return Ok(None);
        }
        let count = self.number(&scanner.read(start, count_bytes)?);
        if count > MOST_ENTRIES {
            return Ok(None);
        }
        let table = start + count_bytes..start + count_bytes + count * entry_bytes;
        let mut entries = Vec::new();
        for (index, bytes) in scanner.read_range(&table)?.chunks_exact(entry_bytes as usize).enumerate() {
            let unit = match self.number(&bytes[2..4]) {
                1 | 2 | 6 | 7 | 129 => 1,
                3 | 8 => 2,
                4 | 9 | 11 | 13 => 4,
                5 | 10 | 12 | 16..=18 => 8,
                _ => continue,
            };
            let length = self.number(&bytes[4..4 + width]).saturating_mul(unit);
            // A value that fits stands in the place of its offset.
            let at = if length <= width as u64 {
                table.start + index as u64 * entry_bytes + 4 + width as u64
            } else {
                self.start.saturating_add(self.number(&bytes[4 + width..]))
            };
            entries.push(Entry { tag: self.number(&bytes[..2]), unit, value: at..at.saturating_add(length) });
        }
        let next = scanner.read(table.end, width as u64)?;
        let next = if next.len() == width { self.number(&next) } else { 0 };
        Ok(Some(Directory { range: start..table.end, entries, next }))
    }

    fn empty_gps(&self, scanner: &mut Scanner, offset: u64) -> Result {
        let Some(Directory { range, entries, .. }) = self.directory(scanner, offset)? else { return Ok(()) };
        // A camera that has no fix writes fractions such as 0/0 and 0/1.
        let mut has_fix = false;
        for Entry { value, .. } in entries.iter().filter(|entry| POSITION_TAGS.contains(&entry.tag)) {
            let bytes = scanner.read(value.start, (value.end - value.start).min(MOST_VALUE_BYTES))?;
            has_fix |= bytes.chunks(8).any(|fraction| fraction.iter().take(4).any(|&byte| byte != 0));
        }
        if !has_fix {
            return Ok(());
        }
        scanner.fill(range, 0);
        for Entry { tag, value, .. } in entries {
            if tag <= LAST_GPS_TAG && value.end - value.start <= MOST_VALUE_BYTES {
                scanner.fill(value, 0);
            }
        }
        Ok(())
    }
}
