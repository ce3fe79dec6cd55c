//! The logs that action cameras, dashcams, drones and phones write along with the frames of a video.

use std::ops::Range;

use memchr::memmem;

use super::mp4::{self, Atom, Movie};
use super::scanner::{Result, Scanner, big_endian, unremovable};

/// As much of a sample as is looked at.
const SAMPLE_BYTES: u64 = 8 << 10;

/// GoPro's GPMF has a key, a type, the size of a record and their count. A reader skips the key `FREE`.
pub(super) fn gopro(scanner: &mut Scanner, at: u64) -> Result {
    if let Some([b'l', size @ 20, count @ ..] | [b'?', size @ 32, count @ ..]) = scanner.array::<4>(at + 4)? {
        scanner.write(at, b"FREE");
        scanner.fill(at + 8..at + 8 + u64::from(size) * big_endian(&count), 0);
    }
    Ok(())
}

/// Many dashcams put a `free` box between the frames, whose data starts with `GPS `.
pub(super) fn dashcam(scanner: &mut Scanner, at: u64) -> Result {
    let start = at.saturating_sub(4);
    let Some(size @ [0, 0..=3, _, _]) = scanner.array(start)? else {
        return unremovable("the camera has logged its way in a format of its own");
    };
    scanner.fill(at + 4..start + big_endian(&size), 0);
    Ok(())
}

/// A camcorder's tags stand inside the frames, as a count and five bytes for each.
pub(super) fn avchd(scanner: &mut Scanner, at: u64) -> Result {
    const LATITUDE: u8 = 0xb2;
    let mut tags = Vec::new();
    // H.264 puts a 3 after two zeros.
    let bytes = scanner.read(at + 6, 512)?;
    for (index, &byte) in bytes.iter().enumerate() {
        if !bytes[..=index].ends_with(&[0, 0, 3]) {
            tags.push(byte);
        }
    }
    match tags.split_first() {
        Some((&count, tags)) if tags.chunks(5).take(count.into()).any(|tag| tag[0] == LATITUDE) => {
            unremovable("it stands in the video's frames")
        }
        _ => Ok(()),
    }
}

/// Fills with zeros the samples of a track that give a position.
pub(super) fn track(scanner: &mut Scanner, movie: &Movie, track: &Atom) -> Result {
    let mut tables = vec![track.clone()];
    for name in [b"mdia", b"minf", b"stbl"] {
        let Some(parent) = tables.first() else { return Ok(()) };
        tables = mp4::children(scanner, &parent.data)?;
        tables.retain(|atom| &atom.name == name);
    }
    let Some(parent) = tables.first() else { return Ok(()) };
    let tables = mp4::children(scanner, &parent.data)?;
    let Some(is_position) = test_for(&table(scanner, &tables, b"stsd")?) else { return Ok(()) };
    if movie.is_fragmented {
        return unremovable("a track of its fragments may hold a log");
    }
    for sample in samples(scanner, &tables, movie.start)? {
        if is_position(&scanner.read(sample.start, (sample.end - sample.start).min(SAMPLE_BYTES))?) {
            scanner.fill(sample, 0);
        }
    }
    Ok(())
}

/// What tells whether a sample of this description gives a position. `None` if none can.
fn test_for(description: &[u8]) -> Option<fn(&[u8]) -> bool> {
    let lower = description.to_ascii_lowercase();
    let names = |word: &str| memmem::find(&lower, word.as_bytes()).is_some();
    let has_data: fn(&[u8]) -> bool = |sample| sample.iter().any(|&byte| byte != 0);
    // A count and the first entry's size come before its format.
    Some(match description.get(8..12)? {
        // Google's camera motion: the types 5 and 6 are positions.
        b"camm" => |sample| matches!(sample, [_, _, 5 | 6, 0, ..]),
        // Sony's tag for the latitude, with its length.
        b"rtmd" => |sample| memmem::find(sample, b"\x85\x02\x00\x18").is_some(),
        // GoPro's own samples are left to `gopro`, but dashcams borrow the name.
        b"gpmd" => |sample| !sample.starts_with(b"DEVC"),
        b"djmd" | b"dbgi" | b"marl" | b"RVMI" | b"gps " => has_data,
        b"mebx" | b"mett" | b"metx" | b"urim" if ["location", "gps", "parrot"].into_iter().any(names) => {
            has_data
        }
        _ => return None,
    })
}

/// A table's data after its version and flags. Empty if there is none.
fn table(scanner: &mut Scanner, tables: &[Atom], name: &[u8; 4]) -> Result<Vec<u8>> {
    let Some(atom) = tables.iter().find(|atom| &atom.name == name) else { return Ok(Vec::new()) };
    scanner.read_range(&(atom.data.start + 4..atom.data.end))
}

/// Where the samples lie. They come in chunks, and the tables give the chunks' offsets and the samples' sizes.
fn samples(scanner: &mut Scanner, tables: &[Atom], start: u64) -> Result<Vec<Range<u64>>> {
    let mut numbers = |name, width| -> Result<Vec<u64>> {
        let bytes = table(scanner, tables, name)?;
        // The offsets and the runs follow their count, and `stsz` starts with the size that all samples share.
        let entries = bytes.get(if name == b"stsz" { 0 } else { 4 }..).unwrap_or_default();
        Ok(entries.chunks_exact(width).map(big_endian).collect())
    };
    let offsets = [numbers(b"stco", 4)?, numbers(b"co64", 8)?].concat();
    let (runs, sizes) = (numbers(b"stsc", 4)?, numbers(b"stsz", 4)?);
    let ([common_size, count, sizes @ ..], runs) = (sizes.as_slice(), runs.as_chunks::<3>().0) else {
        return unremovable("the index of its log is damaged");
    };
    let mut samples = Vec::new();
    for (chunk, offset) in (1..).zip(offsets) {
        let run = runs[..runs.partition_point(|[first, ..]| *first <= chunk)].last();
        let mut at = start.saturating_add(offset);
        for _ in 0..run.map_or(0, |[_, per_chunk, _]| *per_chunk).min(count - samples.len() as u64) {
            scanner.spend(64)?;
            let size =
                if *common_size > 0 { *common_size } else { sizes.get(samples.len()).copied().unwrap_or(0) };
            samples.push(at..at.saturating_add(size));
            at = at.saturating_add(size);
        }
    }
    if (samples.len() as u64) < *count {
        return unremovable("the index of its log is damaged");
    }
    Ok(samples)
}
