//! The one way to build: sources and the previous build in, outputs and diagnostics out.
//!
//! 1. `inputs` reads the settings and files, and makes the model. What is unchanged is kept.
//! 2. `bodies` renders each page's content, and `pages` lays each out. A job is reused from the `memo`
//!    while all that it read is the same. `store` keeps the memo between processes.
//! 3. `emit` gives every file its place, and hands it to the sink.
//! 4. `link_check` holds each link against those places.
//!
//! A clean build is a build with nothing to reuse. Each group of files uses only those above it.

mod nearest;
mod output_paths;
mod outputs;
mod summary;

mod report;
mod request;
mod sink;
mod titles;

mod copies;
mod diagnostics;
mod inputs;
mod media;
mod memo;
mod needs;
mod page_output;
mod whole_site;

mod jobs;
mod store;

mod bodies;
#[cfg(feature = "cli")]
pub(crate) mod early;
mod emit;
mod link_check;
mod pages;

mod pipeline;

mod single;

pub(crate) use diagnostics::{of_inputs as input_diagnostics, settle};
#[cfg(feature = "cli")]
pub(crate) use outputs::Payload;
pub(crate) use pipeline::Pipeline;
pub(crate) use report::Build;
pub(crate) use request::Request;
pub(crate) use single::{Reading, Renderer};
pub(crate) use sink::Sink;
