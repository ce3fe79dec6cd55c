//! Writes one SVG from a light drawing and a dark one, with only the elements and attributes that draw.

use std::collections::BTreeSet;

use roxmltree::{Document, Node};

use super::outcome::ID;
use super::{labels, style};
use crate::limits;
use crate::tree::{html, markup};

const SHAPES: [&str; 14] = [
    "circle", "defs", "ellipse", "g", "line", "path", "polygon", "polyline", "rect", "stop", "svg", "text",
    "tspan", "use",
];
/// These draw only where something refers to them.
const DEFINITIONS: [&str; 3] = ["clipPath", "linearGradient", "marker"];
const GEOMETRY: [&str; 31] = [
    "clip-path",
    "cx",
    "cy",
    "d",
    "dx",
    "dy",
    "gradientUnits",
    "height",
    "markerHeight",
    "markerUnits",
    "markerWidth",
    "offset",
    "orient",
    "points",
    "r",
    "refX",
    "refY",
    "rx",
    "ry",
    "transform",
    "transform-origin",
    "viewBox",
    "width",
    "x",
    "x1",
    "x2",
    "y",
    "y1",
    "y2",
    "textLength",
    "lengthAdjust",
];
/// How far a drawing shrinks to fit. Past that its words could not be read, and it scrolls.
const LEAST_SCALE: f64 = 0.6;
const NAME_LENGTH: usize = 300;
/// The renderer measures words as a narrow font sets them.
const FONTS: &str = "'Trebuchet MS',Arial,'Liberation Sans',sans-serif";

/// A line would show through its label, and the cross that ends a message is black in both schemes.
const AMENDMENTS: &str = "# .edgeLabel rect{opacity:1}# marker[id$=crosshead] path{stroke:currentColor}";

/// Without a `dark` one it gets a light backdrop in both schemes.
pub(super) fn merge(light: &str, dark: Option<&str>) -> Result<String, String> {
    let parse = |text| Document::parse(text).map_err(|error| format!("its drawing is damaged: {error}"));
    let (light, dark) = (parse(light)?, dark.map(parse).transpose()?);
    let (root, dark_root) = (light.root_element(), dark.as_ref().map(Document::root_element));
    let view_box = root.attribute("viewBox").unwrap_or_default();
    let numbers: Vec<f64> = view_box.split([' ', ',']).filter_map(|number| number.parse().ok()).collect();
    let [left, top, width @ 1.0..1e6, height @ 1.0..1e6] = numbers[..] else {
        return Err("it is empty".into());
    };

    let classes = root
        .descendants()
        .filter_map(|node| node.attribute("class"))
        .flat_map(str::split_whitespace)
        .collect();
    let sheet = style::sheet(&styles_in(root), &dark_root.map(styles_in).unwrap_or_default(), &classes);
    let mut writer =
        Writer { out: String::new(), wanted: references(root, &sheet), styled: classes_in(&sheet) };
    let backdrop = if dark.is_some() {
        ""
    } else {
        ";color:#333;background:#fff;border-radius:.5rem;outline:.5rem solid #fff"
    };
    let least = width * LEAST_SCALE;
    let look = format!(
        "display:block;margin:auto;width:100%;max-width:{width:.0}px;min-width:{least:.0}px;font-family:{FONTS}{backdrop}"
    );
    writer.out += &format!(
        "<svg id=\"{ID}\" role=\"img\" viewBox=\"{left:.1} {top:.1} {width:.1} {height:.1}\" direction=\"ltr\""
    );
    html::write_attribute(&mut writer.out, "aria-label", &name(root));
    html::write_attribute(&mut writer.out, "style", &look);
    writer.out += &format!("><style>{sheet}{}</style>", AMENDMENTS.replace('#', &format!("#{ID}")));
    writer.children(root, dark_root, 0);
    Ok(writer.out + "</svg>")
}

fn styles_in(root: Node) -> String {
    root.descendants().filter(|node| node.has_tag_name("style")).filter_map(|node| node.text()).collect()
}

/// The ids that something refers to, as they are in a page.
fn references(root: Node, sheet: &str) -> BTreeSet<String> {
    let values = root.descendants().flat_map(|node| node.attributes()).map(|attribute| attribute.value());
    let named =
        values.flat_map(|value| value.split([':', ';'])).filter_map(style::reference).map(style::own_id);
    named
        .chain(root.descendants().filter_map(used_by))
        .chain(sheet.split("url(#").skip(1).filter_map(|rest| Some(rest.split_once(')')?.0.to_owned())))
        .collect()
}

/// The part of the drawing that a `<use>` shows.
fn used_by(node: Node) -> Option<String> {
    let address =
        node.attributes().find(|attribute| attribute.name() == "href" && node.has_tag_name("use"))?;
    Some(style::own_id(address.value().strip_prefix('#')?))
}

