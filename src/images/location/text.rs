//! Coordinates that are written out: in a comment, a tag, a drone's subtitles or a JSON sidecar.

use std::sync::LazyLock;

use regex_automata::meta::Regex;
use regex_automata::util::syntax;

use super::kind::Kind;
use super::scanner::{PART_BYTES, Result, Scanner, from_hex};
use super::search;

/// As in `+48.8583+002.2945/`.
const ISO_6709: &str = r"[+-]\d{1,6}(?:\.\d+)?[+-]\d{1,7}(?:\.\d*)?(?:[+-][\d.]+)?";

static COORDINATES: LazyLock<Regex> = LazyLock::new(|| regex(&[r"[+-]\d{2,6}\.\d+[+-]\d{1,7}\.\d"]));

/// In each, the one group holds the numbers.
static LABELLED: LazyLock<Regex> = LazyLock::new(|| {
    regex(&[
        // `location=+48.8583+002.2945/`, or with a container's few bytes in the place of `=`.
        &format!(r"(?is)location(?:[-.]\w+)?[^+-]{{1,16}}({ISO_6709})"),
        // `[latitude: 48.8583]` and `"longitude":2.2945`. DJI spells it `longtitude`.
        r#"(?i)(?:lat|longt?)itude["']?\s*[:=]\s*["']?[NSEW]?\s*([+-]?\d+[.,]\d+)"#,
        // Sony's `<Item name="Latitude" value="48;51;29.880"/>`.
        r#"(?:Lat|Long|Alt)itude" value="([\d;:.+-]+)"#,
        // `GPS (2.2945, 48.8583, 19)` and `HOME(2.2945,48.8583)`.
        r"(?:GPS|HOME) ?[:(] ?([NSEW]?:? ?[+-]?\d+\.\d+[\d.,:+ NSEW-]*)",
        // NMEA's `$GPRMC,101112.00,A,4851.498,N,00217.670,E`.
        r"(?:RMC|GGA),[\d.]*,(?:[AV],)?([\d.]+,[NS],[\d.]+)",
    ])
});

/// A key of JSON, and its value if that is a number or a text.
static MEMBER: LazyLock<Regex> =
    LazyLock::new(|| regex(&[r#""([\w:-]+)"\s*:\s*(-?\d[\d.eE+-]*|"(?:[^"\\]|\\.)*"?)"#]));

fn regex(patterns: &[&str]) -> Regex {
    let of_bytes = syntax::Config::new().unicode(false).utf8(false);
    Regex::builder().syntax(of_bytes).build_many(patterns).expect("the patterns are valid")
}

/// Whether a property, a key or a tag of this name gives a position.
pub(super) fn names_position(name: &[u8]) -> bool {
    const PARTS: [&str; 5] = ["latitude", "longitude", "longtitude", "altitude", "iso6709"];
    const ENDINGS: [&str; 6] = ["Lat", "Lon", "Lng", "GPSPosition", "GPSCoordinates", "verbatimCoordinates"];
    let name = String::from_utf8_lossy(name);
    let lower = name.to_ascii_lowercase();
    PARTS.iter().any(|part| lower.contains(part))
        || ENDINGS.iter().any(|ending| name.ends_with(ending))
        || matches!(
            lower.as_str(),
            "lat" | "lon" | "long" | "lng" | "gps" | "gpsareainformation" | "gpscoordinates"
        )
}

pub(super) fn has_coordinates(bytes: &[u8]) -> bool {
    COORDINATES.is_match(bytes)
}

/// Turns the digits after the label at `at` into zeros, which leaves any syntax around them whole.
pub(super) fn labelled(scanner: &mut Scanner, at: u64) -> Result {
    let start = at.saturating_sub(8);
    let text = scanner.read(start, 128)?;
    for found in LABELLED.captures_iter(&text) {
        let Some(numbers) = found.get_group(1) else { continue };
        let old = &text[numbers.range()];
        let new: Vec<u8> = old.iter().map(|&byte| if byte.is_ascii_digit() { b'0' } else { byte }).collect();
        scanner.write_changes(start + numbers.start as u64, old, &new);
    }
    Ok(())
}

/// Leaves `0` or an empty text as the value of each key that gives a position.
pub(super) fn json(scanner: &mut Scanner) -> Result {
    let text = scanner.read(0, scanner.length)?;
    for found in MEMBER.captures_iter(&text) {
        let (Some(key), Some(value)) = (found.get_group(1), found.get_group(2)) else { continue };
        let old = &text[value.range()];
        if names_position(&text[key.range()]) && old.iter().any(|byte| (b'1'..=b'9').contains(byte)) {
            let mut new = if old.starts_with(b"\"") { b"\"\"".to_vec() } else { b"0".to_vec() };
            new.resize(old.len(), b' ');
            scanner.write(value.start as u64, &new);
        }
    }
    Ok(())
}

/// PostScript holds Exif among Photoshop's resources, in comments of hexadecimal after the line at `at`.
pub(super) fn hex_resources(scanner: &mut Scanner, at: u64) -> Result {
    let text = scanner.read_until(at, |bytes| memchr::memmem::find(bytes, b"%EndPhotoshop"))?;
    let start = memchr::memchr2(b'\r', b'\n', &text).unwrap_or(text.len());
    let Some(changed) = search::unpacked(scanner, &from_hex(&text[start..]), Kind::Media)? else {
        return Ok(());
    };
    let mut new = text.clone();
    let digits = changed.iter().flat_map(|byte| format!("{byte:02X}").into_bytes());
    for (place, digit) in new[start..].iter_mut().filter(|byte| byte.is_ascii_hexdigit()).zip(digits) {
        *place = digit;
    }
    scanner.write_changes(at, &text, &new);
    Ok(())
}

/// Searches the text in UTF-16 that goes on from `at`, where the low byte of a letter stands. Says where it ends.
pub(super) fn utf16(scanner: &mut Scanner, at: u64, kind: Kind) -> Result<u64> {
    // A tag's name and its value are parted by a few zeros, but more than that end the text.
    let wide = scanner.read_until(at, |bytes| {
        memchr::memmem::find(bytes, &[0; 16])
            .or((bytes.len() as u64 >= PART_BYTES >> 6).then_some(bytes.len()))
    })?;
    let narrow: Vec<u8> = wide.iter().copied().step_by(2).collect();
    let changed = search::unpacked(scanner, &narrow, kind)?.unwrap_or_default();
    for (index, (old, &new)) in narrow.iter().zip(&changed).enumerate() {
        if *old != new {
            scanner.write(at + 2 * index as u64, &[new]);
        }
    }
    Ok(at + wide.len() as u64)
}
