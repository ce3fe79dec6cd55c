//! What may differ from the last time that the site was read.

use std::collections::BTreeSet;
#[cfg(feature = "cli")]
use std::path::Path;
use std::path::PathBuf;

#[derive(Clone, Debug, Default)]
pub(crate) enum Changes {
    #[default]
    Anything,
    /// Only these absolute paths, and what lies under them.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the preview watches files"))]
    Paths(BTreeSet<PathBuf>),
}

#[cfg(feature = "cli")]
impl Changes {
    pub fn none() -> Self {
        Self::Paths(BTreeSet::new())
    }

    pub fn is_none(&self) -> bool {
        matches!(self, Self::Paths(paths) if paths.is_empty())
    }

    pub fn add(&mut self, later: &Self) {
        match (&mut *self, later) {
            (Self::Paths(paths), Self::Paths(more)) => paths.extend(more.iter().cloned()),
            _ => *self = Self::Anything,
        }
    }

    pub fn may_touch(&self, path: &Path) -> bool {
        !matches!(self, Self::Paths(paths) if !path.ancestors().any(|place| paths.contains(place)))
    }
}
