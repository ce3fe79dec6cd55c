//! The page at an alias, which sends the reader on.

use crate::render::SiteState;
use crate::site::Alias;
use crate::tree::html::escaped;

/// `index` is one into the site's aliases.
pub(crate) fn write(state: &SiteState, index: usize) -> String {
    let Alias { page: to, ref url, .. } = state.site().aliases[index];
    let (page, base) = (&state.site().pages[to], &state.config().base_url);
    let href = url.clone().unwrap_or_else(|| base.href(&page.route));
    // One that leads to no page has the home page in `to`, whose title would mislead.
    let title = if url.is_some() && to == state.site().edition(to).root { &href } else { &page.title };
    let canonical = if href.starts_with('/') { base.absolute(&href) } else { href.clone() };
    let [language, title, url, canonical] =
        [&state.site().edition(to).language, title, &href, &canonical].map(|text| escaped(text));
    // The script keeps the query and the fragment, which a refresh would drop. It holds nothing that an author wrote.
    format!(
        "<!doctype html>\n<html lang=\"{language}\"><head><meta charset=\"utf-8\"><title>{title}</title>\
         <link rel=\"canonical\" href=\"{canonical}\"><meta name=\"robots\" content=\"noindex\">\
         <meta http-equiv=\"refresh\" content=\"0; url={url}\"></head>\
         <body><a href=\"{url}\">{title}</a><script>{}</script></body></html>\n",
        include_str!("redirect.js").trim()
    )
}
