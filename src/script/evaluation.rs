//! What goes into running a configuration, and what comes out.

use serde::Deserialize;
use serde_json::Value;

/// All that a configuration can see of the machine, by paths from the top of its repository.
pub(crate) trait Files: Send + Sync {
    fn text(&self, path: &str) -> Option<String>;

    /// The names in a folder, sorted.
    fn names_in(&self, folder: &str) -> Option<Vec<String>>;
}

#[derive(Debug, Deserialize)]
pub(crate) struct Evaluation {
    /// What a package would have given is `{"$package": NAME, "$arguments": [...]}`, and what has failed `{"$package": ""}`.
    /// A function is `{"$results": [...], "$source": TEXT}`.
    pub value: Value,
    pub variants: Vec<Variant>,
    pub mishaps: Vec<Mishap>,
}

/// Another value that a configuration can have.
#[derive(Debug, Deserialize)]
pub(crate) struct Variant {
    /// In words: the environment, or a package.
    pub cause: String,
    pub value: Value,
}

#[derive(Debug, Deserialize)]
pub(crate) struct Mishap {
    pub file: String,
    pub line: usize,
    pub message: String,
}
