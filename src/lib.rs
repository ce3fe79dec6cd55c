//! Marquetry turns markdown into HTML through template components.

mod cache;
mod config;
mod diagnostic;
mod extension;
mod hash;
mod highlight;
mod images;
mod limits;
mod markdown;
mod math;
mod reads;
mod render;
mod site;
mod source;
mod transform;
mod tree;
mod url;
