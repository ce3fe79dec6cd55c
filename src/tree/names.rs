//! What HTML says about elements, by their names.

/// Elements that have no content and no end tag.
pub(crate) fn is_void(name: &str) -> bool {
    matches!(
        name,
        "area"
            | "base"
            | "br"
            | "col"
            | "embed"
            | "hr"
            | "img"
            | "input"
            | "link"
            | "meta"
            | "param"
            | "source"
            | "track"
            | "wbr"
    )
}

/// Elements whose text is written without escapes.
pub(crate) fn is_raw_text(name: &str) -> bool {
    matches!(name, "script" | "style")
}

/// Elements that hold other blocks.
pub(crate) fn is_container(name: &str) -> bool {
    matches!(
        name,
        "article"
            | "aside"
            | "blockquote"
            | "center"
            | "details"
            | "dialog"
            | "div"
            | "dl"
            | "fieldset"
            | "figure"
            | "footer"
            | "form"
            | "header"
            | "hgroup"
            | "main"
            | "menu"
            | "nav"
            | "ol"
            | "section"
            | "table"
            | "tbody"
            | "tfoot"
            | "thead"
            | "tr"
            | "ul"
    )
}

/// Elements that do not flow in a line of text.
pub(crate) fn is_block(name: &str) -> bool {
    is_container(name)
        || matches!(
            name,
            "address"
                | "caption"
                | "dd"
                | "dt"
                | "figcaption"
                | "h1"
                | "h2"
                | "h3"
                | "h4"
                | "h5"
                | "h6"
                | "hr"
                | "li"
                | "p"
                | "pre"
                | "summary"
                | "td"
                | "th"
        )
}

/// Elements that may not hold a paragraph.
pub(crate) fn holds_only_text(name: &str) -> bool {
    matches!(
        name,
        "a" | "b"
            | "button"
            | "code"
            | "dt"
            | "em"
            | "h1"
            | "h2"
            | "h3"
            | "h4"
            | "h5"
            | "h6"
            | "i"
            | "kbd"
            | "label"
            | "legend"
            | "p"
            | "small"
            | "span"
            | "strong"
            | "sub"
            | "summary"
            | "sup"
            | "text"
            | "title"
    )
}

const OTHER_ELEMENTS: &str = "abbr acronym applet audio bdi bdo big body canvas cite colgroup data datalist del dfn dir font frame \
    frameset head html iframe ins map mark marquee math meter nobr noembed noframes noscript object optgroup option output picture \
    plaintext progress q rp rt ruby s samp search select slot strike svg template textarea time tt u var video xmp";

/// Whether HTML has an element of this lower-case name.
pub(crate) fn is_html(name: &str) -> bool {
    is_void(name)
        || is_block(name)
        || is_raw_text(name)
        || (holds_only_text(name) && name != "text")
        || OTHER_ELEMENTS.split(' ').any(|known| known == name)
}

/// Whether opening `next` ends an open element `open`, because its end tag is optional.
pub(crate) fn is_ended_by(open: &str, next: &str) -> bool {
    match open {
        "p" => is_block(next),
        "li" => next == "li",
        "dt" | "dd" => matches!(next, "dt" | "dd"),
        "td" | "th" => matches!(next, "td" | "th" | "tr" | "tbody" | "tfoot"),
        "tr" => matches!(next, "tr" | "tbody" | "tfoot"),
        "thead" | "tbody" => matches!(next, "tbody" | "tfoot"),
        "option" => matches!(next, "option" | "optgroup"),
        "rt" | "rp" => matches!(next, "rt" | "rp"),
        _ => false,
    }
}

/// Attributes whose value is one URL.
pub(crate) fn is_url_attribute(name: &str) -> bool {
    matches!(
        name,
        "href"
            | "src"
            | "cite"
            | "poster"
            | "action"
            | "formaction"
            | "longdesc"
            | "background"
            | "xlink:href"
            | "data"
            | "ping"
    )
}

/// Whether a name can be written as that of an element or attribute without changing the markup.
pub(crate) fn is_well_formed(name: &str) -> bool {
    !name.is_empty()
        && !name.contains(|c: char| c.is_whitespace() || c.is_control() || "\"'<>/=`".contains(c))
}

/// The form in which `TabItem` and `tab-item` are equal.
pub(crate) fn component_key(name: &str) -> String {
    name.chars().filter(|&c| c != '-' && c != '_').flat_map(char::to_lowercase).collect()
}

/// A reading above a word, and the brackets that stand in for it.
pub(crate) fn is_ruby_note(name: &str) -> bool {
    matches!(name, "rt" | "rp" | "rtc")
}
