//! Reads enough of a file to tell what it is.

use std::fs::File;
use std::io::Read;
use std::path::Path;

/// A private key may follow its chain of certificates.
const BYTES: u64 = 16 << 10;

/// Nothing, if it cannot be read. That is reported when it is copied.
pub(super) fn start_of(file: &Path) -> Vec<u8> {
    let mut bytes = Vec::new();
    let _ = File::open(file).and_then(|file| file.take(BYTES).read_to_end(&mut bytes));
    bytes
}
