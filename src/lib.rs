//! Marquetry turns markdown into HTML through template components.

mod config;
mod diagnostic;
mod hash;
mod limits;
mod markdown;
mod source;
mod tree;
mod url;
