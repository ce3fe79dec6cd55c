//! The tests that need more than a case file can say.

mod clock;
mod commonmark;
mod copies;
mod docs;
#[cfg(unix)]
mod faults;
mod feeds;
mod files;
mod history;
#[expect(dead_code, reason = "the cases use the rest")]
#[path = "../cases/html.rs"]
mod html;
mod images;
mod library;
mod limits;
mod nesting;
#[cfg(unix)]
mod plugins;
mod sanitiser;
#[cfg(unix)]
mod scripts;
mod site;
mod stability;
