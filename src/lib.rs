//! Marquetry turns markdown into HTML, and a folder of it into a site. Every markdown element and
//! every custom tag can be rendered by a template or by a Rust closure.
//!
//! ```
//! let page = marquetry::render("Hello, $e^{i\\pi}$ and `code`.")?;
//! assert!(page.html.starts_with("<p>Hello, <span class=\"katex\">"));
//! # Ok::<(), marquetry::Error>(())
//! ```
//!
//! [`Marquetry::builder`] takes settings, components and passes, for [`Marquetry::render`] and
//! [`Marquetry::build`]. Raw HTML and URLs are sanitised unless the settings say otherwise, so the
//! text may come from strangers.
//!
//! # Features
//!
//! - `cli` (default): the `marquetry` program with its preview server. It turns on `images`.
//! - `images`: resized copies of images when a site is built.

// Each group uses only the groups above it.
mod byte_table;
mod clock;
#[cfg(feature = "scripts")]
mod contained;
mod diagnostic;
mod hash;
mod language;
mod limits;
mod memory;
mod shared_list;
mod spare;
mod timeout;
mod url;

mod cache;
mod source;

mod script;

mod import;

mod config;
mod track;

mod tree;

mod extension;
mod markdown;

mod card;
mod diagram;
mod highlight;
mod images;
mod math;

mod site;

mod assets;
mod transform;

mod components;

mod render;

mod generate;

mod build;

mod output;

mod api;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod probe;

#[cfg(feature = "cli")]
mod serve;

#[cfg(feature = "cli")]
mod cli;

pub use api::{Builder, Built, Error, Marquetry, Rendered, escape, render};
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::main as run_command_line;
pub use diagnostic::{Code, Diagnostic, Severity};
pub use extension::{Call, Failure};
/// The values that props, filters and settings hold.
pub use serde_json::{Map, Value};
pub use tree::{NodeId, NodeRef, Tree};
