//! The patterns of Ruby, Hugo and Zola. All have classes and backslashes, and differ in their stars and braces.

use std::mem::take;

use super::pattern::{Part, Pattern, closing_bracket};
use crate::limits;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Flavour {
    Ruby,
    Hugo,
    Globset,
}

impl Pattern {
    /// As `File.fnmatch?` reads it without flags: a star crosses folders, and braces are plain.
    pub fn ruby(typed: &str) -> Option<Self> {
        parse(typed, Flavour::Ruby)
    }

    /// One star stays within a name, and two cross folders wherever they stand.
    pub fn hugo(typed: &str) -> Option<Self> {
        parse(typed, Flavour::Hugo)
    }

    /// As the crate `globset` reads it by default: a star crosses folders.
    pub fn globset(typed: &str) -> Option<Self> {
        parse(typed, Flavour::Globset)
    }
}

/// `None` if a bracket or a brace is not closed.
fn parse(typed: &str, flavour: Flavour) -> Option<Pattern> {
    let chars: Vec<char> = typed.chars().collect();
    let (mut parts, mut rest) = (Vec::new(), chars.as_slice());
    // For each open brace, what stands before it and its choices so far.
    let mut open: Vec<(Vec<Part>, Vec<Vec<Part>>)> = Vec::new();
    while let Some((&first, after)) = rest.split_first() {
        rest = after;
        let starts_name = matches!(parts.last(), None | Some(Part::Char('/') | Part::Folders));
        match (first, after) {
            ('\\', [escaped, after @ ..]) => {
                parts.push(Part::Char(*escaped));
                rest = after;
            }
            ('*', ['*', '/', after @ ..]) if flavour == Flavour::Globset && starts_name => {
                parts.push(Part::Folders);
                rest = after;
            }
            ('*', _) if matches!(parts.last(), Some(Part::Anything)) => {}
            ('*', _) if flavour == Flavour::Hugo && after.first() != Some(&'*') => parts.push(Part::Star),
            ('*', _) => parts.push(Part::Anything),
            ('?', _) if flavour == Flavour::Hugo => parts.push(Part::ANY_CHAR),
            ('?', _) => parts.push(Part::OneOf(vec![vec![Part::ANY_CHAR], vec![Part::Char('/')]])),
            ('[', _) => {
                let is_negated =
                    matches!(after, ['!', ..]) || (matches!(after, ['^', ..]) && flavour != Flavour::Hugo);
                let inside = &after[usize::from(is_negated)..];
                let end = closing_bracket(inside)?;
                parts.push(Part::class(&inside[..end], is_negated));
                rest = &inside[end + 1..];
            }
            ('{', _) if open.len() >= limits::CALLS => return None,
            ('{', _) if flavour != Flavour::Ruby => open.push((take(&mut parts), Vec::new())),
            (',', _) if let Some((_, choices)) = open.last_mut() => choices.push(take(&mut parts)),
            ('}', _) if let Some((before, mut choices)) = open.pop() => {
                choices.push(std::mem::replace(&mut parts, before));
                parts.push(Part::OneOf(choices));
            }
            _ => parts.push(Part::Char(first)),
        }
    }
    open.is_empty().then_some(Pattern(parts))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rubys_star_crosses_folders_and_its_braces_are_plain() {
        assert!(Pattern::ruby("a/*.pdf").unwrap().matches("a/b/c.pdf"));
        assert!(!Pattern::ruby("**/a").unwrap().matches("a"));
        assert!(!Pattern::ruby("*.{a,b}").unwrap().matches("x.a"));
        assert!(Pattern::ruby(r"[^a]\*").unwrap().matches("b*"));
    }

    #[test]
    fn only_two_of_hugos_stars_cross_folders() {
        let matches = |typed, path| Pattern::hugo(typed).unwrap().matches(path);
        assert!(matches("/a/**.md", "/a/b/c.md") && !matches("/a/*.md", "/a/b/c.md"));
        assert!(matches("{/a,/{b,c}/**}", "/c/d") && !matches("/a/**", "/a"));
        assert!(matches("/a/**/b", "/a/c/b") && !matches("/a/**/b", "/a/b"));
    }

    #[test]
    fn what_is_not_closed_is_no_pattern() {
        assert!(Pattern::globset("{a,b").is_none() && Pattern::hugo("[a").is_none());
    }
}
