//! Turns KaTeX's MathML into MathML Core, which is all that Chromium knows.

use crate::tree::markup::{name_of, pieces};

/// Each `mathvariant` with the code points of its `A`, its `0` and its `Α`; 0 where Unicode has none.
const ALPHABETS: [(&str, u32, u32, u32); 13] = [
    ("bold", 0x1d400, 0x1d7ce, 0x1d6a8),
    ("italic", 0x1d434, 0, 0x1d6e2),
    ("bold-italic", 0x1d468, 0x1d7ce, 0x1d71c),
    ("script", 0x1d49c, 0, 0),
    ("bold-script", 0x1d4d0, 0, 0),
    ("fraktur", 0x1d504, 0, 0),
    ("double-struck", 0x1d538, 0x1d7d8, 0),
    ("bold-fraktur", 0x1d56c, 0, 0),
    ("sans-serif", 0x1d5a0, 0x1d7e2, 0),
    ("bold-sans-serif", 0x1d5d4, 0x1d7ec, 0x1d756),
    ("sans-serif-italic", 0x1d608, 0x1d7e2, 0),
    ("sans-serif-bold-italic", 0x1d63c, 0x1d7ec, 0x1d790),
    ("monospace", 0x1d670, 0x1d7f6, 0),
];
/// The letters that Unicode had before it had those alphabets, which so have gaps.
const OLDER_LETTERS: [(&str, &str, &str); 4] = [
    ("italic", "h", "ℎ"),
    ("script", "BEFHILMRego", "ℬℰℱℋℐℒℳℛℯℊℴ"),
    ("fraktur", "CHIRZ", "ℭℌℑℜℨ"),
    ("double-struck", "CHNPQRZ", "ℂℍℕℙℚℝℤ"),
];

fn attribute<'a>(tag: &'a str, name: &str) -> Option<&'a str> {
    tag.split_once(&format!(" {name}=\""))?.1.split('"').next()
}

fn styled(letter: char, variant: &str) -> Option<char> {
    if let Some((_, plain, older)) = OLDER_LETTERS.iter().find(|(known, ..)| *known == variant)
        && let Some(index) = plain.find(letter)
    {
        return older.chars().nth(index);
    }
    let &(_, latin, digits, greek) = ALPHABETS.iter().find(|(known, ..)| *known == variant)?;
    let (start, first, offset) = match letter {
        'A'..='Z' => (latin, 'A', 0),
        'a'..='z' => (latin, 'a', 26),
        '0'..='9' => (digits, '0', 0),
        'Α'..='Ω' => (greek, 'Α', 0),
        'α'..='ω' => (greek, 'α', 26),
        _ => return None,
    };
    if start == 0 { None } else { char::from_u32(start + offset + letter as u32 - first as u32) }
}

fn enclosure_style(notation: &str) -> String {
    let line = |direction| {
        format!("linear-gradient({direction},transparent 48%,currentColor 48% 52%,transparent 52%)")
    };
    let (mut style, mut lines) = (String::new(), Vec::new());
    for word in notation.split(' ') {
        match word {
            "box" => style.push_str("border:1px solid;padding:.2em;"),
            "top" | "bottom" | "left" | "right" => style += &format!("border-{word}:1px solid;"),
            "actuarial" => style.push_str("border:solid;border-width:1px 1px 0 0;"),
            "phasorangle" => style.push_str("border:solid;border-width:0 0 1px 1px;"),
            "updiagonalstrike" => lines.push(line("to top left")),
            "downdiagonalstrike" => lines.push(line("to top right")),
            "horizontalstrike" => lines.push(line("to top")),
            _ => {}
        }
    }
    if lines.is_empty() { style } else { format!("{style}background:{}", lines.join(",")) }
}

/// Core has neither `mathvariant`, `menclose` nor `columnalign`. Letters and styles take their places.
pub(super) fn to_core(html: &str) -> String {
    let mut out = String::with_capacity(html.len());
    // For each open table, how its columns are aligned and how many cells its row has had.
    let (mut variant, mut tables) = (None, Vec::<(Vec<&str>, usize)>::new());
    for (text, tag) in pieces(html) {
        match variant.take() {
            Some(variant) => out += &with_variant(text, variant),
            None => out.push_str(text),
        }
        match (name_of(tag), tag.starts_with("</")) {
            ("mi" | "mn" | "mo" | "mtext", false) => {
                variant = attribute(tag, "mathvariant").filter(|variant| *variant != "normal");
                out += &variant
                    .map_or(tag.into(), |variant| tag.replace(&format!(" mathvariant=\"{variant}\""), ""));
            }
            ("menclose", false) => {
                out += &format!(
                    "<mrow style=\"{}\">",
                    enclosure_style(attribute(tag, "notation").unwrap_or("box"))
                );
            }
            ("menclose", true) => out.push_str("</mrow>"),
            ("mtd", false)
                if let Some(side) = next_alignment(&mut tables)
                    && tag == "<mtd>" =>
            {
                out += &format!("<mtd style=\"text-align:-webkit-{side}\">");
            }
            (name, is_end) => {
                match (name, is_end, tables.last_mut()) {
                    ("mtable", false, _) => {
                        tables.push((attribute(tag, "columnalign").unwrap_or("").split(' ').collect(), 0))
                    }
                    ("mtable", true, _) => drop(tables.pop()),
                    ("mtr", false, Some((_, cells))) => *cells = 0,
                    _ => {}
                }
                out.push_str(tag);
            }
        }
    }
    out
}

fn next_alignment<'a>(tables: &mut [(Vec<&'a str>, usize)]) -> Option<&'a str> {
    let (columns, cells) = tables.last_mut()?;
    *cells += 1;
    columns.get(*cells - 1).copied().filter(|side| matches!(*side, "left" | "right"))
}

fn with_variant(text: &str, variant: &str) -> String {
    let letters: String = htmlize::unescape(text).chars().map(|c| styled(c, variant).unwrap_or(c)).collect();
    crate::tree::html::escaped(&letters)
}

/// A page's HTML for a reader who lacks the stylesheet of formulas, and so would see each formula twice.
pub(crate) fn without_styled_copies(html: &str) -> String {
    if !html.contains("class=\"katex-html\"") {
        return html.to_owned();
    }
    let (mut out, mut depth) = (String::new(), 0usize);
    for (text, tag) in pieces(html) {
        if depth == 0 {
            out.push_str(text);
            depth = usize::from(tag.starts_with("<span") && tag.contains("class=\"katex-html\""));
            out.push_str(if depth == 0 { tag } else { "" });
        } else if name_of(tag) == "span" {
            depth = if tag.starts_with("</") { depth - 1 } else { depth + 1 };
        }
    }
    to_core(&out)
}
