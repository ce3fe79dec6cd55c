//! Decodes, shrinks and turns JPEG, PNG and WebP.

use std::error::Error;
use std::io::Cursor;

use fast_image_resize::images::TypedImage;
use fast_image_resize::pixels::{U8x3, U8x4};
use fast_image_resize::{PixelTrait, Resizer};
use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageFormat, ImageReader, RgbImage, RgbaImage};

use super::encode::{self, Traits};
use super::inspect;
use crate::cache::Cache;
use crate::config;
use crate::hash::Digest;

/// More pixels than nearly any photograph has. Decoding more could exhaust the memory.
const MOST_PIXELS: u64 = 120_000_000;
/// The longest side that WebP can hold.
const LONGEST_SIDE: u32 = 16_383;

/// An image whose headers have been read. It is decoded only when a copy is not in the cache.
pub(super) struct Source<'a> {
    bytes: &'a [u8],
    format: ImageFormat,
    /// As it is shown.
    size: (u32, u32),
    orientation: Orientation,
    colour_profile: Option<Vec<u8>>,
    decoded: Option<(DynamicImage, Traits)>,
}

/// Swaps the sides of an image that lies on one.
fn turned((width, height): (u32, u32), orientation: Orientation) -> (u32, u32) {
    use Orientation::{Rotate90, Rotate90FlipH, Rotate270, Rotate270FlipH};
    if matches!(orientation, Rotate90 | Rotate270 | Rotate90FlipH | Rotate270FlipH) {
        (height, width)
    } else {
        (width, height)
    }
}

impl<'a> Source<'a> {
    /// `None` for any other format.
    pub fn open(bytes: &'a [u8]) -> Result<Option<Self>, String> {
        let Ok(format @ (ImageFormat::Jpeg | ImageFormat::Png | ImageFormat::WebP)) =
            image::guess_format(bytes)
        else {
            return Ok(None);
        };
        let mut decoder = ImageReader::with_format(Cursor::new(bytes), format)
            .into_decoder()
            .map_err(|error| error.to_string())?;
        let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
        let (size, colour_profile) =
            (turned(decoder.dimensions(), orientation), decoder.icc_profile().ok().flatten());
        Ok(Some(Self { bytes, format, size, orientation, colour_profile, decoded: None }))
    }

    pub fn size(&self) -> (u32, u32) {
        self.size
    }

    /// Whether a copy of this size can be made, and would look as the original does.
    pub fn can_shrink_to(&self, width: u32, height: u32) -> bool {
        u64::from(self.size.0) * u64::from(self.size.1) <= MOST_PIXELS
            && width.max(height) <= LONGEST_SIDE
            && self.colour_profile.as_ref().is_none_or(|profile| profile.get(16..19) == Some(b"RGB"))
            && !inspect::must_stay_whole(self.bytes, self.format)
    }

    pub fn resized(
        &mut self,
        size: (u32, u32),
        settings: &config::Images,
        key: Digest,
        cache: &Cache,
    ) -> Result<Vec<u8>, String> {
        cache.image_or_make(key, || self.resize(size, settings)).map_err(|error| error.to_string())
    }

    fn decode(&self) -> Result<(DynamicImage, Traits), Box<dyn Error>> {
        let mut image = image::load_from_memory_with_format(self.bytes, self.format)?;
        if image.color().has_alpha() {
            image = image.into_rgba8().into();
        }
        if image.as_rgba8().is_none_or(|pixels| pixels.pixels().all(|pixel| pixel[3] == u8::MAX)) {
            image = image.into_rgb8().into();
        }
        let is_lossless = inspect::is_lossless(self.bytes, self.format);
        let traits = Traits { format: self.format, is_lossless, is_graphic: encode::is_graphic(&image) };
        Ok((image, traits))
    }

    fn resize(&mut self, size: (u32, u32), settings: &config::Images) -> Result<Vec<u8>, Box<dyn Error>> {
        let decoded = self.decoded.take().map_or_else(|| self.decode(), Ok)?;
        let (image, traits) = self.decoded.insert(decoded);
        // Turning the small copy is less work than turning the original.
        let (width, height) = turned(size, self.orientation);
        let (from, to) = ((image.width(), image.height()), (width, height));
        let smaller: Option<DynamicImage> = match image {
            DynamicImage::ImageRgba8(pixels) => {
                RgbaImage::from_raw(width, height, shrink::<U8x4>(pixels, from, to)?).map(Into::into)
            }
            DynamicImage::ImageRgb8(pixels) => {
                RgbImage::from_raw(width, height, shrink::<U8x3>(pixels, from, to)?).map(Into::into)
            }
            _ => None,
        };
        let mut smaller = smaller.ok_or("it is too large")?;
        smaller.apply_orientation(self.orientation);
        encode::encode(&smaller, self.colour_profile.as_deref(), *traits, settings)
    }
}

/// The resizer is compiled for each type of pixel and of image. So the pixel is named, and the source is lent
/// as mutable, which gives it the type of the resizer's own buffers.
fn shrink<P: PixelTrait>(
    pixels: &mut [u8],
    from: (u32, u32),
    to: (u32, u32),
) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut bytes = vec![0; to.0 as usize * to.1 as usize * size_of::<P>()];
    let source = TypedImage::<P>::from_buffer(from.0, from.1, pixels)?;
    Resizer::new().resize_typed(&source, &mut TypedImage::<P>::from_buffer(to.0, to.1, &mut bytes)?, None)?;
    Ok(bytes)
}
