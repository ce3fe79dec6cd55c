//! Prepares a diagram's labels, so that every kind of diagram shows them alike.
//!
//! The renderer writes plain SVG text. Left to itself it drops `<id>` in one kind, and prints `<b>` or the inner
//! form of `#9829;` in another. So it gets no tags, and a stand-in for each character that it could misread.

/// The stand-ins for ASCII start here, among the characters for private use.
const STAND_INS: u32 = 0xf700;
/// The tags that only style their words.
const INLINE: [&str; 19] = [
    "a", "b", "big", "code", "del", "em", "font", "i", "ins", "kbd", "mark", "s", "small", "span", "strike",
    "strong", "tt", "u", "ul",
];
/// The tags whose end is the end of a line.
const BLOCKS: [&str; 11] = ["center", "div", "h1", "h2", "h3", "h4", "h5", "h6", "li", "ol", "p"];

/// The source for the renderer, or why its labels cannot be shown as text.
pub(super) fn prepared(source: &str, kind: &str) -> Result<String, String> {
    let is_single_line = ["gantt", "pie", "gitGraph"].iter().any(|known| kind.starts_with(known));
    let line_break = if is_single_line { " " } else { "<br>" };
    // There `<<interface>>` and `<<choice>>` are syntax.
    let has_stereotypes = kind.starts_with("classDiagram") || kind.starts_with("stateDiagram");
    let (mut out, mut rest) = (String::with_capacity(source.len()), source);
    while let Some(at) = rest.find(['<', '>', '#', '&', '%']) {
        out += &rest[..at];
        rest = &rest[at..];
        let (text, length) = if rest.starts_with("%%") {
            let comment = rest.lines().next().unwrap_or(rest);
            (comment.to_owned(), comment.len())
        } else if let Some((text, length)) = entity(rest, &out) {
            (text.chars().map(stand_in).collect(), length)
        } else if let Some((text, length)) = tag(rest, source, line_break)? {
            (text.to_owned(), length)
        } else if let Some(name) =
            rest.strip_prefix("<<").filter(|name| name.starts_with(char::is_alphabetic))
        {
            let opener = if has_stereotypes { '<' } else { stand_in('<') };
            ([opener; 2].iter().collect(), rest.len() - name.len())
        } else if rest.starts_with('<')
            && rest[1..].starts_with(|c: char| c.is_alphabetic() || "/!?_$".contains(c))
        {
            (stand_in('<').into(), 1)
        } else if rest.starts_with('>') && closes_placeholder(&out) {
            (stand_in('>').into(), 1)
        } else {
            (rest[..1].to_owned(), 1)
        };
        out += &text;
        rest = &rest[length..];
    }
    Ok(out + rest)
}

/// A drawing's text with the characters that its stand-ins stand for.
pub(super) fn restored(text: &str) -> String {
    let original =
        |c: char| u32::from(c).checked_sub(STAND_INS).filter(|&code| code < 0x80).and_then(char::from_u32);
    text.chars().map(|c| original(c).unwrap_or(c)).collect()
}

fn stand_in(c: char) -> char {
    if c.is_ascii_punctuation() { char::from_u32(STAND_INS + u32::from(c)).unwrap_or(c) } else { c }
}

/// Whether a `>` after this ends a `<name`, and is no part of an arrow or a shape.
fn closes_placeholder(before: &str) -> bool {
    let label = before.rsplit(['\n', '"', ']', '>']).next().unwrap_or_default();
    label.matches(stand_in('<')).count() > label.matches(stand_in('>')).count()
        && !label.ends_with(['-', '=', '|'])
}

/// The text and the length of the `#quot;`, `#9829;` or `&lt;` that `rest` starts with.
fn entity(rest: &str, before: &str) -> Option<(String, usize)> {
    let code = rest.strip_prefix("&#").or_else(|| rest.strip_prefix(['#', '&']))?;
    let name = &code[..code.find(|c: char| !c.is_ascii_alphanumeric())?];
    let is_colour =
        ["fill:", "stroke:", "color:"].iter().any(|property| before.trim_end().ends_with(property));
    if is_colour || !code[name.len()..].starts_with(';') {
        return None;
    }
    let is_number = rest.starts_with("&#") || name.bytes().all(|byte| byte.is_ascii_digit());
    let spelled = format!("&{}{name};", if is_number { "#" } else { "" });
    let text = htmlize::unescape(&spelled);
    // Of `&copyright;` HTML would read the start.
    let is_whole = text.chars().count() <= 2 && !text.contains(char::is_control);
    is_whole.then(|| (text.into_owned(), rest.len() - code.len() + name.len() + 1))
}

/// The `alt` of an image's tag.
fn alternative(tag: &str) -> Option<&str> {
    let value = tag.split_once(" alt=")?.1.strip_prefix(['"', '\''])?;
    value.split(['"', '\'']).next().filter(|text| !text.is_empty())
}

/// What takes the place of the HTML tag that `rest` starts with, and the tag's length.
///
/// One that is never closed, as in `GET /users/<code>`, is a placeholder.
fn tag<'a>(rest: &'a str, source: &str, line_break: &'a str) -> Result<Option<(&'a str, usize)>, String> {
    let Some(inside) = rest.strip_prefix('<').and_then(|rest| rest.split_inclusive(['>', '<', '\n']).next())
    else {
        return Ok(None);
    };
    let Some(inside) = inside.strip_suffix('>') else { return Ok(None) };
    let (is_closer, inside_tag) = (inside.starts_with('/'), inside.trim_start_matches('/'));
    let name = inside_tag.split([' ', '/']).next().unwrap_or_default().to_ascii_lowercase();
    let is_closed =
        || [name.clone(), name.to_ascii_uppercase()].iter().any(|it| source.contains(&format!("</{it}>")));
    let text = match name.as_str() {
        "br" | "hr" => line_break,
        "img" if inside.contains("src") => alternative(inside).unwrap_or("\u{a0}"),
        _ if !is_closed() => return Ok(None),
        "table" => return Err("a label holds a table".into()),
        "sup" | "sub" if is_closer => "",
        "sup" => "^",
        "sub" => "_",
        name if BLOCKS.contains(&name) && is_closer => line_break,
        name if BLOCKS.contains(&name) || INLINE.contains(&name) => "",
        _ => return Ok(None),
    };
    Ok(Some((text, inside.len() + 2)))
}
