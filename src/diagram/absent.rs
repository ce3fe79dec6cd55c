//! Stands in for the renderer when the `diagrams` feature is off.

use super::outcome::Fault;

pub(super) fn both_schemes(_source: &str) -> Result<String, Fault> {
    let reason = "this program was compiled without the feature `diagrams`".into();
    Err(Fault { reason, line: 0, is_timed_out: false })
}
