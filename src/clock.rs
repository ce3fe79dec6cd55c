//! The time that a build takes for the present.

use jiff::Timestamp;

const DAY_SECONDS: i64 = 24 * 60 * 60;

/// `SOURCE_DATE_EPOCH`, in seconds since 1970.
pub(crate) fn given() -> Option<i64> {
    std::env::var("SOURCE_DATE_EPOCH").ok()?.trim().parse().ok()
}

/// The time that pages and scripts see. Unless one is given it is the start of the day in UTC, so that one day's
/// builds agree.
pub(crate) fn today() -> Timestamp {
    let now = Timestamp::now().as_second();
    let at = |seconds| Timestamp::from_second(seconds).ok();
    given().and_then(at).or(at(now - now.rem_euclid(DAY_SECONDS))).unwrap_or_default()
}
