//! Settings that are well formed, but that have no effect on this site's pages.

use std::collections::BTreeSet;

use super::keys::KNOWN_KEYS;
use super::page::Page;
use super::source_page::with_plain_posts;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, suggest};

/// `folders` are the keys of those that hold pages.
pub(super) fn warnings(
    pages: &[Page],
    folders: &BTreeSet<(usize, String)>,
    config: &Config,
) -> Vec<Diagnostic> {
    let mut warnings = Vec::new();
    let names = || folders.iter().map(|(_, folder)| folder.as_str());
    for typed in config.settings.permalinks.keys() {
        let folder = typed.trim_matches('/');
        if names().all(|known| with_plain_posts(known) != with_plain_posts(folder))
            && let Some(meant) = suggest::slip(folder, names())
        {
            let warning = Diagnostic::warning(Code::Settings, format!("no folder `{folder}` has pages"));
            warnings.push(
                warning.at(config.place_of_key(&format!("permalinks.{typed}"))).suggesting(Some(meant), ""),
            );
        }
    }
    for (key, meaning) in &config.settings.front_matter {
        let Some(meaning) = meaning else { continue };
        let is_known = |key: &str| key == "url" || KNOWN_KEYS.contains(&key);
        let is_reversed = is_known(key)
            && !is_known(meaning)
            && config.settings.taxonomy_names().all(|name| name != meaning)
            && pages.iter().any(|page| page.get(meaning).is_some());
        if is_reversed {
            let warning = Diagnostic::warning(
                Code::Settings,
                format!("this makes `{key}` mean `{meaning}`, which means nothing"),
            );
            let at = config.place_of_key(&format!("front_matter.{key}"));
            warnings.push(warning.at(at).with_hint(format!("your own key comes first: `{meaning}: {key}`")));
        }
    }
    warnings
}
