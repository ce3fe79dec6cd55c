use std::io::Write;

use ::base64::Engine;
use ::base64::engine::general_purpose::STANDARD;
use flate2::Compression;
use flate2::write::ZlibEncoder;
use memchr::memmem;

use super::{Failure, pdf, removed};

/// Stands for a position. It is as long as the three fractions of a latitude.
const PLACE: &[u8; 24] = b"+48.8583+002.2945+35.00/";
const XMP: &[u8] =
    b"<x:xmpmeta xmlns:x='adobe:ns:meta/'><d dc:rights='Ann' drone-dji:GpsLongtitude='48.8583'>\
    <exif:GPSLatitude>48.8583N</exif:GPSLatitude></d></x:xmpmeta>";

fn has(bytes: &[u8], part: &[u8]) -> bool {
    memmem::find(bytes, part).is_some()
}

fn tiff() -> Vec<u8> {
    let first = b"\0\x01\x88\x25\0\x04\0\0\0\x01\0\0\0\x1a\0\0\0\0";
    let gps = b"\0\x01\0\x02\0\x05\0\0\0\x03\0\0\0\x2c\0\0\0\0";
    [b"MM\0*\0\0\0\x08".as_slice(), first, gps, PLACE].concat()
}

fn app1(data: &[u8]) -> Vec<u8> {
    [b"\xff\xe1".as_slice(), &(data.len() as u16 + 2).to_be_bytes(), data].concat()
}

fn jpeg(segments: &[u8]) -> Vec<u8> {
    [b"\xff\xd8".as_slice(), segments, b"\xff\xd9"].concat()
}

fn photo() -> Vec<u8> {
    jpeg(&app1(&[b"Exif\0\0".as_slice(), &tiff()].concat()))
}

fn atom(name: &[u8], data: &[u8]) -> Vec<u8> {
    [&(data.len() as u32 + 8).to_be_bytes(), name, data].concat()
}

fn movie(boxes: &[u8]) -> Vec<u8> {
    [atom(b"ftyp", b"isom\0\0\0\0"), boxes.to_vec()].concat()
}

fn png(name: &[u8], data: &[u8]) -> Vec<u8> {
    let chunk = [name, data].concat();
    let (length, checksum) = ((data.len() as u32).to_be_bytes(), crc32fast::hash(&chunk).to_be_bytes());
    [b"\x89PNG\r\n\x1a\n".as_slice(), &length, &chunk, &checksum].concat()
}

