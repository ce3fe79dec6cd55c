//! A drawing's styles, written anew from the parts that can only paint, and only inside it.

use std::collections::BTreeSet;

use foldhash::HashMap;

use super::outcome::ID;

/// The id that the renderer is asked to give the drawing.
pub(super) const ROOT_ID: &str = "drawing";

const COLOURS: [&str; 4] = ["color", "fill", "stop-color", "stroke"];
const OTHERS: [&str; 22] = [
    "alignment-baseline",
    "display",
    "dominant-baseline",
    "fill-opacity",
    "fill-rule",
    "font-size",
    "font-style",
    "font-weight",
    "marker-end",
    "marker-start",
    "opacity",
    "shape-rendering",
    "stop-opacity",
    "stroke-dasharray",
    "stroke-dashoffset",
    "stroke-linecap",
    "stroke-linejoin",
    "stroke-opacity",
    "stroke-width",
    "text-anchor",
    "text-decoration",
    "visibility",
];
const FUNCTIONS: [&str; 8] = ["hsl", "hsla", "matrix", "rgb", "rgba", "rotate", "scale", "translate"];

pub(super) fn is_property(name: &str) -> bool {
    COLOURS.contains(&name) || OTHERS.contains(&name)
}

fn is_name(c: char) -> bool {
    c.is_ascii_alphanumeric() || "-_".contains(c)
}

/// One of the drawing's ids, as it is in a page.
pub(super) fn own_id(id: &str) -> String {
    let rest: String = id.strip_prefix(ROOT_ID).unwrap_or(id).chars().filter(|&c| is_name(c)).collect();
    if id == ROOT_ID { ID.into() } else { format!("{ID}-{}", rest.trim_start_matches(['-', '_'])) }
}

/// The id in `url(#id)`.
pub(super) fn reference(value: &str) -> Option<&str> {
    value.trim().strip_prefix("url(")?.strip_suffix(')')?.trim_matches(['"', '\'']).strip_prefix('#')
}

fn is_plain(value: &str) -> bool {
    let is_known = |(at, _)| {
        FUNCTIONS.contains(&value[..at].trim_end().rsplit(|c| !is_name(c)).next().unwrap_or_default())
    };
    value.chars().all(|c| is_name(c) || c.is_ascii_whitespace() || "#%()+,.".contains(c))
        && value.matches('(').count() == value.matches(')').count()
        && value.match_indices('(').all(is_known)
}

/// A property's value in both schemes. `None` if it could do more than paint.
pub(super) fn value(name: &str, light: &str, dark: Option<&str>) -> Option<String> {
    if let Some(id) = reference(light) {
        return Some(format!("url(#{})", own_id(id)));
    }
    let is_colour = |value: &str| is_plain(value) && !matches!(value, "" | "none" | "inherit");
    match dark {
        Some(dark) if dark != light && COLOURS.contains(&name) && is_colour(light) && is_colour(dark) => {
            Some(format!("light-dark({light},{dark})"))
        }
        _ => is_plain(light).then(|| light.to_owned()),
    }
}

/// Each name with its value, and whether that is `!important`.
fn parts(block: &str) -> impl DoubleEndedIterator<Item = (&str, &str, bool)> {
    block.split(';').filter_map(|declaration| {
        let (name, value) = declaration.split_once(':')?;
        let plain = value.trim().strip_suffix("!important");
        Some((name.trim(), plain.unwrap_or(value).trim(), plain.is_some()))
    })
}

/// The inside of a rule or of a `style` attribute.
pub(super) fn declarations(light: &str, dark: &str) -> String {
    let mut kept = Vec::new();
    for (name, own, is_important) in
        parts(light).filter(|(name, own, _)| is_property(name) && !own.is_empty())
    {
        let other = parts(dark).rfind(|(other, ..)| *other == name).map(|(_, value, _)| value);
        let ending = if is_important { "!important" } else { "" };
        kept.extend(value(name, own, other).map(|value| format!("{name}:{value}{ending}")));
    }
    kept.join(";")
}

/// Each selector with its block. What stands in an at-rule gets one that no drawing has.
fn rules(sheet: &str) -> impl Iterator<Item = (&str, &str)> {
    let blocks =
        sheet.split('}').filter_map(|rule| rule.rsplit_once('{')).filter(|(before, _)| !before.contains('{'));
    blocks.flat_map(|(selectors, block)| selectors.split(',').map(move |selector| (selector.trim(), block)))
}

/// The selector as it is in a page, if it can match something in the drawing and nothing outside.
fn selector(typed: &str, classes: &BTreeSet<&str>) -> Option<String> {
    let inner = typed
        .strip_prefix('#')?
        .strip_prefix(ROOT_ID)
        .filter(|rest| rest.is_empty() || rest.starts_with(' '))?;
    let is_whole = |part: &str| {
        let part = part.strip_prefix("[id$=\"").and_then(|rest| rest.strip_suffix("\"]")).unwrap_or(part);
        part.chars().all(|c| is_name(c) || ".#>".contains(c))
    };
    let has_class = |rest: &str| classes.contains(rest.split(|c| !is_name(c)).next().unwrap_or_default());
    if !inner.split(' ').all(is_whole) || !inner.split('.').skip(1).all(has_class) {
        return None;
    }
    let mut runs = inner.split('#');
    let mut out = format!("#{ID}{}", runs.next()?);
    for run in runs {
        let (id, rest) = run.split_at(run.find(|c| !is_name(c)).unwrap_or(run.len()));
        out.extend(["#", &own_id(id), rest]);
    }
    Some(out)
}

/// The rules that a drawing with these `classes` needs.
pub(super) fn sheet(light: &str, dark: &str, classes: &BTreeSet<&str>) -> String {
    let mut in_dark = HashMap::<&str, String>::default();
    for (selector, block) in rules(dark) {
        in_dark.entry(selector).or_default().extend([block, ";"]);
    }
    let mut kept: Vec<(String, String)> = Vec::new();
    for (typed, block) in rules(light) {
        let Some(selector) = selector(typed, classes) else { continue };
        let block = declarations(block, in_dark.get(typed).map_or("", String::as_str));
        match kept.last_mut() {
            _ if block.is_empty() => {}
            Some((selectors, same)) if *same == block => selectors.extend([",", &selector]),
            _ => kept.push((selector, block)),
        }
    }
    kept.iter().map(|(selectors, block)| format!("{selectors}{{{block}}}")).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_paints_inside_the_drawing_stays() {
        let light = "#R .a,#R .unused,body,#R ~ p,#Rx{fill:#fff;position:fixed;stroke:url(//e.org/x);color:image(x)}\
            @media all{#R .a{fill:red}}#R .a{stroke:url(#R-b) !important}#R .a</style>{fill:red}";
        let sheet =
            sheet(&light.replace('R', ROOT_ID), &format!("#{ROOT_ID} .a{{fill:#000}}"), &["a"].into());
        assert_eq!(
            sheet.replace(ID, "X"),
            "#X .a{fill:light-dark(#fff,#000)}#X .a{stroke:url(#X-b)!important}"
        );
    }
}
