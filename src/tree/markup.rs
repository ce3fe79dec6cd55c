//! Reads HTML that has been rendered already, where building a tree again would cost too much.

use std::sync::LazyLock;

use memchr::memmem::Finder;

use crate::tree::{hidden, names};

/// Splits HTML into runs of text, each with the tag that follows it.
pub(crate) fn pieces(mut html: &str) -> impl Iterator<Item = (&str, &str)> {
    std::iter::from_fn(move || {
        let start = memchr::memchr(b'<', html.as_bytes()).unwrap_or(html.len());
        let end =
            memchr::memchr(b'>', &html.as_bytes()[start..]).map_or(html.len(), |length| start + length + 1);
        let piece = (&html[..start], &html[start..end]);
        html = &html[end..];
        (end > 0).then_some(piece)
    })
}

pub(crate) fn name_of(tag: &str) -> &str {
    let rest = tag.trim_start_matches(['<', '/']);
    &rest[..rest.bytes().position(|byte| matches!(byte, b' ' | b'\n' | b'/' | b'>')).unwrap_or(rest.len())]
}

/// Whether a tag has this attribute, with a value or without.
fn has_flag(tag: &str, name: &str) -> bool {
    tag.contains(name)
        && tag
            .split('"')
            .step_by(2)
            .flat_map(|part| part.split([' ', '\n', '=', '>']))
            .any(|word| word == name)
}

fn is_styled_away(tag: &str) -> bool {
    // Asking is much quicker than setting up a split.
    if !tag.contains("style=") {
        return false;
    }
    let style = tag.split_once(" style=\"").and_then(|(_, rest)| rest.split('"').next());
    style.is_some_and(hidden::is_hiding_style)
}

fn is_hidden_by_attribute(name: &str, tag: &str) -> bool {
    let has_attributes = tag.len() > name.len() + "<>".len();
    has_attributes
        && (tag.contains("aria-hidden=\"true\"")
            || (name == "svg" && tag.contains("role=\"img\""))
            || is_styled_away(tag)
            || has_flag(tag, "popover")
            || has_flag(tag, "hidden"))
}

/// Follows tags, to tell whether what comes next is hidden from a reader.
#[derive(Default)]
pub(crate) struct Hidden<'a> {
    /// The element whose content is being passed over, and how many of its name are open.
    open: Option<(&'a str, usize)>,
}

impl<'a> Hidden<'a> {
    pub fn is_hiding(&self) -> bool {
        self.open.is_some()
    }

    /// The name of the element that hides.
    pub fn cause(&self) -> Option<&str> {
        self.open.map(|(name, _)| name)
    }

    /// `further` are elements to hide beside the usual.
    pub fn pass(&mut self, tag: &'a str, further: &[&str]) {
        let (name, is_end) = (name_of(tag), tag.starts_with("</"));
        let is_closed = names::is_void(name) || tag.ends_with("/>");
        match &mut self.open {
            Some((open, depth)) if *open == name && !is_closed => {
                *depth = if is_end { *depth - 1 } else { *depth + 1 };
                self.open.take_if(|(_, depth)| *depth == 0);
            }
            // The end tag of a reading may be left out.
            Some((open, _)) if names::is_ruby_note(open) && name == "ruby" && is_end => self.open = None,
            Some(_) => {}
            None if is_end || is_closed => {}
            None => {
                // A formula is in the page twice, and its TeX a third time.
                let is_hidden = matches!(name, "annotation" | "button")
                    || hidden::is_hidden_element(name)
                    || hidden::holds_fallback(name)
                    || (name == "dialog" && !has_flag(tag, "open"))
                    || further.contains(&name)
                    || names::is_ruby_note(name)
                    || is_hidden_by_attribute(name, tag);
                self.open = is_hidden.then_some((name, 1));
            }
        }
    }
}

/// At most `length` characters, cut at a word's end and marked with an ellipsis.
pub(crate) fn shortened(text: &str, length: usize) -> String {
    if text.len() <= length || text.chars().nth(length).is_none() {
        return text.to_owned();
    }
    format!("{}…", whole_words(text, length.saturating_sub(1)))
}

