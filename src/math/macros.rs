//! Bounds how far the macros that a formula defines can make it grow.
//!
//! A macro that repeats its argument multiplies the formula at each expansion, which KaTeX does not count. So
//! such a macro is made to weigh its arguments first. Where TeX could get around that, a formula gets only as
//! many expansions as keep it under a few million tokens.

use std::borrow::Cow;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use katex::ParseError;
use katex::macros::{MacroDefinition, MacroExpansionResult};
use katex::types::ParseErrorKind;

use super::guard::tokens;

/// KaTeX's own default.
const MOST_EXPANSIONS: usize = 1000;
const MOST_TOKENS: usize = 2 << 20;
/// How often a macro that is weighed may repeat an argument, and how much all arguments may weigh.
const MOST_REPEATS: usize = 32;
const MOST_WEIGHT: usize = 16 << 10;

pub(super) const WEIGH: &str = "\\mq@weigh";
const DEFINERS: [&str; 5] = ["\\def", "\\gdef", "\\newcommand", "\\providecommand", "\\renewcommand"];
const TRICKS: [&str; 7] = ["\\edef", "\\xdef", "\\let", "\\futurelet", "\\expandafter", "\\noexpand", "\\mq"];

pub(super) fn defines(tex: &str) -> bool {
    ["def", "let", "command"].iter().any(|word| tex.contains(word))
}

pub(super) fn defines_for_page(tex: &str) -> bool {
    defines(tex) && tokens(tex).any(|token| matches!(token, "\\gdef" | "\\xdef" | "\\global"))
}

/// What the formulas so far allow the next one.
#[derive(Clone, Copy)]
pub(super) struct Bound {
    pub expansions: usize,
    /// How often a macro repeats an argument at most.
    repeats: usize,
}

impl Bound {
    /// The bound for a formula, and the TeX to give to KaTeX. `page` holds once the page has macros.
    pub fn of(tex: &str, page: Option<Self>) -> (Self, Cow<'_, str>) {
        let mut bound = page.unwrap_or(Self { expansions: MOST_EXPANSIONS, repeats: 1 });
        if page.is_none() && !defines(tex) {
            return (bound, tex.into());
        }
        let room = MOST_TOKENS / tex.len().max(1);
        if defines(tex) {
            bound.expansions = bound.expansions.min(room);
        }
        let definitions = tex.split("def").flat_map(|part| part.split("command"));
        bound.repeats = definitions.map(repeats).fold(bound.repeats, usize::max);
        if bound.repeats == 1 {
            return (bound, tex.into());
        }
        if bound.repeats <= MOST_REPEATS
            && let Some(weighed) = weighed(tex)
        {
            return (bound, weighed.into());
        }
        bound.expansions = bound.expansions.min(room.ilog(bound.repeats) as usize);
        (bound, tex.into())
    }
}

fn repeats(definition: &str) -> usize {
    let body = definition.split_once('{').map_or("", |(_, body)| body).as_bytes();
    let uses = |digit| body.windows(2).filter(|pair| *pair == [b'#', digit]).count();
    (b'1'..=b'9').map(uses).max().unwrap_or(0)
}

/// The formula with each macro weighing its arguments. `None` unless its definitions are plain and come first.
fn weighed(tex: &str) -> Option<String> {
    let (mut out, mut rest) = (String::new(), tex);
    while let Some((header, body)) = leading_definition(rest) {
        out.push_str(header);
        for parameter in (1..=9).map(|digit| format!("#{digit}")).filter(|parameter| body.contains(parameter))
        {
            out += &format!("{WEIGH}{{{parameter}}}");
        }
        out.push_str(body);
        rest = &rest[header.len() + body.len()..];
    }
    is_plain(rest).then(|| out + rest)
}

fn is_plain(tex: &str) -> bool {
    !tex.contains("##") && !tokens(tex).any(|token| DEFINERS.contains(&token) || TRICKS.contains(&token))
}

/// A definition up to and with the brace that opens its body, and the body with the brace that closes it.
fn leading_definition(tex: &str) -> Option<(&str, &str)> {
    let definer = tokens(tex.trim_start()).next().filter(|token| DEFINERS.contains(token))?;
    let rest = tex.trim_start()[definer.len()..].trim_start();
    let rest = rest.strip_prefix('{').unwrap_or(rest);
    let name = tokens(rest).next().filter(|name| name.starts_with('\\') && is_plain(name))?;
    let rest = rest[name.len()..].trim_start_matches(|c: char| c.is_ascii_digit() || "}[]# ".contains(c));
    let body = rest.strip_prefix('{')?;
    let (mut depth, mut length) = (1usize, 0);
    // A comment could hide a brace.
    for token in tokens(body).take_while(|token| *token != "%") {
        length += token.len();
        depth = depth + usize::from(token == "{") - usize::from(token == "}");
        if depth == 0 {
            return is_plain(&body[..length]).then(|| (&tex[..tex.len() - body.len()], &body[..length]));
        }
    }
    None
}

/// The HTML without what [`weighed`] added to the TeX that KaTeX repeats in it.
pub(super) fn unweighed(html: String) -> String {
    if !html.contains(WEIGH) {
        return html;
    }
    (1..=9).fold(html, |html, digit| html.replace(&format!("{WEIGH}{{#{digit}}}"), ""))
}

/// The macro that takes an argument, adds its tokens to `weight`, and gives nothing.
pub(super) fn scales(weight: Arc<AtomicUsize>) -> MacroDefinition {
    MacroDefinition::Function(Arc::new(move |context| {
        let more: usize = context.consume_args(1)?.iter().map(Vec::len).sum();
        if weight.fetch_add(more, Relaxed) + more > MOST_WEIGHT {
            return Err(ParseError::new(ParseErrorKind::MacroTooManyExpansions));
        }
        Ok(MacroExpansionResult::Empty)
    }))
}
