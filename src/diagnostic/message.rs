//! A problem, its place and its advice.

use super::code::Code;
use super::location::Location;

/// How much a [`Diagnostic`] matters.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The work failed.
    Error,
    /// The work went on, but the result may not be what the author meant.
    Warning,
    /// Advice that never fails a build, not even a strict one.
    Hint,
}

impl Severity {
    /// The lower-case name, as printed.
    pub fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Hint => "hint",
        }
    }
}

/// A problem, where it is, and what to do about it.
///
/// Its `Display` form shows the source line with a caret.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    severity: Severity,
    code: Code,
    message: String,
    location: Option<Location>,
    hint: Option<String>,
    /// Further places with their labels: the chain of callers, or the other half of a conflict.
    trace: Vec<(String, Location)>,
}

impl Diagnostic {
    pub(crate) fn new(severity: Severity, code: Code, message: impl Into<String>) -> Self {
        let message = message.into();
        Self(Box::new(Details { severity, code, message, location: None, hint: None, trace: Vec::new() }))
    }

    pub(crate) fn error(code: Code, message: impl Into<String>) -> Self {
        Self::new(Severity::Error, code, message)
    }

    pub(crate) fn warning(code: Code, message: impl Into<String>) -> Self {
        Self::new(Severity::Warning, code, message)
    }

    /// Advice on something that works as documented.
    pub(crate) fn advice(code: Code, message: impl Into<String>) -> Self {
        Self::new(Severity::Hint, code, message)
    }

    pub(crate) fn at(mut self, location: impl Into<Option<Location>>) -> Self {
        self.0.location = location.into();
        self
    }

    /// Gives a place to a diagnostic that has none yet.
    pub(crate) fn or_at(mut self, location: impl Into<Option<Location>>) -> Self {
        self.0.location = self.0.location.take().or(location.into());
        self
    }

    pub(crate) fn with_hint(mut self, hint: impl Into<String>) -> Self {
        self.0.hint = Some(hint.into());
        self
    }

    /// Hints at the name that was probably meant, or else gives the general advice.
    pub(crate) fn suggesting(
        self,
        nearest: Option<impl std::fmt::Display>,
        advice: impl Into<String>,
    ) -> Self {
        match nearest {
            Some(name) => self.with_hint(format!("did you mean `{name}`?")),
            None => self.with_hint(advice),
        }
    }

    /// Names a further place, if there is one.
    pub(crate) fn with_trace(
        mut self,
        label: impl Into<String>,
        location: impl Into<Option<Location>>,
    ) -> Self {
        if let Some(location) = location.into() {
            self.0.trace.push((label.into(), location));
        }
        self
    }

    pub(crate) fn with_severity(mut self, severity: Severity) -> Self {
        self.0.severity = severity;
        self
    }

    pub(crate) fn is_error(&self) -> bool {
        self.0.severity == Severity::Error
    }

    pub(crate) fn location(&self) -> Option<&Location> {
        self.0.location.as_ref()
    }

    pub(crate) fn trace(&self) -> &[(String, Location)] {
        &self.0.trace
    }

    /// Every place that it names.
    pub(crate) fn places_mut(&mut self) -> impl Iterator<Item = &mut Location> {
        self.0.location.iter_mut().chain(self.0.trace.iter_mut().map(|(_, place)| place))
    }

    /// Whether this is an error, a warning or a hint.
    pub fn severity(&self) -> Severity {
        self.0.severity
    }

    /// The kind of problem.
    pub fn code(&self) -> Code {
        self.0.code
    }

    /// What is wrong, in one sentence.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// What to do about it.
    pub fn hint(&self) -> Option<&str> {
        self.0.hint.as_deref()
    }

    /// The file's path from the site's folder, with `/` as the separator.
    pub fn file(&self) -> Option<&str> {
        self.location().map(Location::file)
    }

    /// The line, counted from 1.
    pub fn line(&self) -> Option<usize> {
        self.location().map(|location| location.start().line)
    }

    /// The column in characters, counted from 1.
    pub fn column(&self) -> Option<usize> {
        self.location().map(|location| location.start().column)
    }

    /// Its line in a file, or else the line there that led to it.
    #[cfg(feature = "cli")]
    pub(crate) fn line_in(&self, file: &str) -> Option<usize> {
        let mut places = self.location().into_iter().chain(self.0.trace.iter().map(|(_, place)| place));
        places.find(|place| place.file() == file).map(|place| place.start().line)
    }

    /// The form that `check --format json` prints.
    #[cfg(feature = "cli")]
    pub(crate) fn to_json(&self) -> serde_json::Value {
        serde_json::json!({
            "severity": self.severity().name(),
            "code": self.code().name(),
            "message": self.message(),
            "file": self.file(),
            "line": self.line(),
            "column": self.column(),
            "hint": self.hint(),
        })
    }
}

/// How many callers are listed for one fault in a template, which may fail on every page.
const CALLERS_SHOWN: usize = 5;

/// Sorts by place, drops repeats, and under `strict` turns warnings into errors.
pub(crate) fn settle(diagnostics: &mut Vec<Diagnostic>, strict: bool) {
    diagnostics.sort_by(|Diagnostic(a), Diagnostic(b)| {
        (&a.location, a.code, &a.message, &a.trace).cmp(&(&b.location, b.code, &b.message, &b.trace))
    });
    diagnostics.dedup();
    let mut callers = 1;
    diagnostics.dedup_by(|Diagnostic(next), Diagnostic(kept)| {
        if (&next.location, &next.message) != (&kept.location, &kept.message) {
            callers = 1;
            return false;
        }
        if kept.trace.is_empty() {
            std::mem::swap(next, kept);
            return true;
        }
        callers += 1;
        // A further page adds nothing, where a further line in one does.
        callers > CALLERS_SHOWN || next.trace.last().is_some_and(|(_, place)| place.range.is_empty())
    });
    for Diagnostic(details) in diagnostics {
        if strict && details.severity == Severity::Warning {
            details.severity = Severity::Error;
        }
    }
}
