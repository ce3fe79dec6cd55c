//! Where the files of a build go as they are made.

use std::path::Path;

use crate::hash::Digest;

/// Takes files from many threads at once, by their paths in the output. It keeps its own failures.
///
/// A digest is that of the file's bytes. Each file of the site is given to it once, in one of four ways.
pub(crate) trait Sink: Sync {
    /// Whether it has exactly this file already, so that nothing needs to make it.
    fn holds(&self, path: &str, digest: Digest) -> bool;

    /// Leaves a file that it holds as it is.
    fn keep(&self, path: &str);

    fn write(&self, path: &str, bytes: &[u8], digest: Digest);

    fn copy(&self, path: &str, source: &Path);

    /// Copies a file without any place where a photo or a video in it was taken.
    fn copy_without_location(&self, path: &str, source: &Path);
}
