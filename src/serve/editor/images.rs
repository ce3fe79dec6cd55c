//! Stores a pasted image beside its page.

use std::io;
use std::path::PathBuf;

use memchr::memmem;

use super::disk::{self, failure};
use super::refusal::Refusal;
use super::vacancy;
use crate::language::script::is_letter_mark_or_digit;
use crate::serve::http::Status;
use crate::source::{Plan, path};

pub(super) const LARGEST_BYTES: usize = 20 << 20;
/// In characters, of up to four bytes each.
const LONGEST_STEM: usize = 50;
const MOST_NAMESAKES: usize = 10_000;

/// Gives the image's file name, which is made from the `offered` one, and its place on disk.
pub(super) fn store(
    plan: &Plan,
    page: &str,
    offered: &str,
    bytes: &[u8],
) -> Result<(String, PathBuf), Refusal> {
    if bytes.len() > LARGEST_BYTES {
        let message = format!("The image is larger than {} MB.", LARGEST_BYTES >> 20);
        return Err(Refusal::new(Status::PAYLOAD_TOO_LARGE, "image", message));
    }
    let extension = extension_of(bytes).ok_or_else(|| {
        let message = "This is not a whole PNG, JPEG, GIF, WebP or AVIF image.";
        Refusal::new(Status::UNSUPPORTED_MEDIA_TYPE, "image", message)
    })?;
    let mounts = plan.mounts.iter().filter_map(|mount| Some((mount, path::below(&mount.folder, page)?)));
    let (mount, below) = mounts
        .min_by_key(|(_, below)| below.len())
        .ok_or_else(|| vacancy::bad_path(format!("`{page}` is not in a folder of pages.")))?;
    let stem = stem_from(offered);
    for number in 1..=MOST_NAMESAKES {
        let suffix = if number == 1 { String::new() } else { format!("-{number}") };
        let name = format!("{stem}{suffix}.{extension}");
        let place = vacancy::place_in(plan, mount, &path::join(path::parent(below), &name))?;
        match disk::create(&place, bytes) {
            Ok(()) => return Ok((name, place)),
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            Err(error) => return Err(failure("store", &name, &error)),
        }
    }
    Err(failure("store", &stem, &io::Error::other("too many images beside this page have that name")))
}

/// Only letters, digits and hyphens, so that it is never hidden and needs no escapes in markdown.
fn stem_from(offered: &str) -> String {
    let lower = path::nfc(path::stem(offered)).to_lowercase();
    let words = lower.split(|sign| !is_letter_mark_or_digit(sign)).filter(|word| !word.is_empty());
    let stem: String = words.collect::<Vec<_>>().join("-").chars().take(LONGEST_STEM).collect();
    if stem.is_empty() { "image".to_owned() } else { stem.trim_end_matches('-').to_owned() }
}

/// By the bytes alone: a format's signature, a size in its header, and the marks of its data and its end.
fn extension_of(bytes: &[u8]) -> Option<&'static str> {
    let has = |part: &[u8]| memmem::rfind(bytes, part).is_some();
    let (extension, is_whole) = match bytes {
        [0x89, b'P', b'N', b'G', b'\r', b'\n', 0x1a, b'\n', _, _, _, _, b'I', b'H', b'D', b'R', ..] => {
            ("png", has(b"IDAT") && has(b"IEND"))
        }
        [0xff, 0xd8, 0xff, ..] => ("jpg", has(b"\xff\xda") && has(b"\xff\xd9")),
        [b'G', b'I', b'F', b'8', b'7' | b'9', b'a', ..] => ("gif", has(b"\0;")),
        [b'R', b'I', b'F', b'F', a, b, c, d, b'W', b'E', b'B', b'P', ..] => {
            ("webp", u32::from_le_bytes([*a, *b, *c, *d]) as usize <= bytes.len() - 8)
        }
        [a, b, c, d, b'f', b't', b'y', b'p', ..] => {
            let brands = bytes.get(8..u32::from_be_bytes([*a, *b, *c, *d]) as usize)?;
            ("avif", brands.chunks(4).any(|brand| matches!(brand, b"avif" | b"avis")) && has(b"mdat"))
        }
        _ => return None,
    };
    let has_size = || imagesize::blob_size(bytes).is_ok_and(|size| size.width > 0 && size.height > 0);
    (is_whole && has_size()).then_some(extension)
}
