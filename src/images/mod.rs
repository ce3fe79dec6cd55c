//! Measures images, and makes smaller copies of them.

#[cfg(feature = "images")]
mod encode;
#[cfg(feature = "images")]
mod inspect;
pub(crate) mod lfs;
pub(crate) mod location;
#[cfg(feature = "images")]
mod resize;
#[cfg(not(feature = "images"))]
#[path = "no_resize.rs"]
mod resize;

use std::collections::BTreeSet;
use std::sync::Arc;

use foldhash::HashMap;
use html5gum::{Token, Tokenizer};
use imagesize::ImageType;
use parking_lot::Mutex;

use crate::cache::Cache;
use crate::config;
use crate::hash::{self, Digest};
use crate::memory::Memory;
use crate::source::{File, path};

/// An image as a browser shows it, after EXIF rotation.
#[derive(Debug, Default)]
pub(crate) struct Image {
    pub width: u32,
    pub height: u32,
    /// From the narrowest up. Each is lighter than the next, and the last than the original.
    pub copies: Vec<Copy>,
    /// What the cache knows the copies by that were too heavy.
    pub refused: Vec<Digest>,
}

impl Image {
    pub fn height_at(&self, width: u32) -> u32 {
        let (own_width, own_height) = (u64::from(self.width.max(1)), u64::from(self.height));
        ((own_height * u64::from(width) + own_width / 2) / own_width).max(1) as u32
    }
}

#[derive(Debug)]
pub(crate) struct Copy {
    pub route: String,
    pub width: u32,
    pub height: u32,
    pub bytes: Arc<[u8]>,
    pub digest: Digest,
    /// What the cache knows it by.
    pub key: Digest,
}

/// The image, nothing if its size cannot be known, or why it is damaged.
type Outcome = Result<Option<Arc<Image>>, String>;

/// An image's route, and the widths of its copies.
type Job = (String, Vec<u32>);

/// The images of one build. Each is worked on once, however many pages show it.
#[derive(Debug, Default)]
pub(crate) struct Images {
    done: Memory<Job, Outcome>,
    /// The digest of each image's file, by its route, as it was first seen.
    digests: Mutex<HashMap<String, Option<Digest>>>,
}

impl Images {
    /// The image in `file`, which is published at `route`, with copies at those `widths` that are smaller.
    pub fn get(
        &self,
        file: &File,
        route: &str,
        widths: &[u32],
        settings: &config::Images,
        cache: &Cache,
    ) -> Outcome {
        self.done.get_or_make(&(route.to_owned(), widths.to_vec()), || {
            let bytes = file.bytes();
            let digest = bytes.as_ref().ok().map(|bytes| hash::of_bytes(bytes));
            self.digests.lock().entry(route.to_owned()).or_insert(digest);
            process(
                &bytes.map_err(|error| error.to_string())?,
                digest.unwrap_or_default(),
                route,
                widths,
                settings,
                cache,
            )
        })
    }

    /// Stands for the bytes that [`Images::get`] works on. `None` if they cannot be read.
    pub fn digest(&self, file: &File, route: &str, cache: &Cache) -> Option<Digest> {
        if let Some(known) = self.digests.lock().get(route) {
            return *known;
        }
        let digest = match file.disk_path() {
            Some(path) => cache.digests.of(path).ok(),
            None => file.bytes().ok().map(|bytes| hash::of_bytes(&bytes)),
        };
        *self.digests.lock().entry(route.to_owned()).or_insert(digest)
    }
}

pub(crate) fn is_image(name: &str) -> bool {
    path::has_extension(name, &["png", "jpg", "jpeg", "webp", "gif", "avif", "bmp", "svg"])
}

fn process(
    bytes: &[u8],
    digest: Digest,
    route: &str,
    widths: &[u32],
    settings: &config::Images,
    cache: &Cache,
) -> Outcome {
    let measured = |(width, height)| Image { width, height, ..Image::default() };
    // That is reported where the file is copied.
    if lfs::is_pointer(bytes) {
        return Ok(None);
    }
    if path::has_extension(route, &["svg"]) {
        return Ok(svg_size(bytes).map(|size| Arc::new(measured(size))));
    }
    let size = imagesize::blob_size(bytes).map_err(|_| "it is not an image in a known format")?;
    let Some(mut source) = resize::Source::open(bytes)? else {
        return Ok(Some(Arc::new(measured((size.width as u32, size.height as u32)))));
    };
    let mut image = measured(source.size());
    if bytes.len() >> 10 < settings.min_kb {
        return Ok(Some(Arc::new(image)));
    }
    let widths = BTreeSet::from_iter(widths.iter().copied().filter(|width| (1..image.width).contains(width)));
    for width in widths.into_iter().rev() {
        let height = image.height_at(width);
        if !source.can_shrink_to(width, height) {
            continue;
        }
        let key = hash::of(&(digest, width, settings.format, settings.quality));
        let resized = source.resized((width, height), settings, key, cache)?;
        if resized.len() >= image.copies.first().map_or(bytes.len(), |wider| wider.bytes.len()) {
            image.refused.push(key);
            continue;
        }
        let (route, digest) = (copy_route(route, width, &resized), hash::of_bytes(&resized));
        image.copies.insert(0, Copy { route, width, height, bytes: resized.into(), digest, key });
    }
    Ok(Some(Arc::new(image)))
}

fn copy_route(original: &str, width: u32, bytes: &[u8]) -> String {
    let (stem, own) = path::split_extension(original);
    let extension = match imagesize::image_type(bytes) {
        Ok(ImageType::Webp) => "webp",
        Ok(ImageType::Png) => "png",
        _ if path::has_extension(original, &["jpg", "jpeg"]) => own,
        _ => "jpg",
    };
    format!("{stem}.{width}w.{}.{extension}", hash::fingerprint(bytes))
}

/// The size that an SVG file gives itself in pixels. One with only a `viewBox` fills its container.
fn svg_size(bytes: &[u8]) -> Option<(u32, u32)> {
    let first_tag = |token| if let Token::StartTag(tag) = token { Some(tag) } else { None };
    let tag = Tokenizer::new(bytes).flatten().find_map(first_tag).filter(|tag| tag.name.ends_with(b"svg"))?;
    let length = |name: &str| {
        let value = std::str::from_utf8(tag.attributes.get(name.as_bytes())?).ok()?;
        Some(value.trim().trim_end_matches("px").parse::<f32>().ok()?.round() as u32)
            .filter(|&length| length > 0)
    };
    length("width").zip(length("height"))
}
