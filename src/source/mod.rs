//! Reads the site's files: the only module that reads sources from disk.

pub(crate) mod csv;
pub(crate) mod data;
pub(crate) mod decode;
pub(crate) mod front_matter;
pub(crate) mod path;
mod places;
mod root;
mod snapshot;
pub(crate) mod theme;
mod walk;
mod yaml;

pub(crate) use root::{ReadError, Root, Stamp};
pub(crate) use snapshot::{Changes, File, Plan, Snapshot, Text};
