//! Diagnostics in the cache. A place is stored as a file's name and a range, without the file's text.
//!
//! The public types stay free of serde, which would otherwise be a promise.

use serde::de::Error;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::code::Code;
use super::location::Location;
use super::message::{Diagnostic, Severity};

const SEVERITIES: [Severity; 3] = [Severity::Error, Severity::Warning, Severity::Hint];

#[derive(Serialize, Deserialize)]
struct Stored {
    severity: String,
    code: String,
    message: String,
    location: Option<Location>,
    hint: Option<String>,
    trace: Vec<(String, Location)>,
}

pub(crate) fn serialize<S: Serializer>(diagnostics: &[Diagnostic], out: S) -> Result<S::Ok, S::Error> {
    out.collect_seq(diagnostics.iter().map(|found| Stored {
        severity: found.severity().name().into(),
        code: found.code().name().into(),
        message: found.message().into(),
        location: found.location().cloned(),
        hint: found.hint().map(Into::into),
        trace: found.trace().to_vec(),
    }))
}

pub(crate) fn deserialize<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Diagnostic>, D::Error> {
    let restore = |stored: Stored| {
        let severity = SEVERITIES.into_iter().find(|known| known.name() == stored.severity)?;
        let code = Code::ALL.iter().find(|known| known.name() == stored.code)?;
        let mut diagnostic = Diagnostic::new(severity, *code, stored.message).at(stored.location);
        if let Some(hint) = stored.hint {
            diagnostic = diagnostic.with_hint(hint);
        }
        for (label, place) in stored.trace {
            diagnostic = diagnostic.with_trace(label, place);
        }
        Some(diagnostic)
    };
    let all: Option<_> = Vec::<Stored>::deserialize(input)?.into_iter().map(restore).collect();
    all.ok_or_else(|| D::Error::custom("an unknown kind of diagnostic"))
}
