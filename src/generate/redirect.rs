//! The page at an alias, which sends the reader on.

use crate::render::SiteState;
use crate::site::PageId;
use crate::tree::html::escaped;

pub(crate) fn write(state: &SiteState, to: PageId) -> String {
    let (page, base) = (&state.site().pages[to], &state.config().base_url);
    let [language, title, url, canonical] = [
        &state.site().edition(to).language,
        &page.title,
        &base.href(&page.route),
        &base.permalink(&page.route),
    ]
    .map(|text| escaped(text));
    // The script keeps the query and the fragment, which a refresh would drop. It holds nothing that an author wrote.
    format!(
        "<!doctype html>\n<html lang=\"{language}\"><head><meta charset=\"utf-8\"><title>{title}</title>\
         <link rel=\"canonical\" href=\"{canonical}\"><meta name=\"robots\" content=\"noindex\">\
         <meta http-equiv=\"refresh\" content=\"0; url={url}\"></head>\
         <body><a href=\"{url}\">{title}</a><script>{}</script></body></html>\n",
        include_str!("redirect.js").trim()
    )
}
