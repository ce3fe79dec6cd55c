//! The tests that need more than a case file can say.

mod docs;
#[cfg(unix)]
mod faults;
mod feeds;
mod images;
mod library;
mod limits;
mod nesting;
#[cfg(unix)]
mod plugins;
mod sanitiser;
mod site;
mod stability;
