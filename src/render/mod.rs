//! Components, elements and layouts: the only user of MiniJinja.
//!
//! An [`Engine`] holds what depends only on settings and templates, a [`World`] adds one state of
//! the content, and a job renders one page's body or layout in it, recording what it reads.

mod assets;
mod body;
mod catalog;
mod declaration;
mod document;
mod engine;
mod environment;
mod expressions;
mod failure;
mod functions;
mod job;
mod layout;
mod outline;
mod partial;
mod pictures;
mod props;
mod sass;
mod values;
mod world;
mod writer;

pub(crate) use assets::Need;
pub(crate) use body::Body;
pub(crate) use engine::Engine;
pub(crate) use job::Record;
pub(crate) use layout::Laid;
pub(crate) use outline::Passage;
pub(crate) use world::World;
#[cfg(feature = "cli")]
pub(crate) use {catalog::Implementation, declaration::Declaration};
