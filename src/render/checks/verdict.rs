//! How much an unknown name matters.

use crate::diagnostic::{Code, Diagnostic, Severity, suggest};

/// How sure it is that a name which is not known has no value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Certainty {
    /// All names are known, as the fields of `site` are.
    Never,
    /// It has none now, as a column that no row of some data has.
    NotNow,
    /// Any name is usual here, as in front matter.
    Unsure,
}

pub(super) struct Unknown<'a> {
    pub name: &'a str,
    pub known: Vec<&'a str>,
    pub certainty: Certainty,
    /// Whether the template allows that it is absent.
    pub is_tested: bool,
    /// Where a value of this very name is, such as `page.title` for `title`.
    pub elsewhere: Option<String>,
}

impl Unknown<'_> {
    /// The diagnostic, without a place, if there is to be one.
    pub fn judge(&self, message: String) -> Option<Diagnostic> {
        let known = || self.known.iter().copied();
        let slip = suggest::slip(self.name, known());
        let near = slip
            .map(str::to_owned)
            .or(self.elsewhere.clone())
            .or_else(|| suggest::nearest(self.name, known()).map(str::to_owned));
        let severity = match (self.certainty, self.is_tested) {
            (Certainty::Never, _) | (_, false) if slip.is_some() => Severity::Warning,
            _ if slip.is_some() => Severity::Hint,
            (Certainty::Unsure, _) | (_, true) => return None,
            _ if near.is_some() => Severity::Warning,
            (Certainty::Never, _) => Severity::Hint,
            (Certainty::NotNow, _) => return None,
        };
        let advice = "it prints as nothing; if it is optional, test it with `if` or give it a `default`";
        Some(Diagnostic::new(severity, Code::UnknownName, message).suggesting(near, advice))
    }
}
