//! The files that are made from the whole site rather than from one page.

mod as_markdown;
mod feeds;
mod llms;
pub(crate) mod redirect;
pub(crate) mod search;
mod sitemap;

use crate::config::LlmsTxt;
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
        for (index, feed) in config.settings.feeds.iter().enumerate() {
            let Some(route) = feed.route(&site.pages[id].route, id == site.edition(id).root) else {
                continue;
            };
            let own = route.clone();
            files.push((
                route,
                Box::new(move |state| feeds::write(state, id, &state.config().settings.feeds[index], &own)),
            ));
        }
    }
    if config.settings.sitemap && config.base_url.is_absolute() {
        files.extend(sitemap::files(state));
    }
    for (index, edition) in site.editions.iter().enumerate() {
        if edition.version > 0 || config.settings.llms_txt == LlmsTxt::Off {
            continue;
        }
        let top = &edition.language_prefix;
        files.push((format!("{top}/llms.txt"), Box::new(move |state| llms::write(state, index))));
        if config.settings.llms_txt == LlmsTxt::Full {
            for &id in &edition.pages {
                if let Some(route) = site.markdown_route(id, config) {
                    files.push((route, Box::new(move |state| as_markdown::write(state, id))));
                }
            }
            files.push((format!("{top}/llms-full.txt"), Box::new(move |state| full_text(state, index))));
        }
    }
    files
}

/// Every page of an edition as markdown, each with its address.
fn full_text(state: &SiteState, edition: usize) -> String {
    let with_source = |id| {
        let text = as_markdown::write(state, id);
        let (title, rest) = text.split_once('\n').unwrap_or((&text, ""));
        format!(
            "{title}\n\nSource: {}\n{rest}",
            state.config().base_url.permalink(&state.site().pages[id].route)
        )
    };
    llms::in_order(state.site(), edition).into_iter().map(with_source).collect::<Vec<_>>().join("\n")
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
