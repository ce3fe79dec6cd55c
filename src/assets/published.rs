//! A generated file with its place in the output.

use std::sync::Arc;

use crate::source::path;

#[derive(Clone, Debug)]
pub(crate) struct Published {
    pub route: Arc<str>,
    pub bytes: Arc<[u8]>,
}

impl Published {
    /// A file whose route changes with its content, so that the route alone tells two apart.
    pub fn fingerprinted(name: &str, bytes: &[u8]) -> Self {
        Self { route: format!("/{}", path::fingerprinted(name, bytes)).into(), bytes: bytes.into() }
    }
}
