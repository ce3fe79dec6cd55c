//! The settings that match paths.

use globset::{GlobBuilder, GlobSetBuilder};

use super::origin::Origin;
use crate::diagnostic::Diagnostic;
use crate::source::{Globs, path};

/// Compiles the patterns of a setting. `key_of` gives the dotted key of the one at an index.
pub(super) fn compile<'a>(
    patterns: impl IntoIterator<Item = &'a str>,
    origin: &Origin,
    key_of: impl Fn(usize) -> String,
) -> Result<Globs, Diagnostic> {
    let fault = |index: usize, error: globset::Error| {
        origin.error(&key_of(index), error).with_hint("write a glob like `drafts/**` or `*.txt`")
    };
    let mut set = GlobSetBuilder::new();
    for (index, pattern) in patterns.into_iter().enumerate() {
        let pattern = pattern.trim_start_matches("./").trim_matches('/');
        for glob in [pattern, &format!("{pattern}/**")] {
            set.add(
                GlobBuilder::new(glob)
                    .literal_separator(true)
                    .build()
                    .map_err(|error| fault(index, error))?,
            );
        }
    }
    Ok(Globs::new(set.build().map_err(|error| fault(0, error))?))
}

/// The entries of `include` that are plain paths.
pub(super) fn paths(entries: &[String]) -> Vec<String> {
    let is_path = |entry: &&String| !entry.contains(['*', '?']);
    entries.iter().filter(is_path).map(|entry| path::join("", entry)).collect()
}
