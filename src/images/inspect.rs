//! Reads from a file's headers whether a copy of it could look the same.

use image::ImageFormat;

/// 1 / 2.2, as a PNG writes it.
const USUAL_GAMMA: u32 = 45_455;

/// Whether it moves, or has colours that only a browser's own management shows rightly.
pub(super) fn must_stay_whole(bytes: &[u8], format: ImageFormat) -> bool {
    match format {
        ImageFormat::Png => png_must_stay_whole(bytes),
        ImageFormat::Jpeg => jpeg_channels(bytes) == Some(4),
        _ => webp_chunks(bytes).any(|name| name == b"ANIM"),
    }
}

pub(super) fn is_lossless(bytes: &[u8], format: ImageFormat) -> bool {
    format == ImageFormat::Png
        || (format == ImageFormat::WebP && webp_chunks(bytes).any(|name| name == b"VP8L"))
}

fn png_must_stay_whole(bytes: &[u8]) -> bool {
    let (mut rest, mut has_odd_gamma, mut has_profile) = (bytes.get(8..).unwrap_or_default(), false, false);
    while let Some((length, after)) = rest.split_first_chunk() {
        let Some((name, data)) = after.split_first_chunk::<4>() else { break };
        match name {
            b"acTL" | b"cICP" => return true,
            b"iCCP" | b"sRGB" => has_profile = true,
            b"gAMA" => {
                has_odd_gamma = data
                    .first_chunk()
                    .is_some_and(|gamma| u32::from_be_bytes(*gamma).abs_diff(USUAL_GAMMA) > 500);
            }
            b"IDAT" => break,
            _ => {}
        }
        // A checksum follows the data.
        rest = data.get((u32::from_be_bytes(*length) as usize).saturating_add(4)..).unwrap_or_default();
    }
    has_odd_gamma && !has_profile
}

fn jpeg_channels(bytes: &[u8]) -> Option<u8> {
    let mut rest = bytes.get(2..)?;
    loop {
        match *rest {
            [0xff, 0xff, ..] => rest = &rest[1..],
            [0xff, 0xc0..=0xc3 | 0xc9..=0xcb, ..] => return rest.get(9).copied(),
            [0xff, _, high, low, ..] => {
                rest = rest.get(2 + usize::from(u16::from_be_bytes([high, low]))..)?
            }
            _ => return None,
        }
    }
}

fn webp_chunks(bytes: &[u8]) -> impl Iterator<Item = &[u8; 4]> {
    let mut rest = bytes.get(12..).unwrap_or_default();
    std::iter::from_fn(move || {
        let (name, after) = rest.split_first_chunk()?;
        let (length, data) = after.split_first_chunk()?;
        let length = u32::from_le_bytes(*length) as usize;
        rest = data.get(length.saturating_add(length % 2)..).unwrap_or_default();
        Some(name)
    })
}
