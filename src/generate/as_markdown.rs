//! A page as markdown, for `llms_txt: full`.
//!
//! It is made from the rendered body, and so has the includes, the variables and what components write, and no more.

use std::borrow::Cow;

use super::llms::as_text;
use crate::hash;
use crate::render::SiteState;
use crate::site::PageId;
use crate::tree::markup;

/// Stands for a formula, whose TeX the converter would escape.
const FORMULA: char = '\u{fdd0}';

pub(super) fn write(state: &SiteState, id: PageId) -> String {
    let (page, base) = (&state.site().pages[id], &state.config().base_url);
    let html = state.body(id).map_or("", |body| body.html());
    let (origin, url) = (base.absolute(""), base.permalink(&page.route));
    let make = || {
        let (shown, formulas) = shown(&markup::with_absolute_urls(html, &origin, &url));
        let mut formulas = formulas.into_iter();
        let with_next = |run: &str| [run, &formulas.next().unwrap_or_default()].concat();
        Ok(convert(&shown).split(FORMULA).map(with_next).collect())
    };
    let (Ok(text) | Err(text)) =
        state.inputs.setup.cache.get_or_make(hash::of(&("markdown", html, &url)), make);
    let title =
        if page.has_title_in_content() { String::new() } else { format!("# {}\n\n", as_text(&page.title)) };
    format!("{}\n", [&title, &*text].concat().trim_end())
}

/// The HTML without what a reader does not see, and the TeX of each formula that has left a mark in it.
fn shown(html: &str) -> (String, Vec<String>) {
    let (mut out, mut formulas) = (String::with_capacity(html.len()), Vec::<String>::new());
    let (mut hidden, mut labels) = (markup::Hidden::default(), std::collections::VecDeque::new());
    let (mut before, mut is_display, mut is_in_tab) = ("", false, false);
    for (text, tag) in markup::pieces(html) {
        match markup::name_of(before) {
            _ if before.starts_with("</") => {}
            "math" => is_display = before.contains("display=\"block\""),
            "annotation" if hidden.cause() == Some("math") => {
                let sign = if is_display { "$$" } else { "$" };
                formulas.push([sign, &htmlize::unescape(text), sign].concat());
                out.push(FORMULA);
            }
            "button" if before.contains("role=\"tab\"") => is_in_tab = true,
            _ => {}
        }
        if tag == "</button>" && std::mem::take(&mut is_in_tab) {
            labels.push_back(text);
        }
        let is_shown = !hidden.is_hiding();
        hidden.pass(tag, &["math", "svg", "nav"]);
        if is_shown {
            out.push_str(&if text.contains(FORMULA) {
                text.replace(FORMULA, "").into()
            } else {
                Cow::Borrowed(text)
            });
            out.push_str(if hidden.is_hiding() || tag.contains("class=\"mq-anchor\"") { "" } else { tag });
            if tag.contains("role=\"tabpanel\"")
                && let Some(label) = labels.pop_front()
            {
                out += &format!("<p><strong>{label}</strong></p>");
            }
        }
        before = tag;
    }
    (out, formulas)
}

#[cfg(feature = "html-to-markdown")]
fn convert(html: &str) -> String {
    use htmd::options::{BulletListMarker, HrStyle, Options};
    let options = Options {
        bullet_list_marker: BulletListMarker::Dash,
        hr_style: HrStyle::Dashes,
        ul_bullet_spacing: 1,
        ol_number_spacing: 1,
        ..Options::default()
    };
    // It recurses once for each level of elements, of which a component can write any number.
    let stack = (1 << 20) + html.matches('<').count().min(100_000) * (2 << 10);
    stacker::maybe_grow(stack, stack, || {
        htmd::HtmlToMarkdown::builder().options(options).build().convert(html).unwrap_or_default()
    })
}

/// HTML is markdown too.
#[cfg(not(feature = "html-to-markdown"))]
fn convert(html: &str) -> String {
    html.to_owned()
}
