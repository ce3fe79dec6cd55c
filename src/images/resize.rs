//! Decodes, turns, shrinks and encodes JPEG, PNG and WebP.

use std::error::Error;
use std::io::Cursor;

use fast_image_resize::images::{TypedImage, TypedImageRef};
use fast_image_resize::pixels::{U8x3, U8x4};
use fast_image_resize::{PixelTrait, Resizer};
use image::codecs::{jpeg, png, webp};
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageEncoder, ImageFormat, ImageReader};

use crate::cache::Cache;
use crate::hash::Digest;

const JPEG_QUALITY: u8 = 82;
/// More pixels than any photograph has. Decoding more could exhaust the memory.
const MOST_PIXELS: u64 = 120_000_000;

/// An image that can be resized. It is decoded only when a copy is not in the cache.
pub(super) struct Source<'a> {
    bytes: &'a [u8],
    format: ImageFormat,
    size: (u32, u32),
    orientation: Orientation,
    colour_profile: Option<Vec<u8>>,
    decoded: Option<DynamicImage>,
}

impl<'a> Source<'a> {
    /// `None` for an image that is best left as it is.
    pub fn open(bytes: &'a [u8]) -> Result<Option<Self>, String> {
        let has_chunk = |name: &[u8]| memchr::memmem::find(&bytes[..bytes.len().min(4096)], name).is_some();
        let format = match image::guess_format(bytes) {
            Ok(ImageFormat::Jpeg) => ImageFormat::Jpeg,
            // A copy would lose the animation, and we can write only lossless WebP.
            Ok(ImageFormat::Png) if !has_chunk(b"acTL") => ImageFormat::Png,
            Ok(ImageFormat::WebP) if has_chunk(b"VP8L") && !has_chunk(b"ANIM") => ImageFormat::WebP,
            _ => return Ok(None),
        };
        let mut decoder = ImageReader::with_format(Cursor::new(bytes), format)
            .into_decoder()
            .map_err(|error| error.to_string())?;
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        let (width, height) = decoder.dimensions();
        let is_on_its_side = matches!(
            orientation,
            Orientation::Rotate90
                | Orientation::Rotate270
                | Orientation::Rotate90FlipH
                | Orientation::Rotate270FlipH
        );
        let size = if is_on_its_side { (height, width) } else { (width, height) };
        let colour_profile =
            decoder.icc_profile().ok().flatten().filter(|profile| profile.get(16..19) == Some(b"RGB"));
        let source = Self { bytes, format, size, orientation, colour_profile, decoded: None };
        Ok((u64::from(width) * u64::from(height) <= MOST_PIXELS).then_some(source))
    }

    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    pub fn resized(
        &mut self,
        width: u32,
        height: u32,
        key: Digest,
        cache: &Cache,
    ) -> Result<Vec<u8>, String> {
        cache.image_or_make(key, || self.resize(width, height)).map_err(|error| error.to_string())
    }

    fn decode(&self) -> Result<DynamicImage, Box<dyn Error>> {
        let mut image = image::load_from_memory_with_format(self.bytes, self.format)?;
        image.apply_orientation(self.orientation);
        Ok(if image.color().has_alpha() { image.into_rgba8().into() } else { image.into_rgb8().into() })
    }

    fn resize(&mut self, width: u32, height: u32) -> Result<Vec<u8>, Box<dyn Error>> {
        let image = self.decoded.take().map_or_else(|| self.decode(), Ok)?;
        let image = self.decoded.insert(image);
        let smaller = if image.color().has_alpha() {
            shrink::<U8x4>(image, width, height)
        } else {
            shrink::<U8x3>(image, width, height)
        }?;

        let mut out = Vec::new();
        let picture = Picture {
            pixels: &smaller,
            width,
            height,
            colour: image.color(),
            profile: self.colour_profile.clone(),
        };
        match self.format {
            ImageFormat::Jpeg => picture.encode(jpeg::JpegEncoder::new_with_quality(&mut out, JPEG_QUALITY)),
            ImageFormat::WebP => picture.encode(webp::WebPEncoder::new_lossless(&mut out)),
            _ => picture.encode(png::PngEncoder::new_with_quality(
                &mut out,
                png::CompressionType::Default,
                png::FilterType::Adaptive,
            )),
        }?;
        Ok(out)
    }
}

/// Naming the type of pixel keeps the code for eleven others out of the program.
fn shrink<P: PixelTrait>(image: &DynamicImage, width: u32, height: u32) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut bytes = vec![0; width as usize * height as usize * size_of::<P>()];
    let source = TypedImageRef::<P>::from_buffer(image.width(), image.height(), image.as_bytes())?;
    Resizer::new().resize_typed(
        &source,
        &mut TypedImage::<P>::from_buffer(width, height, &mut bytes)?,
        None,
    )?;
    Ok(bytes)
}

struct Picture<'a> {
    pixels: &'a [u8],
    width: u32,
    height: u32,
    colour: image::ColorType,
    profile: Option<Vec<u8>>,
}

impl Picture<'_> {
    fn encode(self, mut encoder: impl ImageEncoder) -> image::ImageResult<()> {
        if let Some(profile) = self.profile {
            encoder.set_icc_profile(profile).map_err(image::ImageError::Unsupported)?;
        }
        encoder.write_image(self.pixels, self.width, self.height, self.colour.into())
    }
}
