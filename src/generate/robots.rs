//! `robots.txt`.

use crate::render::SiteState;

/// The setting `robots`, or rules that allow all, and where the sitemap is.
pub(super) fn write(state: &SiteState, has_sitemap: bool) -> String {
    let config = state.config();
    let rules = config.settings.robots.as_deref().unwrap_or("User-agent: *\nAllow: /").trim();
    let sitemap = format!("Sitemap: {}", config.base_url.permalink("/sitemap.xml"));
    if has_sitemap && !rules.contains(&sitemap) {
        format!("{rules}\n\n{sitemap}\n")
    } else {
        format!("{rules}\n")
    }
}
