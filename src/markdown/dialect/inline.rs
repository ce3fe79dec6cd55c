//! The constructs that stand in a line of text.

use super::block::{call, include};
use super::{mdbook, vitepress};
use crate::config::{Construct, Constructs};
use crate::language::capitalised;
use crate::tree::{Component, Kind, Math, Prop, Span};

/// An element that no tag can spell. It holds the text of a `^[note]`.
pub(super) const FOOTNOTE: &str = "#footnote";
/// Neither a name of an icon nor some keys are longer.
const LONGEST: usize = 80;

/// Signs around some text, and the element that it becomes.
pub(in crate::markdown) struct Pair {
    construct: Construct,
    pub opener: &'static str,
    pub closer: &'static str,
    pub element: &'static str,
}

const fn pair(
    construct: Construct,
    opener: &'static str,
    closer: &'static str,
    element: &'static str,
) -> Pair {
    Pair { construct, opener, closer, element }
}

const PAIRS: [Pair; 9] = [
    pair(Construct::Critic, "{++", "++}", "ins"),
    pair(Construct::Critic, "{--", "--}", "del"),
    pair(Construct::Critic, "{==", "==}", "mark"),
    pair(Construct::Critic, "{>>", "<<}", "small"),
    pair(Construct::InlineFootnotes, "^[", "]", FOOTNOTE),
    pair(Construct::Mark, "==", "==", "mark"),
    pair(Construct::Caret, "^^", "^^", "ins"),
    pair(Construct::Caret, "^", "^", "sup"),
    pair(Construct::Subscript, "~", "~", "sub"),
];

impl Pair {
    /// The pair that `rest` opens.
    pub fn at(constructs: Constructs, rest: &str) -> Option<&'static Self> {
        PAIRS.iter().find(|pair| constructs.has(pair.construct) && rest.starts_with(pair.opener))
    }

    /// Whether this can stand between its signs. Those that are one sign twice are common in other text.
    pub fn may_hold(&self, inside: &str) -> bool {
        let is_tight = !inside.starts_with(|c: char| c.is_whitespace() || self.opener.contains(c))
            && !inside.ends_with(char::is_whitespace);
        match self.opener {
            "^" | "~" => !inside.is_empty() && is_tight && !inside.contains([' ', '\n', '[', ']', '/']),
            "==" | "^^" => !inside.is_empty() && is_tight,
            _ => true,
        }
    }
}

/// Reads the finished node that `rest` starts with, and its length.
pub(in crate::markdown) fn leaf(constructs: Constructs, rest: &str, span: Span) -> Option<(Kind, usize)> {
    let has = |construct| constructs.has(construct);
    let in_text = |call: Component, length| Some((Component { is_block: false, ..call }.into(), length));
    let near = &rest[..rest.floor_char_boundary(LONGEST)];
    match rest.as_bytes() {
        [b'{', b'{', ..] if has(Construct::Helpers) => {
            let (target, length) = mdbook::helper(rest)?;
            in_text(include(&target, span), length)
        }
        [b'<', ..] if has(Construct::Vue) => {
            let (target, length) = vitepress::included(rest)?;
            in_text(include(&target, span), length)
        }
        [b':', ..] if has(Construct::Icons) => {
            let length = near[1..].find(':')? + 2;
            in_text(call("Icon", vec![Prop::literal("name", icon_name(&rest[..length])?, span)]), length)
        }
        [b'+', b'+', ..] if has(Construct::Keys) => {
            let (typed, _) = near[2..].split_once("++")?;
            in_text(call("Kbd", vec![Prop::literal("keys", keys(typed)?, span)]), typed.len() + 4)
        }
        _ => None,
    }
}

/// `:material-check:` as `material-check`.
pub(super) fn icon_name(typed: &str) -> Option<&str> {
    let name = typed.strip_prefix(':')?.strip_suffix(':')?;
    let is_of_set = ["material-", "octicons-", "fontawesome-", "simple-", "lucide-"]
        .iter()
        .any(|set| name.starts_with(set));
    (is_of_set && name.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-')).then_some(name)
}

/// `ctrl+arrow-up` as `Ctrl+Arrow Up`.
fn keys(typed: &str) -> Option<String> {
    let mut names = Vec::new();
    for key in typed.split('+') {
        if let Some(quoted) = key.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
            names.push(quoted.to_owned());
            continue;
        }
        if key.is_empty() || !key.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'-') {
            return None;
        }
        let words = key.split('-').filter(|word| !word.is_empty()).map(capitalised);
        names.push(words.collect::<Vec<_>>().join(" "));
    }
    Some(names.join("+"))
}

/// What ends the formula that `rest` opens, and whether it is displayed.
pub(in crate::markdown) fn formula_closer(rest: &str) -> Option<(&'static str, bool)> {
    match rest.as_bytes() {
        [b'\\', b'(', ..] => Some(("\\)", false)),
        [b'\\', b'[', ..] => Some(("\\]", true)),
        // Where markdown has no formulas of its own, authors escape the backslash.
        [b'\\', b'\\', b'(', ..] => Some(("\\\\)", false)),
        [b'\\', b'\\', b'[', ..] => Some(("\\\\]", true)),
        _ => None,
    }
}

pub(in crate::markdown) fn formula(tex: &str, closer: &str, is_displayed: bool) -> Kind {
    let tex = if closer.len() > 2 { tex.replace("\\\\", "\\") } else { tex.to_owned() };
    Math::node(tex.trim(), is_displayed, false)
}
