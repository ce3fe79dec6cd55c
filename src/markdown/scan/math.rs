//! Takes formulas out before the markdown parser can read their `*`, `|` and `=` as its own.

use super::line::{Fence, Line};
use super::scanner::{Next, Scanner};
use crate::markdown::marker::Marker;
use crate::tree::{Math, dedent};

/// How many dollars may stand inside braces in one formula, as in `\text{if $x$}`.
const NESTED_DOLLARS: usize = 8;

impl Scanner<'_> {
    /// Handles a line that starts with `$$`, if the formula also ends a line.
    pub(super) fn block_math(&mut self, line: &Line) -> Option<Next> {
        if !self.syntax.settings.math {
            return None;
        }
        let opening = line.content().strip_prefix("$$")?.trim_ascii();
        let start = line.content_start();
        let may_hold_blank_lines = opening.is_empty() || opening.starts_with("\\begin");
        let close = self
            .closing_dollars(start + 2, may_hold_blank_lines)
            .filter(|&close| self.ends_line(close + 2))?;
        let formula = Math::node(dedent(&self.text[start + 2..close], self.quotes()), true, true);
        self.block_marker(line, start..close + 2, Marker::Leaf(formula));
        Some(Next::Rest(close + 2))
    }

    fn closing_dollars(&self, from: usize, may_hold_blank_lines: bool) -> Option<usize> {
        let mut close = self.find("$$", from..self.text.len())?;
        if self.text[..close].ends_with('\\') && self.text[close + 2..].starts_with('$') {
            close += 1;
        }
        let inside = &self.text[from..close];
        let further_lines =
            inside.split_inclusive('\n').skip(1).map(|line| line.trim_start_matches([' ', '\t', '>']));
        let mut breaks = further_lines
            .filter(|line| Fence::opened_by(line).is_some() || (*line == "\n" && !may_hold_blank_lines));
        (breaks.next().is_none() && !inside.trim_ascii().is_empty()).then_some(close)
    }

    /// Handles the dollar at `at`, and returns where to go on.
    pub(super) fn inline_math(&mut self, at: usize) -> usize {
        let found = if self.text[at..].starts_with("$$") {
            let Some(close) =
                self.closing_dollars(at + 2, false).filter(|&close| !self.text[at..close].contains('`'))
            else {
                return at + 2;
            };
            Some((at + 2..close, close + 2, true))
        } else if self.text[at..].starts_with("$`") {
            // GitHub's way to shield a formula from markdown.
            let limit = self.paragraph_end(at);
            self.find("`", at + 2..limit)
                .filter(|&close| self.text[close..].starts_with("`$"))
                .map(|close| (at + 2..close, close + 2, false))
        } else {
            self.closing_dollar(at + 1).map(|close| (at + 1..close, close + 1, false))
        };
        let Some((tex, end, display)) = found else { return at + 1 };
        let tex = &self.text[tex];
        let tex = if tex.contains('\n') { dedent(tex, self.quotes()) } else { tex.to_owned() };
        self.out.inline_marker(at..end, Marker::Leaf(Math::node(tex, display, false)));
        end
    }

    /// The next dollar outside braces, if it can end a formula that starts at `from`.
    fn closing_dollar(&mut self, from: usize) -> Option<usize> {
        let limit = self.paragraph_end(from);
        let bytes = &self.text.as_bytes()[..limit];
        if bytes.get(from)?.is_ascii_whitespace() {
            return None;
        }
        let (mut at, mut depth, mut nested) = (from, 0usize, 0);
        loop {
            match *bytes.get(at)? {
                b'\\' => at += 1,
                b'{' => depth += 1,
                b'}' => depth = depth.saturating_sub(1),
                b'$' if depth == 0 => break,
                b'$' if nested < NESTED_DOLLARS && self.text[from..at].contains('\\') => nested += 1,
                b'$' => break,
                // A code span binds more tightly than a formula.
                b'`' => return None,
                _ => {}
            }
            at += 1;
        }
        let is_price = bytes.get(at + 1).is_some_and(u8::is_ascii_digit);
        (!bytes[at - 1].is_ascii_whitespace() && !is_price).then_some(at)
    }
}
