//! The page at an alias, which sends the reader on.

use crate::render::World;
use crate::site::PageId;
use crate::tree::html::escaped;

pub(crate) fn write(world: &World, to: PageId) -> String {
    let (page, base) = (&world.site.pages[to], &world.config().base_url);
    let [language, title, url, canonical] = [
        &world.site.edition(to).language,
        &page.title,
        &base.href(&page.route),
        &base.permalink(&page.route),
    ]
    .map(|text| escaped(text));
    // The script keeps the fragment, which a refresh would drop. It holds nothing that an author wrote.
    format!(
        "<!doctype html>\n<html lang=\"{language}\"><head><meta charset=\"utf-8\"><title>{title}</title>\
         <link rel=\"canonical\" href=\"{canonical}\"><meta name=\"robots\" content=\"noindex\">\
         <meta http-equiv=\"refresh\" content=\"0; url={url}\"></head>\
         <body><a href=\"{url}\">{title}</a><script>{}</script></body></html>\n",
        include_str!("redirect.js").trim()
    )
}
