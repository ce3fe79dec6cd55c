//! The setting `images`.

use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(default)]
pub(crate) struct Images {
    /// The widths of resized copies, in pixels.
    pub widths: Vec<u32>,
    /// An image of fewer kilobytes than this is light enough, and gets none.
    pub min_kb: usize,
    /// The format of the copies.
    pub format: ImageFormat,
    /// How much of a photo's detail they keep, from 1 to 100.
    pub quality: u8,
    /// The width of the text's column in pixels, if it is not the theme's.
    pub column: Option<u32>,
    /// Whether photos are published with the GPS position that they hold.
    pub keep_location: bool,
}

impl Default for Images {
    fn default() -> Self {
        Self {
            widths: vec![480, 960, 1600],
            min_kb: 0,
            format: ImageFormat::Original,
            quality: 80,
            column: None,
            keep_location: false,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(crate) enum ImageFormat {
    Original,
    Webp,
    #[serde(alias = "jpg")]
    Jpeg,
}
