//! `sitemap.xml`, and the `robots.txt` that points to it.

use std::fmt::Write;

use super::{Maker, xml};
use crate::render::SiteState;
use crate::site::{PageId, PageKind};

/// The protocol allows no more in one file.
const MOST_URLS: usize = 50_000;
const START: &str = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n";
const NAMESPACE: &str = "http://www.sitemaps.org/schemas/sitemap/0.9";

pub(super) fn files(state: &SiteState) -> Vec<(String, Maker)> {
    let pages = &state.site().pages;
    let is_listed = |&id: &PageId| {
        pages[id].kind != PageKind::NotFound && pages[id].get("sitemap") != Some(&false.into())
    };
    let ids: Vec<PageId> = (0..pages.len()).filter(is_listed).collect();
    let robots = |state: &SiteState| {
        format!("User-agent: *\nAllow: /\n\nSitemap: {}\n", state.config().base_url.permalink("/sitemap.xml"))
    };
    let mut files: Vec<(String, Maker)> = vec![("/robots.txt".into(), Box::new(robots))];
    if ids.len() <= MOST_URLS {
        files.push(("/sitemap.xml".into(), Box::new(move |state| url_set(state, &ids))));
        return files;
    }
    let mut index = format!("{START}<sitemapindex xmlns=\"{NAMESPACE}\">\n");
    for (number, part) in ids.chunks(MOST_URLS).map(<[_]>::to_vec).enumerate() {
        let route = format!("/sitemap-{}.xml", number + 1);
        let _ = writeln!(
            index,
            "<sitemap><loc>{}</loc></sitemap>",
            xml(&state.config().base_url.permalink(&route))
        );
        files.push((route, Box::new(move |state| url_set(state, &part))));
    }
    files.push(("/sitemap.xml".into(), Box::new(move |_| format!("{index}</sitemapindex>\n"))));
    files
}

fn url_set(state: &SiteState, ids: &[PageId]) -> String {
    let site = state.site();
    let url = |id: PageId| xml(&state.config().base_url.permalink(&site.pages[id].route));
    let mut out =
        format!("{START}<urlset xmlns=\"{NAMESPACE}\" xmlns:xhtml=\"http://www.w3.org/1999/xhtml\">\n");
    for &id in ids {
        let page = &site.pages[id];
        let _ = write!(out, "<url><loc>{}</loc>", url(id));
        out.extend(
            page.updated.as_ref().or(page.date.as_ref()).map(|date| format!("<lastmod>{date}</lastmod>")),
        );
        for &other in page.translations.iter().chain((!page.translations.is_empty()).then_some(&id)) {
            let _ = write!(
                out,
                "<xhtml:link rel=\"alternate\" hreflang=\"{}\" href=\"{}\"/>",
                xml(&site.edition(other).language),
                url(other)
            );
        }
        out.push_str("</url>\n");
    }
    out + "</urlset>\n"
}
