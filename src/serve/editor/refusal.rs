//! How the editor says no to a request.

use serde_json::json;

use crate::serve::http::{self, Reply, Status, With};

/// Why a request was not carried out.
pub(super) struct Refusal {
    status: Status,
    /// For the editor's script, which offers a way out of some.
    kind: &'static str,
    message: String,
}

impl Refusal {
    pub fn new(status: Status, kind: &'static str, message: impl Into<String>) -> Self {
        Self { status, kind, message: message.into() }
    }

    pub fn reply(self) -> Reply {
        http::json(&json!({"kind": self.kind, "message": self.message})).with_status(self.status)
    }
}
