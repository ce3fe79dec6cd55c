//! The quotes, list items and component bodies that a line stands in.

use std::ops::Range;

use compact_str::CompactString;

use super::line::Line;
use crate::markdown::marker::Target;

#[derive(Debug)]
pub(super) enum Container {
    Quote,
    /// A list item, footnote or definition, whose further lines are indented by `width`.
    Item {
        width: usize,
        is_empty: bool,
    },
    Body(Body),
}

/// Lines that the markdown parser sees dedented, and otherwise as if nothing held them.
#[derive(Debug)]
pub(super) struct Body {
    pub closer: Closer,
    pub opener: Range<usize>,
    /// The indentation of its first line, which every line loses.
    indent: Option<usize>,
    /// Whether it interrupted an HTML block, which goes on after it.
    pub resumes_html: bool,
}

#[derive(Debug)]
pub(super) enum Closer {
    /// A closing tag, once `nested` raw elements of the same name have been closed.
    Tag { name: CompactString, target: Target, nested: usize },
    /// A line of this sign, which the opener had so many of.
    Run(u8, usize),
    /// A line that is indented no further than the opener was.
    Outdent(usize),
    /// The same, for mere indentation in MDX, where it means nothing.
    SilentOutdent(usize),
}

impl Body {
    pub fn new(closer: Closer, opener: Range<usize>) -> Self {
        Self { closer, opener, indent: None, resumes_html: false }
    }

    pub fn of_indentation(indent: usize) -> Self {
        Self { indent: Some(indent), ..Self::new(Closer::SilentOutdent(3), 0..0) }
    }

    /// Passes the body's indentation and says how much there was, or `None` if the line is outside.
    pub fn enter(&mut self, line: &mut Line, is_held_open: bool) -> Option<usize> {
        let mut first_indent = line.indent();
        if let Closer::Outdent(base) | Closer::SilentOutdent(base) = self.closer {
            if first_indent <= base && !line.is_blank() && !is_held_open {
                return None;
            }
            first_indent = first_indent.min(base + 4);
        }
        if !line.is_blank() {
            self.indent.get_or_insert(first_indent);
        }
        Some(line.skip_indent(self.indent.unwrap_or(0)))
    }
}
