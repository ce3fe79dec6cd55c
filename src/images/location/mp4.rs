//! The boxes of MP4, QuickTime, 3GP, HEIF and JPEG XL. One that gives a position becomes a `free` box of zeros.

use std::ops::Range;

use brotli_decompressor::Decompressor;
use flate2::read::ZlibDecoder;
use memchr::memmem;

use super::kind::Kind;
use super::scanner::{Result, Scanner, big_endian, unremovable};
use super::{search, telemetry, text};

const CONTAINERS: [&[u8; 4]; 6] = [b"moov", b"udta", b"cmov", b"mdia", b"minf", b"NCDT"];
/// Where cameras keep a log of their way, and its index.
const LOGS: [&[u8; 4]; 7] = [b"gps ", b"GPS ", b"gps0", b"gpsa", b"GPS_", b"gpsd", b"gpx "];
/// The latitude among Nikon's tags: its number, and the type of three fractions.
const NIKON_LATITUDE: &[u8] = b"\x01\x20\x00\x02\x00\x05";
const MOST_DEPTH: usize = 8;

#[derive(Clone)]
pub(super) struct Atom {
    pub name: [u8; 4],
    start: u64,
    pub data: Range<u64>,
}

impl Atom {
    /// The box at `start`, cut to its parent's `end`.
    fn read(scanner: &mut Scanner, start: u64, end: u64) -> Result<Option<Self>> {
        let Some([size @ .., a, b, c, d]) = scanner.array::<8>(start)? else { return Ok(None) };
        let (header, size) = match big_endian(&size) {
            0 => (8, end.saturating_sub(start)),
            1 => (16, big_endian(&scanner.read(start + 8, 8)?)),
            size => (8, size),
        };
        let data = start + header..start.saturating_add(size).min(end);
        Ok((data.start <= data.end).then_some(Self { name: [a, b, c, d], start, data }))
    }

    fn erase(&self, scanner: &mut Scanner) {
        scanner.write(self.start + 4, b"free");
        scanner.fill(self.data.clone(), 0);
    }
}

pub(super) fn children(scanner: &mut Scanner, range: &Range<u64>) -> Result<Vec<Atom>> {
    let (mut atoms, mut at) = (Vec::new(), range.start);
    while let Some(atom) = Atom::read(scanner, at, range.end)? {
        // This bounds the list too.
        scanner.spend(256)?;
        at = atom.data.end;
        atoms.push(atom);
    }
    Ok(atoms)
}

/// Goes through the boxes from `start` on, where the file or a motion photo's video begins.
pub(super) fn scan(scanner: &mut Scanner, start: u64) -> Result {
    let mut atoms = children(scanner, &(start..scanner.length))?;
    // What follows the boxes, or only looks like the first, has no name of letters.
    let is_named = |atom: &Atom| atom.name.iter().all(|byte| (b' '..=b'~').contains(byte));
    atoms.truncate(atoms.iter().take_while(|atom| is_named(atom)).count());
    let movie = Movie { start, is_fragmented: atoms.iter().any(|atom| &atom.name == b"moof") };
    atoms.iter().try_for_each(|atom| movie.visit(scanner, atom, 0))
}

/// Erases `©xyz` or `loci`. They are found by their names, since an editor may leave old ones in unused space.
pub(super) fn location_box(scanner: &mut Scanner, start: u64) -> Result {
    let Some([0, 0, 0..=3, _]) = scanner.array(start)? else { return Ok(()) };
    if let Some(atom) = Atom::read(scanner, start, scanner.length.min(start + 1024))? {
        atom.erase(scanner);
    }
    Ok(())
}

pub(super) struct Movie {
    /// Where the offsets of its samples count from.
    pub start: u64,
    pub is_fragmented: bool,
}

impl Movie {
    fn visit(&self, scanner: &mut Scanner, atom: &Atom, depth: usize) -> Result {
        let is_position = match &atom.name {
            _ if depth > MOST_DEPTH => false,
            b"meta" => return metadata(scanner, atom),
            name if name == b"trak" || CONTAINERS.contains(&name) => {
                if name == b"trak" {
                    telemetry::track(scanner, self, atom)?;
                }
                let atoms = children(scanner, &atom.data)?;
                return atoms.iter().try_for_each(|child| self.visit(scanner, child, depth + 1));
            }
            name if LOGS.contains(&name) => true,
            b"NCTG" => memmem::find(&scanner.read_range(&atom.data)?, NIKON_LATITUDE).is_some(),
            // In JPEG XL, the name of another box and its data under Brotli.
            b"brob" => holds_position(scanner, atom, |packed| Box::new(Decompressor::new(packed, 4096)))?,
            b"cmvd" if holds_position(scanner, atom, |packed| Box::new(ZlibDecoder::new(packed)))? => {
                return unremovable("the movie's header is compressed");
            }
            _ => false,
        };
        if is_position {
            atom.erase(scanner);
        }
        Ok(())
    }
}

/// For a box that has four bytes, and then compressed data.
fn holds_position(
    scanner: &mut Scanner,
    atom: &Atom,
    decoder: fn(&[u8]) -> Box<dyn std::io::Read + '_>,
) -> Result<bool> {
    let packed = scanner.read_range(&(atom.data.start + 4..atom.data.end))?;
    Ok(search::unpacked(scanner, &scanner.unpack(decoder(&packed))?, Kind::Media)?.is_some())
}

/// Apple's list of items. An item's name is that of a box, or the number of a key such as
/// `com.apple.quicktime.location.ISO6709`.
fn metadata(scanner: &mut Scanner, meta: &Atom) -> Result {
    // MP4 has a version and flags here, and QuickTime has none.
    let skipped = if scanner.array(meta.data.start)? == Some([0; 4]) { 4 } else { 0 };
    let atoms = children(scanner, &(meta.data.start + skipped..meta.data.end))?;
    let mut is_position_key = vec![false];
    for keys in atoms.iter().filter(|atom| &atom.name == b"keys") {
        for key in children(scanner, &(keys.data.start + 8..keys.data.end))? {
            let name = scanner.read_range(&key.data)?;
            is_position_key.push(text::names_position(&name) || memmem::find(&name, b".location.").is_some());
        }
    }
    for list in atoms.iter().filter(|atom| &atom.name == b"ilst") {
        for item in children(scanner, &list.data)? {
            let value = scanner.read(item.data.start, (item.data.end - item.data.start).min(256))?;
            let is_named = is_position_key.get(big_endian(&item.name) as usize) == Some(&true);
            if is_named || text::has_coordinates(&value) {
                item.erase(scanner);
            }
        }
    }
    Ok(())
}