fn classes_in(sheet: &str) -> BTreeSet<String> {
    let selectors = sheet.split('}').chain(AMENDMENTS.split('}')).filter_map(|rule| rule.split('{').next());
    let names = selectors
        .flat_map(|selectors| selectors.split('.').skip(1))
        .filter_map(|rest| rest.split([' ', ',', '>', '#']).next());
    names.map(str::to_owned).collect()
}

/// What its author calls it, or else its words.
fn name(root: Node) -> String {
    let words = |node: Node| {
        let runs = node.descendants().filter(Node::is_text).filter_map(|run| run.text());
        labels::restored(&runs.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" ").replace(ID, ""))
    };
    let mut texts: Vec<String> = root
        .children()
        .filter(|node| node.has_tag_name("title") || node.has_tag_name("desc"))
        .map(words)
        .collect();
    if texts.is_empty() {
        texts = root.descendants().filter(|node| node.has_tag_name("text")).map(words).collect();
    }
    let mut seen = BTreeSet::new();
    texts.retain(|text| !text.is_empty() && seen.insert(text.clone()));
    texts.extend(
        texts.is_empty().then(|| root.attribute("aria-roledescription").unwrap_or("diagram").to_owned()),
    );
    markup::shortened(&texts.join(", "), NAME_LENGTH)
}

/// Cuts each number's fraction, whose further digits no screen can show.
fn rounded(value: &str) -> String {
    let (mut out, mut decimals) = (String::with_capacity(value.len()), None);
    for c in value.chars() {
        decimals = match (c, decimals) {
            ('.', _) => Some(0),
            ('0'..='9', Some(count)) => Some(count + 1),
            _ => None,
        };
        if decimals.is_none_or(|count| count <= 2) {
            out.push(c);
        }
    }
    out
}

struct Writer {
    out: String,
    /// The ids that are referred to, and have not been written yet.
    wanted: BTreeSet<String>,
    /// Any other class could only meet the page's own rules.
    styled: BTreeSet<String>,
}

impl Writer {
    fn children(&mut self, light: Node, dark: Option<Node>, depth: usize) {
        let mut others = dark.and_then(|dark| dark.first_element_child());
        for child in light.children() {
            // One scheme may have a gradient more than the other.
            let is_twin = |other: &Node| {
                other.tag_name() == child.tag_name() && other.attribute("class") == child.attribute("class")
            };
            let twin = std::iter::successors(others, Node::next_sibling_element).take(3).find(is_twin);
            others = twin.map_or(others, |twin| twin.next_sibling_element());
            if child.is_element() && depth < limits::NESTING {
                self.element(child, twin, depth + 1);
            } else if child.is_text() && matches!(light.tag_name().name(), "text" | "tspan") {
                let text = labels::restored(child.text().unwrap_or_default());
                html::escape_text(&mut self.out, &text.replace(ID, ""));
            }
        }
    }

    fn element(&mut self, light: Node, dark: Option<Node>, depth: usize) {
        let name = match light.tag_name().name() {
            "a" | "switch" => "g",
            name => name,
        };
        // A label that is wider in the reader's font must not be cut off.
        let start = if name == "svg" { "svg overflow=\"visible\"" } else { name };
        let id = light.attribute("id").map(style::own_id).filter(|id| self.wanted.remove(id));
        // The line for today would stand at the day of the build.
        let is_today = light.attribute("class") == Some("today");
        if is_today || !(SHAPES.contains(&name) || (DEFINITIONS.contains(&name) && id.is_some())) {
            return;
        }
        self.out.extend(["<", start]);
        if let Some(id) = id {
            html::write_attribute(&mut self.out, "id", &id);
        }
        if let Some(used) = used_by(light) {
            html::write_attribute(&mut self.out, "href", &format!("#{used}"));
        }
        for attribute in light.attributes().filter(|attribute| attribute.namespace().is_none()) {
            let (key, own) = (attribute.name(), attribute.value());
            let other = dark.and_then(|dark| dark.attribute(key));
            let value = match key {
                "class" => Some(
                    own.split_whitespace()
                        .filter(|class| self.styled.contains(*class))
                        .collect::<Vec<_>>()
                        .join(" "),
                ),
                "style" => Some(style::declarations(own, other.unwrap_or_default())),
                _ if style::is_property(key) || key == "clip-path" => style::value(key, own, other),
                _ if GEOMETRY.contains(&key) => style::value(key, &rounded(own), None),
                _ => None,
            };
            if let Some(value) = value.filter(|value| !value.is_empty()) {
                html::write_attribute(&mut self.out, key, &value);
            }
        }
        self.out.push('>');
        self.children(light, dark, depth);
        self.out.extend(["</", name, ">"]);
    }
}
