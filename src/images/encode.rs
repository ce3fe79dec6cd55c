//! Chooses a copy's format, and writes it.

use std::error::Error;

use image::codecs::png::{CompressionType, FilterType, PngEncoder};
use image::{DynamicImage, ImageEncoder, ImageFormat};
use jpeg_encoder::{ChromaSubsamplingMethod, ColorType, QuantizationTableType, SamplingFactor};

use crate::config;

/// The effort of the WebP encoder, from 0 to 6.
const WEBP_METHOD: u8 = 4;
const LOSSLESS_WEBP_METHOD: u8 = 1;

/// What is known of an original.
#[derive(Clone, Copy)]
pub(super) struct Traits {
    pub format: ImageFormat,
    pub is_lossless: bool,
    /// Whether it is a screenshot or a drawing, whose edges a lossy format would blur.
    pub is_graphic: bool,
}

/// In a photo, noise makes nearly every pixel differ from its neighbour.
pub(super) fn is_graphic(image: &DynamicImage) -> bool {
    let channels = usize::from(image.color().channel_count());
    let (mut same, mut all) = (0usize, 0usize);
    for row in image.as_bytes().chunks_exact(image.width().max(1) as usize * channels).step_by(7) {
        // What is wholly transparent says nothing of the rest.
        for pair in row.chunks_exact(2 * channels).filter(|pair| channels < 4 || pair[3] > 0) {
            same += usize::from(pair[..channels] == pair[channels..]);
            all += 1;
        }
    }
    same * 2 > all
}

pub(super) fn encode(
    image: &DynamicImage,
    profile: Option<&[u8]>,
    traits: Traits,
    settings: &config::Images,
) -> Result<Vec<u8>, Box<dyn Error>> {
    let format = match settings.format {
        config::ImageFormat::Original => traits.format,
        config::ImageFormat::Webp => ImageFormat::WebP,
        config::ImageFormat::Jpeg => ImageFormat::Jpeg,
    };
    let stays_lossless =
        traits.is_lossless && (traits.is_graphic || settings.format == config::ImageFormat::Original);
    match format {
        ImageFormat::WebP if stays_lossless => {
            webp(image, profile, |it| it.lossless(true).quality(0.0).method(LOSSLESS_WEBP_METHOD))
        }
        ImageFormat::WebP => webp(image, profile, |it| {
            it.quality(settings.quality.into()).method(WEBP_METHOD).sharp_yuv(traits.is_graphic)
        }),
        ImageFormat::Jpeg if !stays_lossless && !image.color().has_alpha() => {
            jpeg(image, profile, traits, settings.quality)
        }
        _ => png(image, profile),
    }
}

fn webp(
    image: &DynamicImage,
    profile: Option<&[u8]>,
    tune: impl Fn(webpx::Encoder) -> webpx::Encoder,
) -> Result<Vec<u8>, Box<dyn Error>> {
    let new = if image.color().has_alpha() { webpx::Encoder::new_rgba } else { webpx::Encoder::new_rgb };
    let mut encoder = tune(new(image.as_bytes(), image.width(), image.height()));
    if let Some(profile) = profile {
        encoder = encoder.icc_profile(profile);
    }
    Ok(encoder.encode(webpx::Unstoppable).map_err(|error| error.to_string())?)
}

fn jpeg(
    image: &DynamicImage,
    profile: Option<&[u8]>,
    traits: Traits,
    quality: u8,
) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut out = Vec::new();
    let mut encoder = jpeg_encoder::Encoder::new(&mut out, quality);
    encoder.set_sampling_factor(if traits.is_graphic {
        SamplingFactor::F_1_1
    } else {
        SamplingFactor::F_2_2
    });
    encoder.set_chroma_subsampling_method(ChromaSubsamplingMethod::Average);
    encoder.set_quantization_tables(QuantizationTableType::ImageMagick, QuantizationTableType::ImageMagick);
    // Without `progressive`, own tables give a kind of file that some decoders get wrong.
    encoder.set_optimized_huffman_tables(true);
    encoder.set_progressive(true);
    if let Some(profile) = profile {
        encoder.add_icc_profile(profile)?;
    }
    encoder.encode(
        image.as_bytes(),
        image.width().try_into()?,
        image.height().try_into()?,
        ColorType::Rgb,
    )?;
    Ok(out)
}

fn png(image: &DynamicImage, profile: Option<&[u8]>) -> Result<Vec<u8>, Box<dyn Error>> {
    let mut out = Vec::new();
    let mut encoder = PngEncoder::new_with_quality(&mut out, CompressionType::Default, FilterType::Adaptive);
    if let Some(profile) = profile {
        encoder.set_icc_profile(profile.to_vec())?;
    }
    encoder.write_image(image.as_bytes(), image.width(), image.height(), image.color().into())?;
    Ok(out)
}
