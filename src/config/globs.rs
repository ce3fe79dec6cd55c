//! The settings that match paths.

use globset::{GlobBuilder, GlobSetBuilder};

use super::loaded::Config;
use crate::diagnostic::Diagnostic;
use crate::source::{Globs, path};

impl Config {
    /// Compiles the patterns of a setting. `key_of` gives the dotted key of the one at an index.
    pub(super) fn globs<'a>(
        &self,
        patterns: impl IntoIterator<Item = &'a str>,
        key_of: impl Fn(usize) -> String,
    ) -> Result<Globs, Diagnostic> {
        let fault = |index: usize, error: globset::Error| {
            self.origin.error(&key_of(index), error).with_hint("write a glob like `drafts/**` or `*.txt`")
        };
        let (mut set, mut are_anchored) = (GlobSetBuilder::new(), Vec::new());
        for (index, pattern) in patterns.into_iter().enumerate() {
            are_anchored.push(self.is_anchored(pattern));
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
        Ok(Globs { pairs: set.build().map_err(|error| fault(0, error))?, are_anchored })
    }

    /// A pattern may count from the site's folder or from a folder of pages. But where the content is `docs`,
    /// `/docs/a.md` is not meant for `docs/docs/a.md`.
    fn is_anchored(&self, pattern: &str) -> bool {
        let mounted = self.settings.mounts.iter().map(|mount| &mount.path);
        let mut folders = self.settings.content.iter().chain(mounted).map(|folder| path::join("", folder));
        pattern
            .strip_prefix('/')
            .is_some_and(|rest| folders.any(|folder| path::below(&folder, rest).is_some()))
    }
}

/// The entries of `include` that are plain paths.
pub(super) fn paths(entries: &[String]) -> Vec<String> {
    let is_path = |entry: &&String| !entry.contains(['*', '?']);
    entries.iter().filter(is_path).map(|entry| path::join("", entry)).collect()
}
