//! Writes tokens as few spans as their classes allow. No span holds a line end.

use super::classes::Class;
use crate::tree::html;

pub(super) struct Spans {
    html: String,
    open: Class,
}

impl Spans {
    pub fn for_code(code: &str) -> Self {
        Self { html: String::with_capacity(code.len() * 3), open: Class::Plain }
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
        self.switch_to(Class::Plain);
        self.html.push_str(line_end);
    }

    pub fn finish(self) -> String {
        self.html
    }

    fn switch_to(&mut self, class: Class) {
        if self.open != Class::Plain {
            self.html.push_str("</span>");
        }
        if let Some(name) = class.name() {
            self.html.push_str("<span class=\"");
            self.html.push_str(name);
            self.html.push_str("\">");
        }
        self.open = class;
    }
}

/// The HTML of code whose every byte has a class.
pub(super) fn of_classes(code: &str, classes: &[Class]) -> String {
    let (mut spans, mut line_start) = (Spans::for_code(code), 0);
    for (line, line_end) in lines(code) {
        let mut done = 0;
        while done < line.len() {
            let rest = &classes[line_start + done..line_start + line.len()];
            let end = line.ceil_char_boundary(done + rest.iter().take_while(|&&it| it == rest[0]).count());
            spans.push(rest[0], &line[done..end]);
            done = end;
        }
        spans.end_line(line_end);
        line_start += line.len() + line_end.len();
    }
    spans.finish()
}

/// Each line's text, and its line end if it has one.
pub(super) fn lines(code: &str) -> impl Iterator<Item = (&str, &str)> {
    code.split_inclusive('\n').map(|line| line.split_at(line.strip_suffix('\n').unwrap_or(line).len()))
}
