//! Reads the patterns of picomatch, which is under micromatch, fast-glob, globby and tinyglobby.

use super::pattern::{Part, Pattern, closing_bracket};

/// Matching costs more with each level of brackets.
const DEEPEST: usize = 4;

impl Pattern {
    /// `None` for the corners in which picomatch lets the syntax of regular expressions through.
    pub fn picomatch(typed: &str) -> Option<Self> {
        let typed = typed.trim_start_matches("./");
        let chars: Vec<char> = typed.chars().collect();
        Parser { chars: &chars, at: 0 }.sequence(&[], 0).map(Self)
    }
}

struct Parser<'a> {
    chars: &'a [char],
    at: usize,
}

impl<'a> Parser<'a> {
    fn rest(&self) -> &'a [char] {
        &self.chars[self.at..]
    }

    /// Reads up to the end, or to one of `stops`.
    fn sequence(&mut self, stops: &[char], depth: usize) -> Option<Vec<Part>> {
        let mut parts = Vec::new();
        while let Some(&first) = self.rest().first().filter(|next| !stops.contains(next)) {
            let before = self.chars[..self.at].last().copied();
            self.at += 1;
            match (first, self.rest()) {
                ('\\', [escaped, ..]) => {
                    parts.push(Part::Char(*escaped));
                    self.at += 1;
                }
                ('@' | '?' | '*' | '+' | '!', ['(', ..]) => {
                    self.at += 1;
                    parts.extend(self.group(first, depth)?);
                }
                ('(', _) => parts.extend(self.group('@', depth)?),
                ('?' | '+', _) if before == Some(')') => return None,
                ('+', _) if matches!(before, Some(']' | '}')) || depth > 0 => return None,
                ('|' | ')' | '"', _) => return None,
                ('*', _) => parts.push(self.stars(before, stops)),
                ('?', _) => parts.push(Part::ANY_CHAR),
                ('[', _) => parts.push(self.class()?),
                ('{', _) => parts.extend(self.braces(depth)?),
                _ => parts.push(Part::Char(first)),
            }
        }
        Some(parts)
    }

    /// Reads `a|b)` or `a,b}`.
    fn choices(&mut self, separator: char, closer: char, depth: usize) -> Option<Vec<Vec<Part>>> {
        if depth == DEEPEST {
            return None;
        }
        let mut choices = Vec::new();
        loop {
            choices.push(self.sequence(&[separator, closer], depth + 1)?);
            let stop = *self.rest().first()?;
            self.at += 1;
            if stop == closer {
                return Some(choices);
            }
        }
    }

    /// After the first star. Two cross folders if they are all that stands between slashes.
    fn stars(&mut self, before: Option<char>, stops: &[char]) -> Part {
        let starts_name = before.is_none_or(|before| matches!(before, '/' | '{' | ',' | '(' | '|'));
        let (part, length) = match self.rest() {
            ['*', '/', ..] if starts_name => (Part::Folders, 2),
            ['*', after @ ..] if starts_name && after.first().is_none_or(|next| stops.contains(next)) => {
                (Part::Anything, 1)
            }
            _ => (Part::Star, 0),
        };
        self.at += length;
        part
    }

    fn group(&mut self, sign: char, depth: usize) -> Option<Vec<Part>> {
        if self.rest().first() == Some(&'?') {
            return None;
        }
        let start = self.at;
        let mut choices = self.choices('|', ')', depth)?;
        let inside = &self.chars[start..self.at];
        if sign == '?' {
            choices.push(Vec::new());
        }
        let once = Part::OneOf(choices);
        Some(match sign {
            '*' => vec![Part::Repeated(vec![once])],
            '+' => vec![once.clone(), Part::Repeated(vec![once])],
            '!' if inside.contains(&'/') => return None,
            '!' => vec![Part::Unless([vec![once], self.after_negation(inside, depth)?].concat()), Part::Star],
            _ => vec![once],
        })
    }

    /// What has to follow too for `!(…)` to refuse a name. Mostly that is nothing, so `!(a).md` refuses `ab.md`.
    fn after_negation(&self, inside: &[char], depth: usize) -> Option<Vec<Part>> {
        match self.rest() {
            rest if rest.iter().all(|&next| next == ')') => Some(vec![Part::End]),
            ['.', extension @ ..]
                if inside.contains(&'*') && !extension.iter().any(|next| "./".contains(*next)) =>
            {
                Parser { chars: self.rest(), at: 0 }.sequence(&[], depth + 1)
            }
            _ => Some(Vec::new()),
        }
    }

    /// `[id]` is one of these letters, or else itself.
    fn class(&mut self) -> Option<Part> {
        let is_negated = matches!(self.rest().first(), Some('!' | '^'));
        let after = &self.rest()[usize::from(is_negated)..];
        let Some(end) = closing_bracket(after) else { return Some(Part::Char('[')) };
        let inside = &after[..end];
        if inside.iter().any(|member| matches!(member, '[' | '\\' | '/')) {
            return None;
        }
        let typed = &self.chars[self.at - 1..=self.at + usize::from(is_negated) + end];
        self.at += typed.len() - 1;
        let class = Part::class(inside, is_negated);
        if is_negated || inside.iter().any(|member| "-*+?.^${}(|)]".contains(*member)) {
            return Some(class);
        }
        Some(Part::OneOf(vec![vec![class], typed.iter().copied().map(Part::Char).collect()]))
    }

    fn braces(&mut self, depth: usize) -> Option<Vec<Part>> {
        if let [first, '.', '.', last, '}', ..] = *self.rest() {
            self.at += 5;
            return Some(vec![Part::class(&[first.min(last), '-', first.max(last)], false)]);
        }
        let start = self.at;
        match self.choices(',', '}', depth)?.as_slice() {
            // The libraries disagree on longer ranges.
            _ if self.chars[start..self.at].windows(2).any(|pair| pair == ['.', '.']) => None,
            [only] => Some([&[Part::Char('{')], only.as_slice(), &[Part::Char('}')]].concat()),
            choices => Some(vec![Part::OneOf(choices.to_vec())]),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn paths_match_as_in_picomatch() {
        for (typed, matching, other) in [
            ("**/@(plans|minutes).md", "a/minutes.md", "a/plan.md"),
            ("(staff|legal/old)/**", "legal/old/a/b.md", "legal/a.md"),
            ("*.md", "a.md", "a/b.md"),
            ("a**/b.md", "ax/b.md", "a/x/b.md"),
            ("{a,b/**}/c.md", "b/x/y/c.md", "a/x/c.md"),
            ("v{1..3}/*", "v2/a.md", "v4/a.md"),
            ("+([0-9]).md", "2025.md", "2025a.md"),
            ("a?(-old).md", "a.md", "a-old-old.md"),
            ("!(index).md", "other.md", "index2.md"),
            ("a/!(index.md)", "a/index.mdx", "a/index.md"),
            ("!(*.en).md", "a.enough.md", "a.en.md"),
            ("[id].md", "[id].md", "id.md"),
            ("**/[^_]*.md", "_a/b.md", "a/_b.md"),
            (r"\(old\)/*", "(old)/a.md", "old/a.md"),
        ] {
            let pattern = Pattern::picomatch(typed).unwrap();
            assert!(pattern.matches(matching), "{typed} {matching}");
            assert!(!pattern.matches(other), "{typed} {other}");
        }
    }

    #[test]
    fn regular_expressions_are_refused() {
        for typed in ["(a|b)+.md", "a|b", "[[:digit:]].md", "(?!a)*", "{01..12}/*", "(a", "(((((a)))))"] {
            assert!(Pattern::picomatch(typed).is_none(), "{typed}");
        }
    }
}
