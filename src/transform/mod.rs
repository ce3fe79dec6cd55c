//! Tree to tree: the named passes between parsing and rendering, one to a file.

mod abbreviations;
mod autolinks;
mod calls;
mod context;
mod diagrams;
mod emoji;
mod expand;
mod fences;
mod filter;
mod footnotes;
mod headings;
mod id_prefix;
mod imports;
mod includes;
mod links;
mod pipeline;
mod plugin_process;
mod plugins;
mod references;
mod regions;
mod rename;
mod request;
mod rewrite;
pub(crate) mod sanitize;
mod source_positions;
mod tag_filter;
mod typeset;
mod wikilinks;

pub(crate) use context::{Context, Destination, Findings, Included, Link, Mapping, Named, Surroundings};
pub(crate) use expand::expand;
pub(crate) use links::computed_address;
pub(crate) use pipeline::{parse, run, run_preset};
pub(crate) use plugin_process::Plugins;
pub(crate) use references::UNRESOLVED;
pub(crate) use source_positions::source_position;
pub(crate) use typeset::typeset;
