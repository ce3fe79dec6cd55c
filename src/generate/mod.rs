//! The files that are made from the whole site rather than from one page.

mod as_markdown;
mod feeds;
mod llms;
pub(crate) mod redirect;
mod robots;
pub(crate) mod search;
mod sitemap;
mod text;

pub(crate) use text::Maker;

use crate::config::LlmsTxt;
use crate::render::SiteState;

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
    let has_sitemap = config.settings.sitemap && config.base_url.is_absolute();
    if has_sitemap {
        files.extend(sitemap::files(state));
    }
    if has_sitemap || config.settings.robots.is_some() {
        files.push(("/robots.txt".into(), Box::new(move |state| robots::write(state, has_sitemap))));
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
            files
                .push((format!("{top}/llms-full.txt"), Box::new(move |state| llms::full_text(state, index))));
        }
    }
    files
}
