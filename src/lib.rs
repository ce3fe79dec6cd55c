//! Marquetry turns markdown into HTML through template components.

mod cache;
mod config;
mod diagnostic;
mod hash;
mod highlight;
mod images;
mod limits;
mod markdown;
mod math;
mod site;
mod source;
mod tree;
mod url;
