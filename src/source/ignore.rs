//! The setting `ignore`.

use globset::GlobSet;

#[derive(Clone, Debug)]
pub(crate) struct Ignore {
    globs: GlobSet,
    /// For each glob, whether it takes back what an earlier one has matched.
    exceptions: Vec<bool>,
}

impl Ignore {
    pub fn new(globs: GlobSet, exceptions: Vec<bool>) -> Self {
        Self { globs, exceptions }
    }

    /// Whether a file with these spellings of its path is ignored. The last glob that matches one decides.
    pub fn has(&self, paths: &[&str]) -> bool {
        if self.globs.is_empty() {
            return false;
        }
        let last = paths.iter().flat_map(|path| self.globs.matches(path)).max();
        last.is_some_and(|index| !self.exceptions[index])
    }
}
