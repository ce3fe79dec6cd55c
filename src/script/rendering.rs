//! What the engine is asked, and how it fails.

use super::bundle::Place;

/// One call of a component.
pub(crate) struct Rendering {
    /// The chunk of its entry.
    pub chunk: String,
    pub export: String,
    /// A JSON object.
    pub props: String,
    /// The props that are HTML, as `render.js` takes them. Each is rendered as an empty `mq-slot` with its index.
    pub slots: String,
    /// Keeps the ids of `useId` apart from those of other calls.
    pub id_prefix: String,
    pub is_hydrated: bool,
}

#[derive(Debug)]
pub(crate) struct Thrown {
    pub cause: Cause,
    pub message: String,
    /// The calls under way, from the innermost.
    pub stack: Vec<Place>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Error,
    OutOfSteps,
    OutOfMemory,
    /// CPU time decided, so another run may end otherwise.
    OutOfTime,
}

impl Thrown {
    pub(super) fn error(message: impl ToString) -> Self {
        Self { cause: Cause::Error, message: message.to_string(), stack: Vec::new() }
    }
}
