//! The elements and attributes that are harmless: GitHub's, with media, figures, custom elements and plain SVG.

use crate::tree::Element;

pub(super) fn has_html_element(name: &str) -> bool {
    matches!(
        name,
        "p" | "code"
            | "a"
            | "li"
            | "em"
            | "strong"
            | "ul"
            | "ol"
            | "h1"
            | "h2"
            | "h3"
            | "h4"
            | "h5"
            | "h6"
            | "td"
            | "tr"
            | "th"
            | "blockquote"
            | "abbr"
            | "address"
            | "article"
            | "aside"
            | "audio"
            | "b"
            | "bdi"
            | "bdo"
            | "big"
            | "br"
            | "button"
            | "caption"
            | "center"
            | "cite"
            | "col"
            | "colgroup"
            | "data"
            | "dd"
            | "del"
            | "details"
            | "dfn"
            | "div"
            | "dl"
            | "dt"
            | "figcaption"
            | "figure"
            | "font"
            | "footer"
            | "header"
            | "hgroup"
            | "hr"
            | "i"
            | "img"
            | "ins"
            | "kbd"
            | "label"
            | "mark"
            | "meter"
            | "nav"
            | "nobr"
            | "picture"
            | "pre"
            | "progress"
            | "q"
            | "rp"
            | "rt"
            | "ruby"
            | "s"
            | "samp"
            | "section"
            | "small"
            | "source"
            | "span"
            | "strike"
            | "sub"
            | "summary"
            | "sup"
            | "svg"
            | "table"
            | "tbody"
            | "tfoot"
            | "thead"
            | "time"
            | "track"
            | "tt"
            | "u"
            | "var"
            | "video"
            | "wbr"
    )
}

const SVG_ELEMENTS: &str = "circle clipPath defs desc ellipse g line linearGradient marker mask path pattern polygon polyline radialGradient rect stop symbol text title tspan use";

/// Names with a hyphen that belong to SVG and MathML, and the start of those that the themes' scripts act on.
const NOT_CUSTOM: [&str; 5] = ["annotation-xml", "color-profile", "font-face", "missing-glyph", "mq-"];

pub(super) fn has_element(element: &Element, in_svg: impl FnOnce() -> bool) -> bool {
    let name = element.name.as_str();
    let is_custom = || {
        name.contains('-')
            && name.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'))
            && !NOT_CUSTOM.iter().any(|taken| name.starts_with(taken))
    };
    has_html_element(name)
        || (name == "input" && element.get("type") == Some("checkbox"))
        || is_custom()
        || (SVG_ELEMENTS.split(' ').any(|known| known.eq_ignore_ascii_case(name)) && in_svg())
}

const HTML_ATTRIBUTES: &str = "abbr align alt autoplay axis bgcolor border cellpadding cellspacing checked cite clear color cols colspan \
    compact controls datetime decoding default dir disabled download face for frame headers height hidden high hreflang hspace itemprop \
    itemscope itemtype kind label lang loading loop low max media min muted nowrap open optimum playsinline poster preload rel reversed role \
    rows rowspan rules scope size sizes slot span src srclang srcset start style summary tabindex target title translate type valign value \
    vspace width";

const SVG_ATTRIBUTES: &str = "clip-path clip-rule clipPathUnits cx cy d dominant-baseline dx dy fill fill-opacity fill-rule focusable \
    font-family font-size font-style font-weight fx fy gradientTransform gradientUnits marker-end marker-mid marker-start markerHeight \
    markerUnits markerWidth mask offset opacity orient pathLength patternTransform patternUnits points preserveAspectRatio r refX refY rx ry \
    stop-color stop-opacity stroke stroke-dasharray stroke-dashoffset stroke-linecap stroke-linejoin stroke-miterlimit stroke-opacity \
    stroke-width text-anchor transform vector-effect version viewBox x x1 x2 xmlns xmlns:xlink y y1 y2";

pub(super) fn has_attribute(element: &str, name: &str, value: &str) -> bool {
    let is_in = |names: &str| names.split(' ').any(|known| known.eq_ignore_ascii_case(name));
    match name {
        "href" | "xlink:href" if element.eq_ignore_ascii_case("use") => value.starts_with('#'),
        "href" | "class" | "title" | "src" | "alt" | "align" => true,
        // The themes' scripts find their parts by these.
        "id" => !value.starts_with("mq-"),
        // On an image or a form, a name would become a property of `document`.
        "name" => matches!(element, "a" | "details"),
        _ if name.starts_with("data-") || name.starts_with("aria-") => !name.starts_with("data-mq"),
        // A paint may refer to a gradient of this page, and to nothing elsewhere.
        _ => {
            is_in(HTML_ATTRIBUTES)
                || (is_in(SVG_ATTRIBUTES)
                    && !value.contains('\\')
                    && !value.to_ascii_lowercase().replace("url(#", "").contains("url("))
        }
    }
}
