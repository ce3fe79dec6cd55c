//! The files that are made from the whole site rather than from one page.

mod feeds;
mod llms;
pub(crate) mod redirect;
pub(crate) mod search;
mod sitemap;

use crate::markdown;
use crate::render::SiteState;
use crate::site::PageId;
use crate::tree::{html, markup};

/// Makes a file's content when it is wanted, so that a preview need not wait for it.
pub(crate) type Maker = Box<dyn Fn(&SiteState) -> String + Send + Sync>;

/// The feeds, the sitemap and their kin, by route.
pub(crate) fn listings(state: &SiteState) -> Vec<(String, Maker)> {
    let (config, site) = (state.config(), state.site());
    let mut files: Vec<(String, Maker)> = Vec::new();
    for id in (0..site.pages.len()).filter(|&id| site.has_feeds(id, config)) {
        for &feed in &config.settings.feeds {
            files.push((
                format!("{}{}", site.pages[id].route, feed.file_name()),
                Box::new(move |state| feeds::write(state, id, feed)),
            ));
        }
    }
    if config.settings.sitemap && config.base_url.is_absolute() {
        files.extend(sitemap::files(state));
    }
    if config.settings.llms_txt {
        for (index, edition) in site.editions.iter().enumerate() {
            files.push((
                format!("{}/llms.txt", edition.prefix),
                Box::new(move |state| llms::write(state, index)),
            ));
        }
    }
    files
}

/// Text for XML, which has no way to hold most control characters.
fn xml(text: &str) -> String {
    let is_forbidden =
        |c: char| (c < ' ' && !matches!(c, '\t' | '\n' | '\r')) || matches!(c, '\u{fffe}' | '\u{ffff}');
    let escaped = html::escaped(text);
    if escaped.contains(is_forbidden) { escaped.replace(is_forbidden, " ") } else { escaped }
}

/// A page in a sentence or two, as plain text.
fn description(state: &SiteState, id: PageId, length: usize) -> String {
    let summary = || state.body(id).map(|body| markup::to_plain(body.summary_html())).unwrap_or_default();
    markup::shortened(
        &state.site().pages[id].text("description").map_or_else(summary, markdown::without_links),
        length,
    )
}
