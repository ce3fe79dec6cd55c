//! The chunks of a PNG, which have checksums and may be compressed.

use flate2::read::ZlibDecoder;

use super::kind::Kind;
use super::scanner::{Result, Scanner, big_endian, from_hex};
use super::{search, text};

/// A name that tells a reader to skip the chunk.
const BLANK: &[u8; 4] = b"voId";

/// Goes through the PNG at `start`, and says where it ends or stops making sense.
pub(super) fn scan(scanner: &mut Scanner, start: u64) -> Result<u64> {
    let mut at = start + 8;
    while let Some(header) = scanner.array::<8>(at)? {
        let (length, name) = (big_endian(&header[..4]), &header[4..]);
        let end = at + 8 + length;
        let is_pixels = name == b"IDAT" || name == b"fdAT";
        if !name.iter().all(u8::is_ascii_alphabetic) || (is_pixels && end > scanner.length) {
            break;
        }
        if !is_pixels {
            let old = scanner.read(at + 4, 4 + length)?;
            if let Some(new) = without_position(scanner, name, &old[4..])? {
                scanner.write_changes(at + 4, &old, &new);
                scanner.write(end, &crc32fast::hash(&new).to_be_bytes());
            }
        }
        at = end + 4;
        if name == b"IEND" {
            break;
        }
    }
    Ok(at)
}

/// The chunk's name and data, if they must change. What is packed is blanked whole.
fn without_position(scanner: &Scanner, name: &[u8], data: &[u8]) -> Result<Option<Vec<u8>>> {
    let blank = || [BLANK.as_slice(), &vec![0; data.len()]].concat();
    let (keyword, rest) = split_at_zero(data);
    let (stored, is_compressed) = match (name, rest) {
        (b"tEXt", _) => (rest, false),
        (b"zTXt", [_method, packed @ ..]) => (packed, true),
        // A language and a translation of the keyword come before the text.
        (b"iTXt", [flag, _method, more @ ..]) => (split_at_zero(split_at_zero(more).1).1, *flag != 0),
        (b"zxIf" | b"zXIf" | b"eXIf", _) if data.starts_with(&[0]) => {
            (data.get(5..).unwrap_or_default(), true)
        }
        _ => return Ok(search::unpacked(scanner, data, Kind::Media)?.map(|new| [name, &new].concat())),
    };
    // ImageMagick copies each tag to a chunk of its own, as in `exif:GPSLatitude`.
    if text::names_position(keyword.rsplit(|&byte| byte == b':').next().unwrap_or_default()) {
        return Ok(Some(blank()));
    }
    let mut value = if is_compressed { scanner.unpack(ZlibDecoder::new(stored))? } else { stored.to_vec() };
    // Its profiles are a line with a name, a line with a length, and then hexadecimal.
    let is_profile = keyword.starts_with(b"Raw profile type ");
    if is_profile {
        value =
            from_hex(value.trim_ascii_start().splitn(3, |&byte| byte == b'\n').nth(2).unwrap_or_default());
    }
    Ok(match search::unpacked(scanner, &value, Kind::Media)? {
        Some(_) if is_compressed || is_profile => Some(blank()),
        Some(new) => Some([name, &data[..data.len() - stored.len()], &new].concat()),
        None => text::has_coordinates(value.get(..32).unwrap_or(&value)).then(blank),
    })
}

fn split_at_zero(bytes: &[u8]) -> (&[u8], &[u8]) {
    memchr::memchr(0, bytes).map_or((bytes, &[]), |at| (&bytes[..at], &bytes[at + 1..]))
}
