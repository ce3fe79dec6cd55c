//! What the preview tells the terminal.

use std::sync::Arc;
use std::time::Duration;

use crate::build::Build;
use crate::diagnostic::{Code, Diagnostic};

/// What the person who started the preview may want to know.
pub(crate) enum Notice<'a> {
    Listening {
        site: &'a str,
        editor: Option<&'a str>,
        is_public: bool,
    },
    /// `news` are the errors, and the warnings that the build before did not have.
    Built {
        build: &'a Build,
        news: &'a [Diagnostic],
        is_first: bool,
        elapsed: Duration,
    },
    Polling {
        reason: &'a str,
    },
}

pub(crate) type Reporter = Arc<dyn Fn(Notice) + Send + Sync>;

pub(super) fn cannot_start(error: impl std::fmt::Display) -> Diagnostic {
    Diagnostic::error(Code::Io, format!("cannot start the preview: {error}"))
        .with_hint("the system may be out of threads or open files")
}
