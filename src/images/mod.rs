//! Measures images, and makes smaller copies of them.

#[cfg(feature = "images")]
mod resize;
#[cfg(not(feature = "images"))]
#[path = "no_resize.rs"]
mod resize;

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use parking_lot::Mutex;

use crate::cache::Cache;
use crate::hash;
use crate::source::{File, path};

/// An image as a browser shows it, after EXIF rotation.
#[derive(Debug)]
pub(crate) struct Image {
    pub width: u32,
    pub height: u32,
    /// From the narrowest up.
    pub copies: Vec<Copy>,
}

#[derive(Debug)]
pub(crate) struct Copy {
    pub route: String,
    pub width: u32,
    pub height: u32,
    pub bytes: Arc<[u8]>,
}

/// The image, nothing if its size cannot be known, or why it is damaged.
type Outcome = Result<Option<Arc<Image>>, String>;

/// An image's route, and the widths of its copies.
type Job = (String, Vec<u32>);

/// The images of one build. Each is worked on once, however many pages show it.
#[derive(Debug, Default)]
pub(crate) struct Images {
    done: Mutex<HashMap<Job, Arc<OnceLock<Outcome>>>>,
}

impl Images {
    /// The image in `file`, which is published at `route`, with copies at those `widths` that are smaller.
    pub fn get(&self, file: &File, route: &str, widths: &[u32], cache: &Cache) -> Outcome {
        let cell = self.done.lock().entry((route.to_owned(), widths.to_vec())).or_default().clone();
        cell.get_or_init(|| process(file, route, widths, cache)).clone()
    }
}

pub(crate) fn is_image(name: &str) -> bool {
    path::has_extension(name, &["png", "jpg", "jpeg", "webp", "gif", "avif", "bmp", "svg"])
}

fn process(file: &File, route: &str, widths: &[u32], cache: &Cache) -> Outcome {
    let bytes = file.bytes().map_err(|error| error.to_string())?;
    if path::has_extension(route, &["svg"]) {
        return Ok(
            svg_size(&bytes).map(|(width, height)| Arc::new(Image { width, height, copies: Vec::new() }))
        );
    }
    let size = imagesize::blob_size(&bytes).map_err(|_| "it is not an image in a known format")?;
    let Some(mut source) = resize::Source::open(&bytes)? else {
        return Ok(Some(Arc::new(Image {
            width: size.width as u32,
            height: size.height as u32,
            copies: Vec::new(),
        })));
    };
    let (width, height) = source.size();
    let mut widths: Vec<u32> =
        widths.iter().copied().filter(|narrower| (1..width).contains(narrower)).collect();
    widths.sort_unstable();
    widths.dedup();
    let (stem, extension) = path::split_extension(route);
    let mut copies = Vec::new();
    for narrower in widths {
        let lower = ((u64::from(height) * u64::from(narrower) + u64::from(width / 2)) / u64::from(width))
            .max(1) as u32;
        let resized = source.resized(narrower, lower, cache)?;
        let route = format!("{stem}.{narrower}w.{}.{extension}", hash::fingerprint(&resized));
        copies.push(Copy { route, width: narrower, height: lower, bytes: resized.into() });
    }
    Ok(Some(Arc::new(Image { width, height, copies })))
}

/// The size that an SVG file gives itself in pixels. One with only a `viewBox` fills its container.
fn svg_size(bytes: &[u8]) -> Option<(u32, u32)> {
    let text = String::from_utf8_lossy(&bytes[..bytes.len().min(4096)]);
    let tag = text.split_once("<svg")?.1.split_once('>')?.0.replace(['\n', '\t', '\r'], " ");
    let length = |name: &str| {
        let value = tag.split_once(&format!(" {name}="))?.1.split(['"', '\'']).nth(1)?;
        Some(value.trim_end_matches("px").parse::<f32>().ok()?.round() as u32).filter(|&length| length > 0)
    };
    length("width").zip(length("height"))
}
