//! Other tools' wildcards, matched as they match them, and spelled as our globs where that is possible.

/// A pattern with more spellings than this has its outcome listed file by file.
const MOST_GLOBS: usize = 64;

#[derive(Clone, Debug)]
pub(super) enum Part {
    Char(char),
    /// One character but a slash, from these ranges or from outside them.
    Class {
        ranges: Vec<(char, char)>,
        is_negated: bool,
    },
    /// Any text without a slash.
    Star,
    /// Any text.
    Anything,
    /// No folder or several, each with its slash.
    Folders,
    OneOf(Vec<Vec<Part>>),
    /// Any number of times, or not at all.
    Repeated(Vec<Part>),
    /// Takes no text, and fails where this comes next.
    Unless(Vec<Part>),
    End,
}

impl Part {
    pub const ANY_CHAR: Self = Self::Class { ranges: Vec::new(), is_negated: true };

    /// From what stands between the brackets, after a sign of negation.
    pub fn class(mut inside: &[char], is_negated: bool) -> Self {
        let mut ranges = Vec::new();
        loop {
            let (range, rest) = match inside {
                [first, '-', last, rest @ ..] => ((*first, *last), rest),
                [only, rest @ ..] => ((*only, *only), rest),
                [] => return Self::Class { ranges, is_negated },
            };
            ranges.push(range);
            inside = rest;
        }
    }
}

#[derive(Clone, Debug)]
pub(in crate::import) struct Pattern(pub(super) Vec<Part>);

impl Pattern {
    /// As Python's `fnmatch` reads it: a star crosses folders, and nothing can be escaped.
    pub fn fnmatch(typed: &str) -> Self {
        let chars: Vec<char> = typed.chars().collect();
        let (mut parts, mut rest) = (Vec::new(), chars.as_slice());
        while let Some((&first, after)) = rest.split_first() {
            rest = after;
            let is_negated = after.first() == Some(&'!');
            let inside = &after[usize::from(is_negated)..];
            match first {
                '*' if matches!(parts.last(), Some(Part::Anything)) => {}
                '*' => parts.push(Part::Anything),
                '?' => parts.push(Part::OneOf(vec![vec![Part::ANY_CHAR], vec![Part::Char('/')]])),
                '[' if let Some(end) = closing_bracket(inside) => {
                    parts.push(Part::class(&inside[..end], is_negated));
                    rest = &inside[end + 1..];
                }
                _ => parts.push(Part::Char(first)),
            }
        }
        Self(parts)
    }

    pub fn matches(&self, path: &str) -> bool {
        let text: Vec<char> = path.chars().collect();
        ends(&self.0, &text, vec![0]).last() == Some(&text.len())
    }

    /// Globs that together match the same paths.
    pub fn globs(&self) -> Option<Vec<String>> {
        let mut globs = spell(&self.0, vec![String::new()])?;
        // These match no path, but would once their slashes are tidied.
        globs.retain(|glob| glob.split('/').all(|name| !matches!(name, "" | "." | "..")));
        Some(globs)
    }
}

/// A bracket that comes first is a member of the class.
pub(super) fn closing_bracket(inside: &[char]) -> Option<usize> {
    (1..inside.len()).find(|&index| inside[index] == ']')
}

/// Where a match can end that starts at one of `places`, in order. Following them all at once needs no backtracking.
fn ends(parts: &[Part], text: &[char], mut places: Vec<usize>) -> Vec<usize> {
    for part in parts {
        if places.is_empty() {
            break;
        }
        places = step(part, text, places);
        places.sort_unstable();
        places.dedup();
    }
    places
}

