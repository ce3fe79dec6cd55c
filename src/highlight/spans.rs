//! Writes tokens as few spans as their classes allow. No span holds a line end.

use super::classes::Class;
use crate::tree::html;

pub(super) struct Spans {
    html: String,
    open: Class,
}

impl Spans {
    pub fn for_code(code: &str) -> Self {
        Self { html: String::with_capacity(code.len() * 3), open: "" }
    }

    pub fn push(&mut self, class: Class, text: &str) {
        // Spaces look the same in any colour, so they join the span before them.
        if class != self.open && !text.bytes().all(|byte| byte == b' ' || byte == b'\t') {
            self.switch_to(class);
        }
        html::escape_text(&mut self.html, text);
    }

    /// Ends a line that had `line_end` in the code.
    pub fn end_line(&mut self, line_end: &str) {
        self.switch_to("");
        self.html.push_str(line_end);
    }

    pub fn finish(self) -> String {
        self.html
    }

    fn switch_to(&mut self, class: Class) {
        if !self.open.is_empty() {
            self.html.push_str("</span>");
        }
        if !class.is_empty() {
            self.html.extend(["<span class=\"", class, "\">"]);
        }
        self.open = class;
    }
}

/// Each line's text, and its line end if it has one.
pub(super) fn lines(code: &str) -> impl Iterator<Item = (&str, &str)> {
    code.split_inclusive('\n').map(|line| line.split_at(line.strip_suffix('\n').unwrap_or(line).len()))
}
