//! The time that a build is told to take for the present.

/// What a script's clock shows if no time is given: the start of 2000.
pub(crate) const DEFAULT: i64 = 946_684_800;

/// `SOURCE_DATE_EPOCH`, in seconds since 1970.
pub(crate) fn given() -> Option<i64> {
    std::env::var("SOURCE_DATE_EPOCH").ok()?.trim().parse().ok()
}