fn step(part: &Part, text: &[char], mut places: Vec<usize>) -> Vec<usize> {
    let past = |fits: &dyn Fn(char) -> bool| {
        places.iter().filter(|&&at| text.get(at).is_some_and(|&next| fits(next))).map(|at| at + 1).collect()
    };
    match part {
        Part::Char(wanted) => past(&|next| next == *wanted),
        Part::Class { ranges, is_negated } => past(&|next| {
            next != '/' && ranges.iter().any(|&(first, last)| (first..=last).contains(&next)) != *is_negated
        }),
        Part::Star => {
            let run = |at: usize| at..=at + text[at..].iter().take_while(|&&next| next != '/').count();
            places.into_iter().flat_map(run).collect()
        }
        Part::Anything => (places[0]..=text.len()).collect(),
        Part::Folders => {
            places.extend((places[0] + 1..=text.len()).filter(|&at| text[at - 1] == '/'));
            places
        }
        Part::OneOf(choices) => {
            choices.iter().flat_map(|choice| ends(choice, text, places.clone())).collect()
        }
        Part::Repeated(parts) => {
            let mut newest = places.clone();
            while !newest.is_empty() {
                newest = ends(parts, text, newest);
                newest.retain(|at| !places.contains(at));
                places.extend(&newest);
            }
            places
        }
        Part::Unless(parts) => {
            places.into_iter().filter(|&at| ends(parts, text, vec![at]).is_empty()).collect()
        }
        Part::End => places.into_iter().filter(|&at| at == text.len()).collect(),
    }
}

/// Continues each of `globs` with each spelling of `parts`.
fn spell(parts: &[Part], mut globs: Vec<String>) -> Option<Vec<String>> {
    for part in parts {
        let mut longer = Vec::new();
        for glob in globs {
            if let Part::OneOf(choices) = part {
                for choice in choices {
                    longer.extend(spell(choice, vec![glob.clone()])?);
                }
            } else {
                longer.extend(spellings(part, &glob)?.iter().map(|ending| format!("{glob}{ending}")));
            }
        }
        if longer.len() > MOST_GLOBS {
            return None;
        }
        globs = longer;
    }
    Some(globs)
}

fn spellings(part: &Part, before: &str) -> Option<Vec<String>> {
    let starts_name = before.is_empty() || before.ends_with('/');
    Some(match part {
        Part::Char('\\') => return None,
        Part::Char(plain) => vec![globset::escape(&plain.to_string())],
        Part::Class { ranges, .. } if ranges.is_empty() => vec!["?".into()],
        Part::Class { ranges, is_negated } => {
            let is_plain = |end: char| end.is_ascii_alphanumeric() || matches!(end, '_' | '.');
            let mut class = String::from(if *is_negated { "[!" } else { "[" });
            for &(first, last) in ranges {
                if !is_plain(first) || !is_plain(last) || first > last {
                    return None;
                }
                class += &if first == last { first.to_string() } else { format!("{first}-{last}") };
            }
            vec![class + "]"]
        }
        Part::Star if before.ends_with('*') => vec![String::new()],
        Part::Star => vec!["*".into()],
        Part::Anything if starts_name => vec!["**/*".into()],
        Part::Anything if !before.ends_with('*') => vec!["*".into(), "*/**/*".into()],
        Part::Folders if starts_name => vec!["**/".into()],
        _ => return None,
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_star_of_fnmatch_crosses_folders() {
        let pattern = Pattern::fnmatch("team/*.md");
        assert!(pattern.matches("team/a.md") && pattern.matches("team/2025/a.md"));
        assert!(!pattern.matches("old/team/a.md"));
        assert_eq!(pattern.globs().unwrap(), ["team/**/*.md"]);
        assert_eq!(Pattern::fnmatch("wip*.md").globs().unwrap(), ["wip*.md", "wip*/**/*.md"]);
    }

    #[test]
    fn fnmatch_has_classes_but_no_braces() {
        assert!(Pattern::fnmatch("v[!2-9].md").matches("v1.md"));
        assert!(Pattern::fnmatch("[]a].md").matches("].md"));
        assert!(Pattern::fnmatch("{a,b}[.md").matches("{a,b}[.md"));
        assert!(!Pattern::fnmatch("{a,b}.md").matches("a.md"));
    }
}
