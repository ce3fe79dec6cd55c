//! A page as markdown, for `llms_txt: full`.
//!
//! It is made from the rendered body, and so has the includes, the variables and what components write, and no more.

use std::borrow::Cow;

use super::text::as_text;
use crate::hash;
use crate::render::SiteState;
use crate::site::PageId;
use crate::tree::markup;

/// Stands for a formula or a task's box, which the converter would escape.
const VERBATIM: char = '\u{fdd0}';

pub(super) fn write(state: &SiteState, id: PageId) -> String {
    let (page, base) = (&state.site().pages[id], &state.config().base_url);
    let html = state.body(id).map_or("", |body| body.html());
    let (origin, url) = (base.absolute(""), base.permalink(&page.route));
    let make = || {
        let (shown, verbatim) = shown(html);
        let (shown, mut verbatim) = (markup::with_absolute_urls(&shown, &origin, &url), verbatim.into_iter());
        let with_next = |run: &str| [run, &verbatim.next().unwrap_or_default()].concat();
        Ok(with_plain_bars(&convert(&shown)).split(VERBATIM).map(with_next).collect())
    };
    let (Ok(text) | Err(text)) =
        state.inputs.setup.cache.get_or_make(hash::of(&("markdown", html, &url)), make);
    let title =
        if page.has_title_in_content() { String::new() } else { format!("# {}\n\n", as_text(&page.title)) };
    format!("{}\n", [&title, &*text].concat().trim_end())
}

/// The converter writes a bar in a table as an entity, which code would show as it is.
fn with_plain_bars(markdown: &str) -> String {
    let mut out = String::with_capacity(markdown.len());
    for line in markdown.split_inclusive('\n') {
        if line.starts_with('|') {
            out.push_str(&line.replace("&#124;", "\\|"));
        } else {
            out.push_str(line);
        }
    }
    out
}

/// The HTML without what a reader does not see, and the text for each mark that has been left in it.
fn shown(html: &str) -> (String, Vec<String>) {
    let (mut out, mut verbatim) = (String::with_capacity(html.len()), Vec::<String>::new());
    let (mut hidden, mut labels) = (markup::Hidden::default(), std::collections::VecDeque::new());
    let (mut before, mut is_display, mut is_in_tab, mut is_in_code) = ("", false, false, false);
    // For each open `div`, whether it is a callout, which becomes a quote.
    let mut divisions = Vec::new();
    for (text, tag) in markup::pieces(html) {
        match markup::name_of(before) {
            _ if before.starts_with("</") => {}
            "math" => is_display = before.contains("display=\"block\""),
            "annotation" if hidden.cause() == Some("math") => {
                let sign = if is_display { "$$" } else { "$" };
                verbatim.push([sign, &htmlize::unescape(text), sign].concat());
                out.push(VERBATIM);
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
            out.push_str(&if text.contains(VERBATIM) {
                text.replace(VERBATIM, "").into()
            } else {
                Cow::Borrowed(text)
            });
            match markup::name_of(tag) {
                "svg" if let Some((_, rest)) = tag.split_once(" aria-label=\"") => {
                    out.extend(["<p><em>", rest.split('"').next().unwrap_or_default(), "</em></p>"]);
                }
                _ if hidden.is_hiding() || tag.contains("class=\"mq-anchor\"") => {}
                "pre" => {
                    is_in_code = !tag.starts_with("</");
                    out.push_str(tag);
                }
                // Colours would be most of the converter's work.
                "span" if is_in_code => {}
                "input" if tag.contains("type=\"checkbox\"") => {
                    verbatim.push(if tag.contains(" checked") { "[x]" } else { "[ ]" }.into());
                    out.push(VERBATIM);
                }
                "div" if tag.starts_with("</") => {
                    out.push_str(if divisions.pop() == Some(true) { "</blockquote>" } else { tag });
                }
                "div" => {
                    let is_callout = tag.contains("role=\"note\"");
                    divisions.push(is_callout);
                    out.push_str(if is_callout { "<blockquote>" } else { tag });
                }
                _ => out.push_str(tag),
            }
            if tag.contains("role=\"tabpanel\"")
                && let Some(label) = labels.pop_front()
            {
                out += &format!("<p><strong>{label}</strong></p>");
            }
        }
        before = tag;
    }
    (out, verbatim)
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
