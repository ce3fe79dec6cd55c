//! The time that a build takes for the present.

use jiff::Timestamp;

use crate::diagnostic::{Code, Diagnostic};

const DAY_SECONDS: i64 = 24 * 60 * 60;

/// `SOURCE_DATE_EPOCH`, in seconds since 1970.
pub(crate) fn given() -> Option<i64> {
    std::env::var("SOURCE_DATE_EPOCH").ok()?.trim().parse().ok()
}

/// The error if that variable holds something else. To go on by the real clock could publish a page early.
pub(crate) fn fault() -> Option<Diagnostic> {
    let typed =
        std::env::var_os("SOURCE_DATE_EPOCH").filter(|typed| !typed.is_empty() && given().is_none())?;
    let message = format!("`SOURCE_DATE_EPOCH` is `{}`, which is no number of seconds", typed.display());
    Some(
        Diagnostic::error(Code::Usage, message)
            .with_hint("`git log -1 --format=%ct` gives that of the last commit"),
    )
}

/// The time that pages and scripts see. Unless one is given it is the start of the day in UTC, so that one day's
/// builds agree.
pub(crate) fn today() -> Timestamp {
    let now = Timestamp::now().as_second();
    let at = |seconds| Timestamp::from_second(seconds).ok();
    given().and_then(at).or(at(now - now.rem_euclid(DAY_SECONDS))).unwrap_or_default()
}
