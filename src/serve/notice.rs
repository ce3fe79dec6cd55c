//! What the preview tells the terminal.

use std::sync::Arc;
use std::time::Duration;

use crate::build::Build;
use crate::diagnostic::Diagnostic;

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