/// The start of a longer text: at most `length` characters, up to a word's end if one is near.
pub(crate) fn whole_words(text: &str, length: usize) -> &str {
    let end = text.char_indices().nth(length).map_or(0, |(at, _)| at);
    let at_word_end = text[..text.ceil_char_boundary(end + 1)].rfind(' ').filter(|&at| at > end / 2);
    text[..at_word_end.unwrap_or(end)].trim_end_matches([' ', ',', '.', ':', ';'])
}

/// The targets that a `#` link can have in a page, as they are written there.
pub(crate) fn ids(html: &str) -> impl Iterator<Item = &str> {
    static FINDERS: LazyLock<[Finder; 2]> = LazyLock::new(|| [" id=", " name="].map(Finder::new));
    let values = move |attribute: &'static Finder| {
        attribute.find_iter(html.as_bytes()).filter_map(move |at| {
            let rest = &html[at + attribute.needle().len()..];
            match rest.strip_prefix(['"', '\'']) {
                Some(quoted) => quoted.split(&rest[..1]).next(),
                None => rest.split([' ', '>', '\n']).next(),
            }
        })
    };
    FINDERS.iter().flat_map(values)
}

/// Offers each attribute's name and value to `replace`. A value comes, and must return, with its closing quote.
fn with_values_replaced(html: &str, replace: impl Fn(&str, &str) -> Option<String>) -> String {
    let mut out = String::with_capacity(html.len() + 256);
    for (text, tag) in pieces(html) {
        out.push_str(text);
        let mut before = "";
        for part in tag.split_inclusive('"') {
            let name = before.strip_suffix("=\"").and_then(|rest| rest.rsplit([' ', '\n']).next());
            out.push_str(name.and_then(|name| replace(name, part)).as_deref().unwrap_or(part));
            before = part;
        }
    }
    out
}

/// Makes URLs absolute, for HTML that is read away from its page.
pub(crate) fn with_absolute_urls(html: &str, origin: &str, page_url: &str) -> String {
    let absolute = |url: &str| match url.as_bytes() {
        [b'/', b'/', ..] => url.to_owned(),
        [b'/', ..] => format!("{origin}{url}"),
        [b'#', ..] => format!("{page_url}{url}"),
        _ => url.to_owned(),
    };
    with_values_replaced(html, |name, value| match name {
        "srcset" => Some(crate::url::map_candidates(value.trim_end_matches('"'), absolute) + "\""),
        _ if names::is_url_attribute(name) => Some(absolute(value)),
        _ => None,
    })
}

/// Puts a prefix before the ids and the references to them, for a page that shows several others.
/// Those that are made for a node hold their page's mark already.
pub(crate) fn with_prefixed_ids(html: &str, prefix: &str) -> String {
    const NAMING: [&str; 7] =
        ["id", "for", "headers", "popovertarget", "aria-controls", "aria-describedby", "aria-labelledby"];
    let prefixed = |id: &str| if id.starts_with("mq-") { id.to_owned() } else { format!("{prefix}-{id}") };
    with_values_replaced(html, |name, value| match name {
        "href" if let Some(id) = value.strip_prefix('#').filter(|id| id.len() > 1) => {
            Some(format!("#{}", prefixed(id)))
        }
        _ if NAMING.contains(&name) => Some(value.split(' ').map(prefixed).collect::<Vec<_>>().join(" ")),
        _ => None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_is_cut_between_words() {
        assert_eq!(shortened("one two, three", 10), "one two…");
        assert_eq!(shortened("日本語の文章", 4), "日本語…");
        assert_eq!(shortened("short", 5), "short");
    }

    #[test]
    fn only_attributes_become_absolute() {
        let html = r##"<a href="#b">href="/x"</a><img src="/a.png" srcset="/a.png 1w, /b.png 2w" alt="/c">"##;
        let expected =
            r##"<a href="O/p/#b">href="/x"</a><img src="O/a.png" srcset="O/a.png 1w, O/b.png 2w" alt="/c">"##;
        assert_eq!(with_absolute_urls(html, "O", "O/p/"), expected);
    }
}
