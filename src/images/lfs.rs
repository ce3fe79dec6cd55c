//! The pointer that Git LFS leaves in the place of a large file that it has not fetched.

use std::fs;
use std::path::Path;

use crate::diagnostic::{Code, Diagnostic, Location};

/// Its specification allows no more.
const MOST_BYTES: u64 = 1024;

pub(crate) fn is_pointer(bytes: &[u8]) -> bool {
    let versions = ["version https://git-lfs.github.com/spec/", "version https://hawser.github.com/spec/"];
    bytes.len() as u64 <= MOST_BYTES && versions.iter().any(|version| bytes.starts_with(version.as_bytes()))
}

pub(crate) fn is_pointer_at(path: &Path) -> bool {
    fs::metadata(path).is_ok_and(|metadata| metadata.len() <= MOST_BYTES)
        && fs::read(path).is_ok_and(|bytes| is_pointer(&bytes))
}

pub(crate) fn warning(name: &str) -> Diagnostic {
    Diagnostic::warning(Code::Image, "this is a Git LFS pointer, not the file that it stands for")
        .at(Location::of_file(name))
        .with_hint("run `git lfs pull`; in GitHub Actions, give `actions/checkout` the option `lfs: true`")
}
