//! The time that a build is told to take for the present.

/// `SOURCE_DATE_EPOCH`, in seconds since 1970.
pub(crate) fn given() -> Option<i64> {
    std::env::var("SOURCE_DATE_EPOCH").ok()?.trim().parse().ok()
}
