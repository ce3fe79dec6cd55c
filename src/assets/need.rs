//! What some HTML needs in order to work.

use std::sync::Arc;

use compact_str::CompactString;
use serde::{Deserialize, Serialize};

use crate::hash::Digest;
use crate::track::Part;

/// Something that must be published, and perhaps linked in the head. It holds names and recipes, never bytes.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) enum Need {
    Highlighting,
    Math,
    /// Files, and the tags that link them.
    Delivery(Part, CompactString),
    /// What `asset()` makes of these names, if the template's own tag is all that it needs.
    Joined(Arc<str>),
    ImageCopy(Box<ImageCopy>),
    Card(Box<Card>),
    /// No file, but an image that the cache should keep, because making it showed that it is of no use.
    Remembered(Digest),
    /// A file of the content, by its route.
    Copied(String),
}

impl Need {
    /// Whether each page that shows the HTML has to link it.
    pub fn is_for_head(&self) -> bool {
        matches!(self, Self::Highlighting | Self::Math | Self::Delivery(..))
    }
}

/// A smaller copy of an image, and how to make it again.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct ImageCopy {
    pub route: String,
    pub digest: Digest,
    /// What the cache knows it by.
    pub key: Digest,
    /// The original's route.
    pub original: String,
    /// The widths that were asked for together with this one.
    pub widths: Vec<u32>,
}

/// A social card, and how to draw it.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
pub(crate) struct Card {
    pub route: String,
    /// What the cache knows it by.
    pub key: Digest,
    pub svg: String,
    /// Each address in that, with the route of its file.
    pub images: Vec<(String, String)>,
}
