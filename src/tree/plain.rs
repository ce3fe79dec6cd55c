//! The words in HTML that has been rendered already.

use super::markup::{Hidden, name_of, pieces};
use super::{html, names};

/// The words that a reader sees, on one line.
pub(crate) fn of_html(html: &str) -> String {
    of_html_without(html, &[])
}

/// The same without those in some elements.
pub(crate) fn of_html_without(html: &str, elements: &[&str]) -> String {
    let (mut plain, mut hidden) = (String::with_capacity(html.len()), Hidden::default());
    let mut rest = pieces(html).peekable();
    while let Some((text, tag)) = rest.next() {
        if !hidden.is_hiding() {
            plain.push_str(text);
            let name = name_of(tag);
            if name == "math"
                && !tag.starts_with("</")
                && !tag.ends_with("/>")
                && !tag.contains("aria-hidden=\"true\"")
            {
                let mut mathml = tag.to_owned();
                while let Some((text, tag)) = rest.next_if(|(_, tag)| name_of(tag) != "math") {
                    mathml.extend([text, tag]);
                }
                html::escape_text(&mut plain, &of_formula(&mathml));
            } else if names::is_block(name) || name == "br" {
                plain.push(' ');
            } else if tag == "<sup>" && rest.peek().is_some_and(|(above, _)| is_power(text, above)) {
                plain.push('^');
            }
        }
        hidden.pass(tag, elements);
    }
    let mut line = String::with_capacity(plain.len());
    for word in htmlize::unescape(plain).split_ascii_whitespace() {
        if !line.is_empty() {
            line.push(' ');
        }
        line.push_str(word);
    }
    line
}

/// Without a sign between them, two numbers would read as a third.
fn is_power(base: &str, above: &str) -> bool {
    base.ends_with(|c: char| c.is_ascii_digit())
        && above.starts_with(|c: char| c.is_ascii_digit() || "-−".contains(c))
}

/// A formula on one line, as `(a+b)/2` or `x^2`.
pub(crate) fn of_formula(mathml: &str) -> String {
    // Each open tag, with the texts of its children.
    let mut open: Vec<(&str, Vec<String>)> = vec![("", Vec::new())];
    for (text, tag) in pieces(mathml) {
        if !text.is_empty()
            && let Some((_, children)) = open.last_mut()
        {
            children.push(htmlize::unescape(text).into_owned());
        }
        if tag.starts_with("</") {
            let (opener, children) = open.pop().unwrap_or_default();
            if let Some((_, siblings)) = open.last_mut() {
                siblings.push(join(opener, &children));
            }
        } else if !tag.is_empty() && !tag.ends_with("/>") {
            open.push((tag, Vec::new()));
        }
    }
    let texts: Vec<_> = open.into_iter().flat_map(|(_, children)| children).collect();
    side_by_side(&texts).split_whitespace().collect::<Vec<_>>().join(" ")
}

fn join(tag: &str, children: &[String]) -> String {
    let grouped = |text: &String| {
        let is_whole = text.chars().count() == 1 || text.chars().all(|c| c.is_ascii_digit());
        if is_whole { text.clone() } else { format!("({})", text.trim()) }
    };
    let as_base = |text: &String| {
        let is_compound = text.chars().skip(1).any(|c| "+−/".contains(c)) && !text.ends_with([')', ']']);
        if is_compound { grouped(text) } else { text.trim_end().to_owned() }
    };
    match (name_of(tag), children) {
        ("annotation" | "mphantom", _) => String::new(),
        // The invisible sign after a function's name.
        ("mo", [sign]) if sign == "\u{2061}" => " ".into(),
        ("mo", [sign]) if sign.chars().count() == 1 && "=≠<>≤≥≈≡∈⊂⊆→".contains(sign.as_str()) =>
        {
            format!(" {sign} ")
        }
        ("mi", [name]) if name.chars().count() > 1 => format!(" {name}"),
        ("mspace", _) => " ".into(),
        // A binomial coefficient.
        ("mfrac", [above, below]) if tag.contains("linethickness=\"0px\"") => format!("{above}, {below}"),
        ("mfrac", [above, below]) => format!("{}/{}", grouped(above), grouped(below)),
        ("msqrt", _) => format!("√{}", grouped(&children.concat())),
        ("mroot", [base, index]) => format!("{}^(1/{})", grouped(base), grouped(index)),
        ("msup", [base, above]) => format!("{}^{}", as_base(base), grouped(above)),
        ("msub" | "munder", [base, below]) => format!("{}_{}", as_base(base), grouped(below)),
        ("msubsup" | "munderover", [base, below, above]) => {
            format!("{}_{}^{}", as_base(base), grouped(below), grouped(above))
        }
        ("mover", [base, sign]) if let Some(mark) = combining(sign) => format!("{}{mark}", grouped(base)),
        ("mtable" | "mtr", _) => children.join(" "),
        _ => side_by_side(children),
    }
}

/// An accent as the mark that stands above the letter before it.
fn combining(accent: &str) -> Option<char> {
    Some(match accent {
        "^" => '\u{302}',
        "~" => '\u{303}',
        "ˉ" | "‾" => '\u{304}',
        "˙" => '\u{307}',
        "¨" => '\u{308}',
        _ => return None,
    })
}

/// Keeps a factor apart from a fraction, and a number from the digits of a fraction, a script or a root.
fn side_by_side(texts: &[String]) -> String {
    let is_digit = |c: char| c.is_ascii_digit();
    let (mut line, mut last) = (String::new(), "");
    for text in texts {
        let joins_digits = last.ends_with(is_digit)
            && text.starts_with(is_digit)
            && (last.contains(['^', '_', '√']) || text.contains('/'));
        let joins_divisor = last.contains('/')
            && last.ends_with(char::is_alphanumeric)
            && text.starts_with(char::is_alphanumeric);
        if joins_digits || joins_divisor {
            line.push(' ');
        }
        line.push_str(text);
        last = text;
    }
    line
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plain_text_has_no_markup_and_nothing_hidden() {
        let html = "<p>A &amp; <b>b</b><span aria-hidden=\"true\"><span>x</span>y</span></p>\n<p>c</p><style>d</style>";
        assert_eq!(of_html(html), "A & b c");
    }

    #[test]
    fn numbers_keep_their_meaning() {
        let half = "<math><mfrac><mn>1</mn><mn>2</mn></mfrac><mo>&lt;</mo><mi>a</mi></math>";
        assert_eq!(of_html(&format!("2<sup>10</sup>, 1<sup>st</sup>, {half}.")), "2^10, 1st, 1/2 < a.");
    }
}
