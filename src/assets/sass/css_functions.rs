//! Gets CSS that is newer than the compiler past it.
//!
//! The compiler evaluates the functions that it knows, and fails on their newer forms. It writes any other as it
//! stands, with Sass in its arguments evaluated. So such a call gets another name until it has been compiled.

const COVER: &str = "mq-css-";
/// A keyword in a calculation becomes the argument of this.
const KEYWORD: &str = "mq-css-keyword(";

const COLOURS: [&str; 5] = ["hsl", "hsla", "hwb", "rgb", "rgba"];
const ALSO_IN_SASS: [&str; 6] = ["abs", "grayscale", "invert", "opacity", "round", "saturate"];
const CALCULATIONS: [&str; 4] = ["calc", "clamp", "max", "min"];
/// The constants, and the channels of a relative colour.
const KEYWORDS: &str = "-infinity NaN e infinity none pi a alpha b c g h l r s w x y z";

fn is_in_name(c: char) -> bool {
    c.is_alphanumeric() || c == '-' || c == '_'
}

/// `is_defined` says whether the stylesheets have a function of their own by some name.
pub(super) fn covered(sass: &str, is_defined: &dyn Fn(&str) -> bool) -> String {
    let (mut out, mut rest) = (String::with_capacity(sass.len()), sass);
    // For each open parenthesis, whether it is in a calculation.
    let mut open: Vec<bool> = Vec::new();
    while let Some(first) = rest.chars().next() {
        let (token, after) = rest.split_at(token_length(rest, first));
        let is_name = is_in_name(first) && !out.ends_with(['$', '.', '#', '@', '%', '}']);
        let in_calculation = open.last() == Some(&true);
        if is_name && let Some(arguments) = after.strip_prefix('(') {
            let is_mixin = ["@include", "@mixin", "@function", "+"]
                .iter()
                .any(|sign| out.trim_end_matches(' ').ends_with(sign));
            if is_newer(token, arguments) && !is_mixin && !is_defined(token) {
                out.push_str(COVER);
            }
            open.push(CALCULATIONS.contains(&token));
            out.extend([token, "("]);
            rest = arguments;
            continue;
        }
        match first {
            '(' => open.push(in_calculation && !out.ends_with(is_in_name)),
            '{' if out.ends_with('#') => open.push(false),
            ')' | '}' => drop(open.pop()),
            _ => {}
        }
        if is_name
            && in_calculation
            && !after.starts_with('.')
            && KEYWORDS.split(' ').any(|known| known == token)
        {
            out.extend([KEYWORD, token, ")"]);
        } else {
            out.push_str(token);
        }
        rest = after;
    }
    out
}

/// A comment, a string, a name or one sign.
fn token_length(text: &str, first: char) -> usize {
    let through = |closer: &str, from: usize| {
        text[from..].find(closer).map_or(text.len(), |at| from + at + closer.len())
    };
    match first {
        '/' if text.starts_with("//") => through("\n", 2),
        '/' if text.starts_with("/*") => through("*/", 2),
        'u' if text.starts_with("url(") => through(")", 4),
        '"' | '\'' => text[1..].find([first, '\n']).map_or(text.len(), |at| at + 2),
        _ if is_in_name(first) => text.find(|c| !is_in_name(c)).unwrap_or(text.len()),
        _ => first.len_utf8(),
    }
}

/// Whether a call has a form that only CSS knows. `rest` is the text after its opening parenthesis.
fn is_newer(name: &str, rest: &str) -> bool {
    if !COLOURS.contains(&name) && !ALSO_IN_SASS.contains(&name) {
        return false;
    }
    let mut depth = 0usize;
    let mut outermost = String::new();
    for c in rest.chars().take(1000) {
        match c {
            ')' if depth == 0 => break,
            '(' => depth += 1,
            ')' => depth -= 1,
            _ if depth == 0 => outermost.push(c),
            _ => {}
        }
    }
    let mut words = outermost.split([' ', '\n', '/']).filter(|word| !word.is_empty());
    if COLOURS.contains(&name) {
        return words.any(|word| word == "from" || word == "none");
    }
    let is_css_value = ["var(", "env("].iter().any(|start| rest.trim_start().starts_with(start));
    if outermost.contains(',') { name == "round" } else { is_css_value }
}

pub(super) fn uncovered(css: &str) -> String {
    let mut parts = css.split(KEYWORD);
    let mut out = parts.next().unwrap_or_default().to_owned();
    out.extend(parts.map(|part| part.replacen(')', "", 1)));
    out.replace(COVER, "")
}
