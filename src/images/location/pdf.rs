//! The streams of a PDF that hold a photo or metadata under a filter. Plain ones are searched where they stand.

use std::io::Write;

use flate2::Compression;
use flate2::read::ZlibDecoder;
use flate2::write::ZlibEncoder;
use memchr::memmem;

use super::kind::{self, Kind};
use super::scanner::{PART_BYTES, Result, Scanner, big_endian, from_hex, unremovable};
use super::search;

/// As much of a stream's dictionary as is looked at.
const DICTIONARY_BYTES: u64 = 2 << 10;
/// The words by which a dictionary tells of a photo, of XMP or of an attachment.
const CONTENTS: [&str; 4] = ["/DCTDecode", "/JPXDecode", "/XML", "/EmbeddedFile"];

#[derive(Clone, Copy)]
enum Filter {
    Flate,
    Ascii85,
    AsciiHex,
}

/// `at` is the word `stream`. Says where the search goes on.
///
/// The stream is packed again into the room that it had, so that the table of offsets stays true.
pub(super) fn stream(scanner: &mut Scanner, at: u64) -> Result<u64> {
    let before = scanner.read_range(&(at.saturating_sub(DICTIONARY_BYTES)..at))?;
    let dictionary = before[memmem::rfind(&before, b" obj").unwrap_or(0)..].trim_ascii_end();
    let filters = filters(dictionary);
    let is_wanted = CONTENTS.iter().any(|word| memmem::find(dictionary, word.as_bytes()).is_some());
    if !dictionary.ends_with(b">>") || filters.is_empty() || !is_wanted {
        return Ok(at);
    }
    let start = at + if scanner.array(at + 6)? == Some(*b"\r\n") { 8 } else { 7 };
    let stored = scanner.read_until(start, |bytes| memmem::find(bytes, b"endstream"))?;
    if stored.len() as u64 == PART_BYTES {
        return unremovable("a file in it is too large to be searched");
    }
    let mut bytes = stored.clone();
    for filter in &filters {
        bytes = filter.decode(scanner, &bytes)?;
    }
    let is_metadata = memmem::find(dictionary, b"/XML").is_some();
    let kind =
        if is_metadata { Kind::Xml } else { kind::of(&bytes[..bytes.len().min(kind::HEAD_BYTES as usize)]) };
    if let Some(mut bytes) = search::unpacked(scanner, &bytes, kind)? {
        for filter in filters.iter().rev() {
            bytes = filter.encode(&bytes)?;
        }
        // The line break before `endstream` is no part of the stream.
        let room = [b"\r\n".as_slice(), b"\n", b"\r"].iter().find_map(|ending| stored.strip_suffix(*ending));
        let room = room.unwrap_or(&stored).len();
        if bytes.len() > room {
            return unremovable("it stands in a compressed part of the PDF");
        }
        bytes.resize(room, b' ');
        scanner.write_changes(start, &stored, &bytes);
    }
    Ok(start + stored.len() as u64)
}

/// Those that wrap the data, from the outermost.
fn filters(dictionary: &[u8]) -> Vec<Filter> {
    let filter = |name: &[u8]| match name {
        b"FlateDecode" => Some(Filter::Flate),
        b"ASCII85Decode" => Some(Filter::Ascii85),
        b"ASCIIHexDecode" => Some(Filter::AsciiHex),
        _ => None,
    };
    dictionary.split(|byte| !byte.is_ascii_alphanumeric()).filter_map(filter).collect()
}

impl Filter {
    fn decode(self, scanner: &Scanner, bytes: &[u8]) -> Result<Vec<u8>> {
        match self {
            Self::Flate => scanner.unpack(ZlibDecoder::new(bytes)),
            Self::Ascii85 => Ok(from_ascii85(bytes)),
            Self::AsciiHex => Ok(from_hex(bytes)),
        }
    }

    fn encode(self, bytes: &[u8]) -> Result<Vec<u8>> {
        Ok(match self {
            Self::Flate => {
                let mut encoder = ZlibEncoder::new(Vec::new(), Compression::best());
                encoder.write_all(bytes)?;
                encoder.finish()?
            }
            Self::Ascii85 => to_ascii85(bytes),
            Self::AsciiHex => {
                bytes.iter().flat_map(|byte| format!("{byte:02x}").into_bytes()).chain([b'>']).collect()
            }
        })
    }
}

/// Five digits from `!` to `u` stand for four bytes, `z` stands for four zeros, and `~>` is the end.
fn from_ascii85(text: &[u8]) -> Vec<u8> {
    let mut digits = Vec::new();
    for &symbol in text.iter().take_while(|&&symbol| symbol != b'~') {
        match symbol {
            b'z' => digits.extend([0; 5]),
            b'!'..=b'u' => digits.push(symbol - b'!'),
            _ => {}
        }
    }
    let mut bytes = Vec::new();
    for group in digits.chunks(5) {
        let number =
            group.iter().chain(&[84; 4]).take(5).fold(0, |number, &digit| number * 85 + u64::from(digit));
        bytes.extend(&(number as u32).to_be_bytes()[..group.len() - 1]);
    }
    bytes
}

pub(super) fn to_ascii85(bytes: &[u8]) -> Vec<u8> {
    let mut text = Vec::new();
    for group in bytes.chunks(4) {
        let number = big_endian(group) << (8 * (4 - group.len()));
        let digits = [4, 3, 2, 1, 0].map(|place| (number / 85u64.pow(place) % 85) as u8 + b'!');
        text.extend(if group == [0; 4] { b"z" } else { &digits[..=group.len()] });
    }
    text.extend(b"~>");
    text
}
