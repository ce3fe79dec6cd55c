//! The diagnostics for tags and nesting that more than one step reports.

use super::directive::ADMONITIONS;
use super::vocabulary::Vocabulary;
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::limits;

/// How the message of [`unknown_tag`] starts. A build finds them by this, to count them.
pub(crate) const NO_COMPONENT: &str = "there is no component";

/// The error for a component's tag that is never closed, without a place.
pub(super) fn left_open(name: &str) -> Diagnostic {
    Diagnostic::error(Code::TagSyntax, format!("this `<{name}>` is never closed"))
        .with_hint(format!("end its body with `</{name}>`, or write `<{name} />` if it has none"))
}

/// The warning for a tag that names no component, without a place.
pub(crate) fn unknown_tag(name: &str, vocabulary: &Vocabulary) -> Diagnostic {
    let admonitions = if name.starts_with(char::is_lowercase) { ADMONITIONS.as_slice() } else { &[] };
    let nearest = suggest::nearest(name, vocabulary.names().chain(admonitions.iter().copied()));
    Diagnostic::warning(Code::UnknownTag, format!("{NO_COMPONENT} `{name}`")).suggesting(
        nearest,
        format!("create `components/{name}.html`, or put the tag in backticks if it is code"),
    )
}

/// The error for nesting past the limit, without a place.
pub(super) fn too_deep() -> Diagnostic {
    Diagnostic::error(Code::Limit, format!("this is nested more than {} levels deep", limits::NESTING))
        .with_hint("close the tags above it, or flatten the lists and quotes")
}
