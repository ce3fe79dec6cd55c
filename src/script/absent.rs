//! Stands in for the bundler and the engine in a library that is compiled without them.

use std::sync::Arc;

use super::bundle::{Bundle, Fault, Place, Request};
use super::module::Module;
use super::reach::Reach;
use super::rendering::{Rendering, Thrown};

const MESSAGE: &str = "this needs the bundler, which is not compiled in";

/// JavaScript is taken to import nothing, and so is published as it is.
pub(crate) fn inspect(name: &str, _: &str) -> Module {
    Module::unread(name)
}

pub(crate) fn bundle(request: &Request) -> Bundle {
    let mut bundle = Bundle::default();
    for (name, entry) in &request.entries {
        let place = Place::start_of(entry.files.first().unwrap_or(name));
        let hint = "turn on the cargo feature `scripts`".to_owned();
        bundle.entries.insert(name.clone(), Err(Fault { place, message: MESSAGE.to_owned(), hint }));
    }
    bundle
}

pub(crate) fn find_stylesheet(_: &Reach, _: &str, _: &str) -> Option<String> {
    None
}

pub(crate) fn evaluate(
    _: Arc<dyn super::Files>,
    file: &str,
    _: &serde_json::Value,
) -> Result<super::Evaluation, super::Mishap> {
    let message = "the JavaScript engine is not compiled in; it is the cargo feature `scripts`".to_owned();
    Err(super::Mishap { file: file.to_owned(), line: 1, message })
}

pub(crate) struct Engine;

impl Engine {
    pub fn start(_: &Arc<Bundle>, _: jiff::Timestamp) -> Result<Self, Thrown> {
        Ok(Self)
    }

    pub fn render(&self, _: Rendering) -> Result<String, Thrown> {
        Err(Thrown::error(MESSAGE))
    }

    pub fn has_read_clock(&self) -> bool {
        false
    }

    pub fn take_warnings(&self) -> Vec<Thrown> {
        Vec::new()
    }
}
