//! The one type that every stage uses to tell the author about a problem.

mod code;
mod display;
mod location;
mod message;
pub(crate) mod stored;
pub(crate) mod suggest;

pub use code::Code;
pub(crate) use location::{Location, SourceText, Stretch};
pub(crate) use message::settle;
pub use message::{Diagnostic, Severity};
