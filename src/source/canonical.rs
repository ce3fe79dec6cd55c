//! Real paths, in the one spelling that can be compared with those of the bundler and of other programs.

use std::io;
use std::path::{Path, PathBuf};

/// [`Path::canonicalize`], without the `\\?\` that it puts first on Windows.
pub(crate) fn canonical(path: &Path) -> io::Result<PathBuf> {
    let real = path.canonicalize()?;
    Ok(real.to_str().and_then(without_verbatim_prefix).map_or(real, PathBuf::from))
}

fn without_verbatim_prefix(real: &str) -> Option<String> {
    let rest = real.strip_prefix(r"\\?\")?;
    match rest.strip_prefix(r"UNC\") {
        Some(share) => Some(format!(r"\\{share}")),
        None => (rest.as_bytes().get(1) == Some(&b':')).then(|| rest.to_owned()),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn drives_and_shares_lose_their_prefix() {
        let real = [r"\\?\C:\a", r"\\?\UNC\host\share\a", r"\\?\Volume{1}\a", "/a"];
        let plain = [Some(r"C:\a".into()), Some(r"\\host\share\a".into()), None, None];
        assert_eq!(real.map(super::without_verbatim_prefix), plain);
    }
}
