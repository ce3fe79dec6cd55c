//! The packages that imports name.

use std::path::Path;

use crate::script::reach::PACKAGES;

/// A second copy of one of these breaks hooks, so they always come from the site's own `node_modules`.
pub(super) const FRAMEWORKS: [&str; 3] = ["react", "react-dom", "preact"];

pub(super) fn is_part_of_node(specifier: &str) -> bool {
    const USUAL: &str = "async_hooks child_process crypto fs http https module net os path stream tty url util worker_threads zlib";
    specifier.starts_with("node:") || USUAL.split(' ').any(|name| package_of(specifier) == Some(name))
}

pub(super) fn is_in_package(place: &Path) -> bool {
    place.components().any(|part| part.as_os_str() == PACKAGES)
}

/// `@scope/name` for `@scope/name/file`. `None` for a path, or an alias such as `@/file`.
pub(super) fn package_of(specifier: &str) -> Option<&str> {
    if specifier.starts_with(['.', '/', '#', '~']) || specifier.starts_with("@/") {
        return None;
    }
    let mut ends = specifier.match_indices('/').map(|(at, _)| at);
    Some(&specifier[..ends.nth(usize::from(specifier.starts_with('@'))).unwrap_or(specifier.len())])
}
