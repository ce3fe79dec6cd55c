//! Diagnostics as text for people.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::location::Location;
use super::message::{Diagnostic, Severity};

/// Longer lines are not shown: they are generated text, and laying them out is slow.
const LONGEST_LINE: usize = 4000;

impl Diagnostic {
    /// The message, each place with its source line, and the hint.
    pub(crate) fn render(&self, colour: bool) -> String {
        let level = match self.severity() {
            Severity::Error => Level::ERROR,
            Severity::Warning => Level::WARNING,
            Severity::Hint => Level::HELP.with_name("hint"),
        };
        let title = level.primary_title(self.message()).id(self.code().name());
        let mut first = Group::with_title(title);
        if let Some(location) = self.location() {
            first = with_place(first, location);
        }
        if let Some(hint) = self.hint() {
            first = first.element(Level::HELP.with_name("hint").message(printable(hint)));
        }
        let notes = self.trace().iter().map(|(label, location)| {
            with_place(Group::with_title(Level::NOTE.secondary_title(printable(label))), location)
        });
        let groups: Vec<Group> = std::iter::once(first).chain(notes).collect();
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        renderer.render(&groups)
    }
}

/// Keeps control characters in an author's text from driving the terminal.
fn printable(text: &str) -> String {
    text.replace(|c: char| c.is_control() && c != '\n', "\u{fffd}")
}

fn with_place<'a>(group: Group<'a>, location: &'a Location) -> Group<'a> {
    let source = &location.source;
    let start = location.start();
    let line = source.line_range(start.line);
    let path = printable(location.file());
    if source.text.is_empty() {
        return group.element(Origin::path(path));
    }
    if line.is_empty() || line.len() > LONGEST_LINE {
        return group.element(Origin::path(path).line(start.line).char_column(start.column));
    }
    let marked = location.range.start - line.start..location.range.end.min(line.end) - line.start;
    let snippet = Snippet::source(&source.text[line]).path(path).line_start(start.line);
    group.element(snippet.annotation(AnnotationKind::Primary.span(marked)))
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl std::error::Error for Diagnostic {}
