//! The tags of Matroska and WebM. One that gives a position becomes a void element.

use std::ops::Range;

use super::scanner::{Result, Scanner, big_endian};
use super::text;

pub(super) const SIGNATURE: &[u8] = b"\x1a\x45\xdf\xa3";

const SEGMENT: u64 = 0x1853_8067;
const TAGS: u64 = 0x1254_c367;
const TAG: u64 = 0x7373;
const SIMPLE_TAG: u64 = 0x67c8;
const TAG_NAME: u64 = 0x45a3;
const TAG_STRING: u64 = 0x4487;
const CHECKSUM: u64 = 0xbf;
const VOID: u8 = 0xec;

struct Element {
    id: u64,
    start: u64,
    /// Empty if its size is not given, as in a live recording. Its children then follow it.
    data: Range<u64>,
}

impl Element {
    /// The id and the size each tell by their leading zeros how long they are.
    fn read(scanner: &mut Scanner, start: u64, end: u64) -> Result<Option<Self>> {
        let header = scanner.read(start, end.saturating_sub(start).min(12))?;
        let number = |at: usize| header.get(at..at + header.get(at)?.leading_zeros() as usize + 1);
        let Some(id) = number(0).filter(|id| id.len() <= 4) else { return Ok(None) };
        let Some(size) = number(id.len()).filter(|size| size.len() <= 8) else { return Ok(None) };
        let unknown = (1 << (7 * size.len())) - 1;
        let length = Some(big_endian(size) & unknown).filter(|&length| length != unknown).unwrap_or(0);
        let data = start + (id.len() + size.len()) as u64;
        Ok(Some(Self { id: big_endian(id), start, data: data..end.min(data + length) }))
    }
}

/// This comes after all other patches, since it renews the checksums of the elements that they touch.
pub(super) fn scan(scanner: &mut Scanner) -> Result {
    let mut at = 0;
    while let Some(element) = Element::read(scanner, at, scanner.length)? {
        if element.id == TAGS {
            erase_tags(scanner, &element)?;
        }
        at = if element.id == SEGMENT { element.data.start } else { element.data.end };
    }
    let (patches, mut at) = (scanner.patches(), 0);
    while let Some(element) = Element::read(scanner, at, scanner.length)? {
        at = if element.id == SEGMENT { element.data.start } else { element.data.end };
        if element.id != SEGMENT
            && patches.touch(&element.data)
            && let Some(Element { id: CHECKSUM, data, .. }) = Element::read(scanner, element.data.start, at)?
        {
            let mut covered = scanner.read_range(&(data.end..at))?;
            patches.apply(data.end, &mut covered);
            scanner.write(data.start, &crc32fast::hash(&covered).to_le_bytes());
        }
    }
    Ok(())
}

fn erase_tags(scanner: &mut Scanner, tags: &Element) -> Result {
    let (mut at, mut current) = (tags.data.start, None);
    while let Some(element) = Element::read(scanner, at, tags.data.end)? {
        at = if matches!(element.id, TAG | SIMPLE_TAG) { element.data.start } else { element.data.end };
        let is_position = match element.id {
            TAG_NAME => text::names_position(&scanner.read_range(&element.data)?),
            TAG_STRING => text::has_coordinates(&scanner.read_range(&element.data)?),
            _ => false,
        };
        if element.id == SIMPLE_TAG {
            current = Some(element.start..element.data.end);
        } else if is_position && let Some(tag) = current.take_if(|tag| tag.end >= at) {
            // An id, and a size of eight bytes or of one.
            let width = if tag.end - tag.start > 100 { 8 } else { 1 };
            let size = (1u64 << (7 * width)) | (tag.end - tag.start - 1 - width);
            scanner.write(tag.start, &[&[VOID], &size.to_be_bytes()[8 - width as usize..]].concat());
            scanner.fill(tag.start + 1 + width..tag.end, 0);
            at = tag.end;
        }
    }
    Ok(())
}
