//! Social cards: the fonts that they are set in, and SVG to PNG. No font of the machine is used, so no bytes vary.

#[cfg(not(feature = "cards"))]
mod absent;
#[cfg(feature = "cards")]
mod draw;
#[cfg(feature = "cards")]
mod fonts;
mod lines;

#[cfg(not(feature = "cards"))]
pub(crate) use absent::{Fonts, draw, read};
#[cfg(feature = "cards")]
pub(crate) use draw::{draw, read};
#[cfg(feature = "cards")]
pub(crate) use fonts::Fonts;
pub(crate) use lines::fit;

use crate::hash::{self, Digest};
use crate::source::{File, Support, path};

/// What a card's SVG asks for.
pub(crate) struct Contents {
    pub text: String,
    /// The address of each image, as it is written.
    pub images: Vec<String>,
}

/// The site's own fonts.
fn font_files(support: &Support) -> impl Iterator<Item = &File> {
    let fonts =
        support.folder("assets/fonts").filter(|(name, _)| path::has_extension(name, &["ttf", "otf", "ttc"]));
    fonts.map(|(_, file)| &**file)
}

pub(crate) fn fonts_digest(support: &Support) -> Digest {
    hash::of_each(font_files(support).map(|file| file.bytes().ok().map(|bytes| hash::of_bytes(&bytes))))
}
