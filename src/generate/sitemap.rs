//! `sitemap.xml`.

use std::fmt::Write;

use super::text::{Maker, xml};
use crate::render::SiteState;
use crate::site::{Page, PageId, PageKind};

/// The protocol allows no more in one file.
const MOST_URLS: usize = 50_000;
const MOST_BYTES: usize = 50_000_000;
/// No tag of an entry adds more than this to its URL and language.
const TAG_BYTES: usize = 80;
const START: &str = "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n";
const NAMESPACE: &str = "http://www.sitemaps.org/schemas/sitemap/0.9";

pub(super) fn files(state: &SiteState) -> Vec<(String, Maker)> {
    let pages = &state.site().pages;
    let ids: Vec<PageId> = (0..pages.len()).filter(|&id| is_listed(&pages[id])).collect();
    let mut files: Vec<(String, Maker)> = Vec::new();
    let parts = split(&ids, |id| most_bytes(state, id));
    if parts.len() <= 1 {
        files.push(("/sitemap.xml".into(), Box::new(move |state| url_set(state, &ids))));
        return files;
    }
    let mut index = format!("{START}<sitemapindex xmlns=\"{NAMESPACE}\">\n");
    for (number, part) in parts.into_iter().enumerate() {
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

fn is_listed(page: &Page) -> bool {
    page.kind != PageKind::NotFound
        && page.fallback_of.is_none()
        && !page.is_unlisted
        && !page.is_redirected
        && page.get("sitemap") != Some(&false.into())
}

/// An upper bound for a page's entry, which is much cheaper than the entry.
fn most_bytes(state: &SiteState, id: PageId) -> usize {
    let (site, base) = (state.site(), state.config().base_url.permalink("").len());
    let tag = |&id: &PageId| {
        // A byte that is escaped takes at most five.
        let escaped = site.pages[id]
            .route
            .bytes()
            .map(|byte| if matches!(byte, b'a'..=b'z' | b'-'..=b'9') { 1 } else { 5 });
        TAG_BYTES + base + escaped.sum::<usize>() + site.edition(id).language.len()
    };
    site.pages[id].translations.iter().chain([&id, &id]).map(tag).sum()
}

fn split(ids: &[PageId], bytes_of: impl Fn(PageId) -> usize) -> Vec<Vec<PageId>> {
    let (mut parts, mut part, mut bytes) = (Vec::new(), Vec::new(), 0);
    for &id in ids {
        let more = bytes_of(id);
        if part.len() == MOST_URLS || bytes + more > MOST_BYTES {
            parts.push(std::mem::take(&mut part));
            bytes = 0;
        }
        part.push(id);
        bytes += more;
    }
    parts.push(part);
    parts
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
        let others = || site.true_translations(id).filter(|&other| is_listed(&site.pages[other]));
        for other in others().chain(others().next().map(|_| id)) {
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_file_ends_at_either_limit() {
        let ids: Vec<PageId> = (0..60_000).collect();
        let lengths = |bytes| split(&ids, |_| bytes).iter().map(Vec::len).collect::<Vec<_>>();
        assert_eq!(lengths(100), [50_000, 10_000]);
        assert_eq!(lengths(2000), [25_000, 25_000, 10_000]);
    }
}
