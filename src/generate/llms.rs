//! `llms.txt` and `llms-full.txt`: the site's pages as markdown, in the order of the sidebar.

use std::fmt::Write;

use rayon::prelude::*;

use super::as_markdown;
use super::text::{as_text, description};
use crate::render::SiteState;
use crate::site::{PageId, Site};

/// The pages that have a source, in the order of the sidebars.
fn in_order(site: &Site, index: usize) -> Vec<PageId> {
    let (edition, mut is_listed) = (&site.editions[index], vec![false; site.pages.len()]);
    // The first sidebar may be that of all folders, beside those that the settings give.
    let own = edition.sidebars.iter().flat_map(|nav| {
        nav.pages().filter(move |&id| std::ptr::eq(site.sidebar(id), nav) || site.pages[id].edition != index)
    });
    let mut pages: Vec<PageId> = own.chain(edition.pages.iter().copied()).collect();
    pages.retain(|&id| site.pages[id].source.is_some() && !std::mem::replace(&mut is_listed[id], true));
    pages
}

pub(super) fn write(state: &SiteState, index: usize) -> String {
    let (site, edition) = (state.site(), &state.site().editions[index]);
    let mut out = format!("# {}\n", as_text(&edition.title));
    out.extend(edition.description.as_deref().map(|about| format!("\n> {}\n", as_text(about))));
    let pages = in_order(site, index);
    // The pages at the top come first, and those of each top-level section stay together.
    let group = |&id: &PageId| {
        site.ancestors(id)
            .get(1)
            .copied()
            .or(Some(id).filter(|&id| id != edition.root && !site.pages[id].pages.is_empty()))
    };
    let mut groups: Vec<(Option<PageId>, Vec<PageId>)> = vec![(None, Vec::new())];
    for (key, id) in pages.iter().map(|id| (group(id), *id)) {
        match groups.iter_mut().rfind(|(known, _)| *known == key) {
            Some((_, members)) => members.push(id),
            None => groups.push((key, vec![id])),
        }
    }
    for (section, members) in groups.iter().filter(|(_, members)| !members.is_empty()) {
        let _ = write!(out, "\n## {}\n\n", as_text(section.map_or("Pages", |id| &site.pages[id].title)));
        out.par_extend(members.par_iter().with_min_len(64).map(|&id| item(state, id)));
    }
    out
}

fn item(state: &SiteState, id: PageId) -> String {
    let (page, about) = (&state.site().pages[id], description(state, id, 160));
    let as_markdown = state.site().markdown_route(id, state.config());
    let url = state.config().base_url.permalink(as_markdown.as_ref().unwrap_or(&page.route));
    let separator = if about.is_empty() { "" } else { ": " };
    format!("- [{}]({url}){separator}{}\n", as_text(&page.title), as_text(&about))
}

/// Every page of an edition as markdown, each with its address.
pub(super) fn full_text(state: &SiteState, edition: usize) -> String {
    let with_source = |id| {
        let text = as_markdown::write(state, id);
        let (title, rest) = text.split_once('\n').unwrap_or((&text, ""));
        format!(
            "{title}\n\nSource: {}\n{rest}",
            state.config().base_url.permalink(&state.site().pages[id].route)
        )
    };
    in_order(state.site(), edition).into_par_iter().map(with_source).collect::<Vec<_>>().join("\n")
}
