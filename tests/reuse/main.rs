//! After any edit, an incremental build must equal a clean one, and must not render more than it has to.
#![cfg(feature = "cli")]

mod author;
#[path = "../it/files.rs"]
mod files;
mod material;
mod scratch;

mod counts;
mod property;
mod stored;

/// The program's own, since these tests run thousands of builds.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;
