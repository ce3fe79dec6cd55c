//! What is kept of a page after its layout.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::hash::Digest;
use crate::render::Effects;

#[derive(Debug, Default, Serialize, Deserialize)]
pub(super) struct PageOutput {
    /// The page's own comes first. A listing has more.
    pub files: Vec<PageFile>,
    /// What a `#` link can name, a line each. Empty unless links are checked.
    pub ids: String,
    pub effects: Effects,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct PageFile {
    pub route: String,
    pub digest: Digest,
    /// Never stored, because the output has it, and a second copy would cost more than laying the page out.
    #[serde(skip)]
    pub html: PageHtml,
}

/// Where a page's HTML is.
#[derive(Debug, Default)]
pub(super) enum PageHtml {
    Here(Arc<[u8]>),
    /// This build has written it to the sink.
    Written,
    /// An earlier build did.
    #[default]
    InOutput,
}
