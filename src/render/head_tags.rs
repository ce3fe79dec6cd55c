//! The tags that link what a page needs, and their place in it.

use std::collections::BTreeSet;
use std::ops::Range;

use super::view::SiteView;
use crate::assets::{Need, Relation, katex};
use crate::tree::html;

/// Puts the tags before `</head>`. In a layout without one they go before `<body`, or else at the end.
pub(super) fn insert(page: &mut String, needs: &BTreeSet<Need>, view: &SiteView) {
    let tags = tags(needs, view);
    if !tags.is_empty() {
        let find = |needle: &str| memchr::memmem::find(page.as_bytes(), needle.as_bytes());
        let at = ["</head>", "</HEAD>", "<body"].into_iter().find_map(find);
        let at = at.unwrap_or(page.len());
        let last = last_link(&page[..at]);
        page.insert_str(at, &[&tags, &page[last.clone()]].concat());
        page.replace_range(last, "");
    }
}

/// The link that asks to stay behind them, so that its rules win.
fn last_link(head: &str) -> Range<usize> {
    let start = memchr::memmem::find(head.as_bytes(), b"<link data-last ");
    start.and_then(|start| Some(start..start + head[start..].find('>')? + 1)).unwrap_or(0..0)
}

fn tags(needs: &BTreeSet<Need>, view: &SiteView) -> String {
    let base = &view.config().base_url;
    let mut tags = String::new();
    let link = |tags: &mut String, relation: Relation, route: &str| {
        let (start, attribute, end) = match relation {
            Relation::Stylesheet => ("<link rel=\"stylesheet\"", "href", ">"),
            Relation::Script => ("<script type=\"module\"", "src", "></script>"),
            Relation::Preload => ("<link rel=\"modulepreload\"", "href", ">"),
        };
        tags.push_str(start);
        html::write_attribute(tags, attribute, &base.href(route));
        tags.push_str(end);
    };
    if needs.contains(&Need::Highlighting) {
        link(&mut tags, Relation::Stylesheet, &view.setup().highlight_stylesheet.route);
    }
    if needs.contains(&Need::Math)
        && let Some(route) = katex::stylesheet_route(view.config())
    {
        link(&mut tags, Relation::Stylesheet, route);
    }
    let mut deliveries = Vec::new();
    for need in needs {
        if let Need::Delivery(part, name) = need {
            deliveries.push(view.ranked_delivery(*part, name));
        }
    }
    deliveries.sort_by_key(|&(rank, _)| rank);
    let mut linked = Vec::new();
    for found in deliveries.iter().flat_map(|(_, delivery)| &delivery.links) {
        if !linked.contains(&found) {
            link(&mut tags, found.0, &found.1);
            linked.push(found);
        }
    }
    tags
}
