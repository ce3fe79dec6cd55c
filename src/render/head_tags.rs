//! The tags that link what a page needs, and their place in it.

use std::collections::BTreeSet;

use super::view::SiteView;
use crate::assets::{Need, katex};
use crate::config::MathOutput;
use crate::math;
use crate::tree::html;

/// Puts the tags before `</head>`. In a layout without one they go before `<body`, or else at the end.
pub(super) fn insert(page: &mut String, needs: &BTreeSet<Need>, view: &SiteView) {
    let tags = tags(needs, view);
    if !tags.is_empty() {
        let find = |needle: &str| memchr::memmem::find(page.as_bytes(), needle.as_bytes());
        let at = ["</head>", "</HEAD>", "<body"].into_iter().find_map(find);
        page.insert_str(at.unwrap_or(page.len()), &tags);
    }
}

fn tags(needs: &BTreeSet<Need>, view: &SiteView) -> String {
    let (math, base) = (&view.config().settings.math, &view.config().base_url);
    let mut tags = String::new();
    let link = |tags: &mut String, route: &str| {
        let is_script = route.ends_with(".js");
        tags.push_str(if is_script { "<script type=\"module\"" } else { "<link rel=\"stylesheet\"" });
        html::write_attribute(tags, if is_script { "src" } else { "href" }, &base.href(route));
        tags.push_str(if is_script { "></script>" } else { ">" });
    };
    if needs.contains(&Need::Highlighting) {
        link(&mut tags, &view.setup().highlight_stylesheet.route);
    }
    if needs.contains(&Need::Math) && math.output == MathOutput::Html {
        tags.extend(["<style>", math::FALLBACK_STYLE.trim(), "</style>"]);
        if math.assets.is_some() {
            link(&mut tags, katex::STYLESHEET_ROUTE);
        } else {
            let (url, integrity) = (math::STYLESHEET_URL, math::STYLESHEET_INTEGRITY);
            tags += &format!(
                "<link rel=\"stylesheet\" href=\"{url}\" integrity=\"{integrity}\" crossorigin=\"anonymous\">"
            );
        }
    }
    let mut companions = Vec::new();
    for need in needs {
        if let Need::Companions(key) = need {
            companions.extend(view.companions(key));
        }
    }
    companions.sort_unstable_by_key(|&(rank, _)| rank);
    for file in companions.into_iter().flat_map(|(_, files)| files) {
        link(&mut tags, &file.route);
    }
    tags
}