fn deflated(bytes: &[u8]) -> Vec<u8> {
    let mut encoder = ZlibEncoder::new(Vec::new(), Compression::none());
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

fn pdf_with(filters: &str, stream: &[u8]) -> Vec<u8> {
    [format!("%PDF-1.4\n1 0 obj\n<</Filter[{filters}]>>\nstream\n").as_bytes(), stream, b"\nendstream"]
        .concat()
}

/// A movie whose one sample, right after `ftyp`, has this format.
fn movie_with_track(format: &[u8], sample: &[u8]) -> Vec<u8> {
    let table = |name, numbers: &[u32]| {
        atom(name, &numbers.iter().flat_map(|it| it.to_be_bytes()).collect::<Vec<_>>())
    };
    let mut boxes = [
        atom(b"stsd", &[b"\0\0\0\0\0\0\0\x01".as_slice(), &atom(format, &[0; 8])].concat()),
        table(b"stsc", &[0, 1, 1, 1, 1]),
        table(b"stsz", &[0, sample.len() as u32, 1]),
        table(b"stco", &[0, 1, 24]),
    ]
    .concat();
    for name in [b"stbl", b"minf", b"mdia", b"trak", b"moov"] {
        boxes = atom(name, &boxes);
    }
    movie(&[atom(b"mdat", sample), boxes].concat())
}

/// Each has the digits `8583` where its position is.
fn located() -> Vec<(&'static str, Vec<u8>)> {
    let user_data = |child: Vec<u8>| movie(&atom(b"moov", &atom(b"udta", &child)));
    let keys =
        atom(b"keys", &[&[0; 8][..], &atom(b"mdta", b"com.apple.quicktime.location.ISO6709")].concat());
    let items = atom(b"ilst", &atom(b"\0\0\0\x01", &atom(b"data", PLACE)));
    let extension = |offset: usize, part: &[u8]| {
        let signature = b"http://ns.adobe.com/xmp/extension/\0".as_slice();
        app1(&[signature, &[b'A'; 32], &[0; 4], &(offset as u32).to_be_bytes(), part].concat())
    };
    let cut = memmem::find(XMP, b"titude").unwrap();
    let tags =
        [b"\x12\x54\xc3\x67\xac\x73\x73\xa9\x67\xc8\xa6\x45\xa3\x88LOCATION\x44\x87\x98".as_slice(), PLACE];
    let wide: Vec<u8> =
        [b"<rdf:RDF xmlns='ns.adobe.com'>", XMP].concat().iter().flat_map(|&byte| [byte, 0]).collect();
    vec![
        ("Exif", photo()),
        ("a second image", [jpeg(&app1(b"MPF\0")), photo()].concat()),
        ("raw", [b"MMOR".as_slice(), &tiff()[4..]].concat()),
        ("CR3", movie(&atom(b"CMT4", &[b"MM\0*\0\0\0\x1a".as_slice(), &tiff()[8..]].concat()))),
        ("XMP", jpeg(&app1(XMP))),
        ("extended XMP", jpeg(&[extension(cut, &XMP[cut..]), extension(0, &XMP[..cut])].concat())),
        ("a sidecar", XMP.to_vec()),
        ("a sidecar in UTF-16", wide),
        ("eXIf", png(b"eXIf", &tiff())),
        ("tEXt", png(b"tEXt", b"exif:GPSLatitude\x0048/1, 8583/100")),
        ("zTXt", png(b"zTXt", &[b"XML:com.adobe.xmp\0\0".as_slice(), &deflated(XMP)].concat())),
        ("iTXt", png(b"iTXt", &[b"XML:com.adobe.xmp\0\x01\0\0\0".as_slice(), &deflated(XMP)].concat())),
        ("GIF", [b"GIF89a\x01\0\x01\0\0\0\0\x21\xfe".as_slice(), &[XMP.len() as u8], XMP, b"\0;"].concat()),
        ("©xyz", user_data(atom(b"\xa9xyz", PLACE))),
        ("loci", user_data(atom(b"loci", b"\0\0\0\0\x15\xc7\0\08583\0\0\0\0"))),
        ("Apple's keys", user_data(atom(b"meta", &[keys, items].concat()))),
        ("a motion photo", [jpeg(&app1(b"")), user_data(atom(b"\xa9xyz", PLACE))].concat()),
        ("camm", movie_with_track(b"camm", &[b"\0\0\x05\0".as_slice(), PLACE].concat())),
        (
            "GoPro",
            movie_with_track(b"gpmd", &[b"DEVC\0\x01\0\x20GPS5l\x14\0\x01".as_slice(), PLACE].concat()),
        ),
        ("a dashcam", movie(&atom(b"mdat", &atom(b"free", &[b"GPS ".as_slice(), PLACE].concat())))),
        ("Matroska", [b"\x1a\x45\xdf\xa3\x81\0\x18\x53\x80\x67\xff".as_slice(), &tags.concat()].concat()),
        ("PDF", pdf_with("/DCTDecode", &photo())),
        ("a packed PDF", pdf_with("/FlateDecode/DCTDecode", &deflated(&[photo(), vec![0; 200]].concat()))),
        (
            "Takeout",
            br#"{"title": "a.jpg", "geoData": {"latitude": 48.8583, "longitude": -2.8583}}"#.to_vec(),
        ),
        ("DJI", b"1\n00:00:00,000 --> 00:00:00,033\n[latitude: 48.8583] GPS (2.8583, 48.8583, 19)".to_vec()),
    ]
}

#[test]
fn each_format_loses_its_position_and_keeps_its_length() {
    let shows_place = |bytes: &[u8]| has(bytes, b"8583") || has(bytes, b"8\x005\08\x003");
    for (name, bytes) in located() {
        let published = removed(bytes.clone()).unwrap();
        assert!(shows_place(&bytes) && !shows_place(&published), "{name}");
        assert_eq!(published.len(), bytes.len(), "{name}");
        assert_eq!(removed(published.clone()).unwrap(), published, "{name}");
    }
}

#[test]
fn xmp_keeps_its_other_properties() {
    let published = String::from_utf8(removed(XMP.to_vec()).unwrap()).unwrap();
    let words: Vec<_> = published.split_whitespace().skip(2).collect();
    assert_eq!(words, ["dc:rights='Ann'", ">", "</d></x:xmpmeta>"]);
}

#[test]
fn a_changed_chunk_gets_its_checksum() {
    assert_eq!(removed(png(b"eXIf", &tiff())).unwrap(), png(b"eXIf", &removed(tiff()).unwrap()));
}

#[test]
fn an_encoded_photo_loses_its_position() {
    let svg = |photo| format!("<svg><image href='data:image/jpeg;base64,{}'/></svg>", STANDARD.encode(photo));
    let clean = removed(photo()).unwrap();
    assert_eq!(removed(svg(photo()).into()).unwrap(), svg(clean.clone()).as_bytes());
    let published = removed(pdf_with("/ASCII85Decode/DCTDecode", &pdf::to_ascii85(&photo()))).unwrap();
    assert!(has(&published, &pdf::to_ascii85(&clean)));
    let eps = |bytes: &[u8]| format!("%!PS\n%BeginPhotoshop: 9\n% {bytes:02X?}\n%EndPhotoshop").into_bytes();
    assert_eq!(removed(eps(&photo())).unwrap(), eps(&clean));
}

#[test]
fn a_position_that_is_the_point_of_a_file_stays() {
    for text in [
        "<gpx xmlns:g='g'><trkpt lat='48.8583' lon='2.2945'><g:Altitude>35</g:Altitude></trkpt></gpx>",
        r#"{"type": "FeatureCollection", "properties": {"latitude": 48.8583}}"#,
        r#"[{"name": "Our shop", "latitude": 48.8583, "photo": "shop.jpg"}]"#,
        "<html><code>exif:GPSLatitude='48,51.5N'</code>",
        "1\n00:00:01,000 --> 00:00:02,000\nType latitude: 48.8583",
    ] {
        assert_eq!(removed(text.into()).unwrap(), text.as_bytes());
    }
}

#[test]
fn a_photo_without_a_fix_keeps_its_bytes() {
    let mut bytes = tiff();
    bytes[0x2c..].fill(0);
    assert_eq!(removed(bytes.clone()).unwrap(), bytes);
}

#[test]
fn what_cannot_be_patched_is_refused() {
    let ogg = [b"OggS\0\x02location=".as_slice(), PLACE].concat();
    for bytes in [ogg, movie(&atom(b"mdat", b"LIGOGPSINFO\0"))] {
        assert!(matches!(removed(bytes), Err(Failure::Unremovable(_))));
    }
}

#[test]
fn a_damaged_file_keeps_its_length_or_is_refused() {
    let mut random = fastrand::Rng::with_seed(1);
    for (name, whole) in located() {
        for _ in 0..100 {
            let mut bytes = whole[..random.usize(whole.len() / 2..=whole.len())].to_vec();
            for _ in 0..3 {
                let at = random.usize(..bytes.len());
                bytes[at] = [0, 1, 0xff, random.u8(..)][random.usize(..4)];
            }
            match removed(bytes.clone()) {
                Ok(published) => assert_eq!(published.len(), bytes.len(), "{name}"),
                Err(failure) => assert!(matches!(failure, Failure::Unremovable(_)), "{name}"),
            }
        }
    }
}
