//! What drawing a diagram gives: SVG with a stand-in for its id, or a fault.

/// Stands in a drawing for the id that each use of it must give.
pub(crate) const ID: char = '\u{fdd2}';

/// Why a diagram is not drawn.
pub(crate) struct Fault {
    pub reason: String,
    /// In its source, counted from 0.
    pub line: usize,
    /// Another run may succeed.
    pub is_timed_out: bool,
}
