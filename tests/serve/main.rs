//! `marquetry serve`, as a real process on loopback. What a person sees is tested in `tests/browser`.
#![cfg(feature = "cli")]

mod client;
mod creating;
mod editing;
mod editor_access;
#[path = "../it/files.rs"]
mod files;
mod lifetime;
mod privacy;
mod requests;
mod server;
mod watching;
