//! Tells by a file's first bytes where a position may stand in it.

use memchr::memmem;

/// How much of a file is looked at.
pub(super) const HEAD_BYTES: u64 = 8 << 10;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Kind {
    /// A photo, a video, a sound or a piece of their metadata, in which any coordinate is a position.
    Media,
    /// A format with words of its author's, which stay: PDF, PostScript, or an editor's layers.
    Document,
    /// An XMP sidecar, or an SVG.
    Xml,
    /// A JSON sidecar.
    Json,
    /// The subtitles or the XML that a camera writes beside a video.
    Log,
    /// Any other text, which may hold a photo in Base64. A GPX track and a GeoJSON map are of this kind.
    Text,
    /// An archive, a font or a program, which a patch would break.
    Other,
}

const MEDIA: [&[u8]; 29] = [
    b"\xff\xd8\xff",
    b"\x89PNG",
    b"GIF87a",
    b"GIF89a",
    b"RIFF",
    b"RF64",
    b"FORM",
    b"\0\0\x01\0",
    b"BPG\xfb",
    // TIFF, BigTIFF, and the raw formats that are not plain TIFF.
    b"II*\0",
    b"MM\0*",
    b"II+\0",
    b"MM\0+",
    b"IIRO",
    b"IIRS",
    b"MMOR",
    b"IIU\0",
    b"II\xbc\x01",
    b"II\x1a\0",
    b"FUJIFILMCCD",
    b"\0MRM",
    b"FOVb",
    // Matroska, Ogg, Flash video, Windows Media, MP3, FLAC and Core Audio.
    b"\x1a\x45\xdf\xa3",
    b"OggS\0",
    b"FLV\x01",
    b"\x30\x26\xb2\x75",
    b"ID3",
    b"fLaC",
    b"caff\0",
];
/// The first box of an MP4, a QuickTime movie, HEIF, AVIF, JPEG XL or JPEG 2000.
const FIRST_BOXES: [&[u8]; 10] =
    [b"ftyp", b"styp", b"moov", b"moof", b"mdat", b"wide", b"free", b"skip", b"JXL ", b"jP  "];
const DOCUMENTS: [&[u8]; 5] = [b"%PDF-", b"%!PS", b"\xc5\xd0\xd3\xc6", b"8BPS", b"gimp xcf"];

pub(super) fn of(head: &[u8]) -> Kind {
    let starts_with_any = |signatures: &[&[u8]]| signatures.iter().any(|known| head.starts_with(known));
    let is_binary = head.iter().any(|&byte| byte < b'\t');
    if starts_with_any(&DOCUMENTS) || head.trim_ascii_start().starts_with(b"%PDF-") {
        Kind::Document
    } else if head.starts_with(b"\xff\xfe") || head.starts_with(b"\xfe\xff") || head.starts_with(b"<\0") {
        let narrow: Vec<u8> = head.iter().copied().filter(|byte| (1..0x80).contains(byte)).collect();
        of_text(&narrow)
    } else if !is_binary {
        of_text(head)
    } else if starts_with_any(&MEDIA) || has_boxes(head) || is_transport_stream(head) {
        Kind::Media
    } else {
        Kind::Other
    }
}

pub(super) fn has_boxes(head: &[u8]) -> bool {
    head.get(4..8).is_some_and(|name| FIRST_BOXES.contains(&name))
}

/// Its packets start with `G`, and in a camcorder's files with a time before that.
fn is_transport_stream(head: &[u8]) -> bool {
    [[0, 188, 376], [4, 196, 388]].iter().any(|starts| starts.iter().all(|&at| head.get(at) == Some(&b'G')))
}

fn of_text(head: &[u8]) -> Kind {
    let text = head.strip_prefix("\u{feff}".as_bytes()).unwrap_or(head).trim_ascii_start();
    let has = |word: &str| memmem::find(text, word.as_bytes()).is_some();
    let has_any = |words: &[&str]| words.iter().any(|word| has(word));
    match text.first() {
        Some(b'<') => match root_element(text) {
            b"svg" | b"xmpmeta" | b"xapmeta" => Kind::Xml,
            b"RDF" if has_any(&["ns.adobe.com", "ns.exiftool.", "www.dji.com"]) => Kind::Xml,
            b"NonRealTimeMeta" => Kind::Log,
            _ => Kind::Text,
        },
        Some(b'{' | b'[') => {
            let names_photo = [".jpg\"", ".jpeg\"", ".heic\"", ".png\"", ".mp4\"", ".mov\""]
                .iter()
                .any(|ending| has(ending) || has(&ending.to_ascii_uppercase()));
            let is_takeout = has_any(&["\"photoTakenTime\"", "\"geoDataExif\""])
                || (has("\"geoData\"") && (names_photo || has("\"latitudeSpan\"")));
            let is_exiftool = has("\"SourceFile\"");
            if (is_takeout || is_exiftool) && !has("\"FeatureCollection\"") { Kind::Json } else { Kind::Text }
        }
        Some(b'0'..=b'9' | b'W') if has(" --> ") => {
            let readings =
                ["[latitude", "[iso", "GPS(", "GPS (", "HOME(", "ISO:", "Shutter:", "FrameCnt", "RMC,"];
            if has_any(&readings) { Kind::Log } else { Kind::Text }
        }
        _ => Kind::Text,
    }
}

/// The name of the first element, without its prefix.
fn root_element(mut text: &[u8]) -> &[u8] {
    while let Some(at) = memchr::memchr(b'<', text) {
        text = &text[at + 1..];
        if text.starts_with(b"!--") {
            text = &text[memmem::find(text, b"-->").unwrap_or(text.len())..];
        } else if !text.starts_with(b"?") && !text.starts_with(b"!") {
            let name =
                text.split(|&byte| byte.is_ascii_whitespace() || byte == b'>').next().unwrap_or_default();
            return name.rsplit(|&byte| byte == b':').next().unwrap_or_default();
        }
    }
    &[]
}
