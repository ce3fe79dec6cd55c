//! A document as a tree of nodes with source spans, and the ways to write it out.

mod arena;
pub(crate) mod hast;
pub(crate) mod hast_names;
mod hast_tables;
mod hidden;
pub(crate) mod html;
pub(crate) mod markup;
pub(crate) mod names;
mod node;
pub(crate) mod plain;
mod public;
mod text;

pub(crate) use arena::TreeFile;
pub use arena::{NodeId, Tree};
pub(crate) use node::*;
pub use public::NodeRef;
pub(crate) use text::{dedent, without_quote_marks};
