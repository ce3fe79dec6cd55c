//! Goes through a file once, and hands each signature that it meets to the module of its format.

use std::cell::Cell;
use std::io::{Cursor, Read};
use std::ops::Range;
use std::sync::LazyLock;

use aho_corasick::{AhoCorasick, MatchKind};

use super::kind::{self, Kind};
use super::patch::Patches;
use super::scanner::{Input, Result, Scanner, unremovable};
use super::{base64, exif, gif, matroska, mp4, pdf, png, telemetry, text, xmp};

/// How much of a file is searched at a time.
const WINDOW_BYTES: u64 = 256 << 10;
/// By how much windows overlap. No signature is longer.
const OVERLAP_BYTES: u64 = 64;

#[derive(Clone, Copy, PartialEq)]
enum Sign {
    Tiff,
    CanonGps,
    Png,
    Movie,
    LocationBox,
    Xmp,
    ExtendedXmp,
    Utf16,
    Label,
    PdfStream,
    HexResources,
    /// A file in Base64, which starts so many symbols before the signature.
    Base64(u64),
    GoPro,
    Dashcam,
    Avchd,
    /// A log whose format we cannot edit.
    Opaque,
}

/// Chance alone gives a few of these in a video, so each module checks what follows.
const SIGNATURES: [(&[u8], Sign); 35] = [
    (b"II*\0", Sign::Tiff),
    (b"MM\0*", Sign::Tiff),
    (b"CMT4", Sign::CanonGps),
    (b"\x89PNG\r\n\x1a\n", Sign::Png),
    (b"ftyp", Sign::Movie),
    (b"\xa9xyz", Sign::LocationBox),
    (b"@xyz", Sign::LocationBox),
    (b"loci\0\0\0\0", Sign::LocationBox),
    (b"http://ns.adobe.com/xmp/extension/\0", Sign::ExtendedXmp),
    (b"xmlns:", Sign::Xmp),
    (b"r\0d\0f\0:\0", Sign::Utf16),
    (b"l\0o\0c\0a\0t\0", Sign::Utf16),
    (b"GPS5", Sign::GoPro),
    (b"GPS9", Sign::GoPro),
    (b"freeGPS ", Sign::Dashcam),
    (b"\x9a\x66MDPM", Sign::Avchd),
    (b"LIGOGPSINFO", Sign::Opaque),
    // The trailer of Insta360's cameras, and the key of the MISB's packets.
    (b"8db42d694ccc418790edff439fe026bf", Sign::Opaque),
    (b"\x02\x0b\x01\x01\x0e\x01\x03\x01\x01\0\0\0", Sign::Opaque),
    (b"itude", Sign::Label),
    (b"ITUDE", Sign::Label),
    (b"ocation", Sign::Label),
    (b"OCATION", Sign::Label),
    (b"GPS", Sign::Label),
    (b"HOME", Sign::Label),
    (b"RMC,", Sign::Label),
    (b"GGA,", Sign::Label),
    (b"stream", Sign::PdfStream),
    (b"%BeginPhotoshop", Sign::HexResources),
    // JPEG, PNG, WebP, both orders of TIFF, and `ftyp`.
    (b"/9j/", Sign::Base64(0)),
    (b"iVBORw0KGgo", Sign::Base64(0)),
    (b"UklGR", Sign::Base64(0)),
    (b"SUkqA", Sign::Base64(0)),
    (b"TU0AK", Sign::Base64(0)),
    (b"Z0eX", Sign::Base64(6)),
];

static FINDER: LazyLock<AhoCorasick> = LazyLock::new(|| {
    let signatures = SIGNATURES.map(|(signature, _)| signature);
    AhoCorasick::builder()
        .match_kind(MatchKind::LeftmostFirst)
        .build(signatures)
        .expect("they are few and short")
});

/// The patches that remove the positions of a file.
pub(super) fn file(input: &mut dyn Input) -> Result<Patches> {
    let mut head = Vec::new();
    input.take(kind::HEAD_BYTES).read_to_end(&mut head)?;
    of_kind(input, kind::of(&head))
}

pub(super) fn of_kind(input: &mut dyn Input, kind: Kind) -> Result<Patches> {
    run(&mut Scanner::new(input, &Cell::new(0))?, kind)
}

/// What was unpacked from a file, without its positions. `None` if it has none.
pub(super) fn unpacked(outer: &Scanner, bytes: &[u8], kind: Kind) -> Result<Option<Vec<u8>>> {
    let patches = run(&mut outer.inner(&mut Cursor::new(bytes))?, kind)?;
    if patches.is_empty() {
        return Ok(None);
    }
    let mut bytes = bytes.to_vec();
    patches.apply(0, &mut bytes);
    Ok(Some(bytes))
}

/// Searches metadata that its container has cut into pieces.
pub(super) fn joined(scanner: &mut Scanner, pieces: &[Range<u64>]) -> Result {
    let parts = pieces.iter().map(|piece| scanner.read_range(piece)).collect::<Result<Vec<_>>>()?;
    let Some(changed) = unpacked(scanner, &parts.concat(), Kind::Media)? else { return Ok(()) };
    let mut start = 0;
    for (piece, part) in pieces.iter().zip(parts) {
        scanner.write_changes(piece.start, &part, &changed[start..]);
        start += part.len();
    }
    Ok(())
}

fn run(scanner: &mut Scanner, kind: Kind) -> Result<Patches> {
    if kind == Kind::Other {
        return Ok(Patches::default());
    }
    let head = scanner.read(0, 8)?;
    let mut search = Search { kind, resume: 0, xmp_end: 0, extended_xmp: Vec::new() };
    match (kind, head.as_slice()) {
        (Kind::Json, _) => text::json(scanner)?,
        (Kind::Media, [b'G', b'I', b'F', b'8', ..]) => search.resume = gif::scan(scanner)?,
        // Raw formats and BigTIFF have other signatures than TIFF.
        (Kind::Media, [b'I', b'I', ..] | [b'M', b'M', ..]) => exif::scan(scanner, 0)?,
        (Kind::Media, _) if kind::has_boxes(&head) && &head[4..] != b"ftyp" => mp4::scan(scanner, 0)?,
        _ => {}
    }
    search.through(scanner)?;
    if head.starts_with(matroska::SIGNATURE) {
        matroska::scan(scanner)?;
    }
    let patches = scanner.patches();
    if head.starts_with(b"OggS") && !patches.is_empty() {
        return unremovable("it stands in an Ogg stream");
    }
    Ok(patches)
}

struct Search {
    kind: Kind,
    /// All before this has been dealt with, and must not be patched again.
    resume: u64,
    /// Where the last XMP ended.
    xmp_end: u64,
    extended_xmp: Vec<xmp::Extension>,
}

impl Search {
    fn through(&mut self, scanner: &mut Scanner) -> Result {
        let mut start = self.resume;
        while start < scanner.length {
            let window = scanner.read(start, WINDOW_BYTES + OVERLAP_BYTES)?;
            for found in FINDER.find_iter(&window) {
                let (at, sign) = (start + found.start() as u64, SIGNATURES[found.pattern()].1);
                if (self.resume..start + WINDOW_BYTES).contains(&at) {
                    self.follow(scanner, sign, at)?;
                }
            }
            start = self.resume.max(start + WINDOW_BYTES);
        }
        xmp::scan_extended(scanner, &mut self.extended_xmp)
    }

    fn follow(&mut self, scanner: &mut Scanner, sign: Sign, at: u64) -> Result {
        use Kind::{Document, Log, Media, Xml};
        match (sign, self.kind) {
            (Sign::Base64(before), _) => self.resume = base64::scan(scanner, at.saturating_sub(before))?,
            (Sign::Tiff, Media | Document) => exif::scan(scanner, at)?,
            (Sign::Png, Media | Document) => self.resume = png::scan(scanner, at)?,
            (Sign::Movie, Media | Document) => mp4::scan(scanner, at.saturating_sub(4))?,
            (Sign::LocationBox, Media | Document) => mp4::location_box(scanner, at.saturating_sub(4))?,
            (Sign::ExtendedXmp, Media | Document) => {
                if let Some(extension) = xmp::Extension::read(scanner, at)? {
                    self.resume = extension.text.end;
                    self.extended_xmp.push(extension);
                }
            }
            (Sign::Xmp | Sign::Label, Media | Document | Xml) | (Sign::Label, Log) => {
                if sign == Sign::Label && matches!(self.kind, Media | Log) {
                    text::labelled(scanner, at)?;
                }
                if at >= self.xmp_end {
                    self.xmp_end = xmp::scan(scanner, at)?;
                }
            }
            (Sign::Utf16, Media | Document | Xml) if at >= self.xmp_end => {
                self.xmp_end = text::utf16(scanner, at, self.kind)?;
            }
            (Sign::PdfStream, Document) => self.resume = pdf::stream(scanner, at)?,
            (Sign::HexResources, Document) => text::hex_resources(scanner, at)?,
            (Sign::CanonGps, Media) => exif::scan_gps_only(scanner, at + 4)?,
            (Sign::GoPro, Media) => telemetry::gopro(scanner, at)?,
            (Sign::Dashcam, Media) => telemetry::dashcam(scanner, at)?,
            (Sign::Avchd, Media) => telemetry::avchd(scanner, at)?,
            (Sign::Opaque, Media) => {
                return unremovable("the camera has logged its way in a format of its own");
            }
            _ => {}
        }
        Ok(())
    }
}
