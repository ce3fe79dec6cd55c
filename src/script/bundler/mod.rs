//! Makes a bundle. Rolldown links and minifies; finding and reading each module is ours, so that every read is
//! confined and noted.

mod generated;
mod graph;
mod loader;
mod manifests;
mod miss;
mod packages;
mod resolver;
mod rolldown;

use std::collections::BTreeMap;

use self::loader::Loader;
pub(crate) use self::resolver::find_stylesheet;
use super::bundle::{Bundle, Fault, Place, Request};
use crate::contained::{Container, Stop};
use crate::limits;

pub(crate) const CONTAINER: Container =
    Container { command: "bundle-scripts", seconds: limits::BUNDLE_SECONDS, bytes: limits::BUNDLE_BYTES };

pub(crate) fn bundle(request: &Request) -> Bundle {
    let stop = match try_to_bundle(request) {
        Ok(bundle) => return bundle,
        Err(stop) => stop,
    };
    // A process that ends tells nothing, so the entries that end it are found by trying each.
    let is_guilty = |name: &String| {
        let entries = BTreeMap::from([(name.clone(), request.entries[name].clone())]);
        stop != Stop::Crash || try_to_bundle(&Request { entries, ..request.clone() }).is_err()
    };
    let mut rest = request.clone();
    rest.entries.retain(|name, _| !is_guilty(name));
    let mut bundle = Bundle { was_cut_short: true, ..try_to_bundle(&rest).unwrap_or_default() };
    for (name, entry) in &request.entries {
        let fault = Fault {
            place: Place::start_of(entry.files.first().unwrap_or(name)),
            message: format!("bundling this {}", CONTAINER.describe(stop)),
            hint: "look for generated code or data among its imports, and load that with `fetch`".to_owned(),
        };
        bundle.entries.entry(name.clone()).or_insert(Err(fault));
    }
    bundle
}

fn try_to_bundle(request: &Request) -> Result<Bundle, Stop> {
    match CONTAINER.ask(request) {
        Some(answer) => answer?,
        None => in_this_process(request),
    }
    .ok_or(Stop::Crash)
}

/// The other side of [`CONTAINER`].
#[cfg(feature = "cli")]
pub(crate) fn answer() -> bool {
    CONTAINER.answer(in_this_process)
}

/// Links the entries, again and again without those that fail. `None` if Rolldown panics.
fn in_this_process(request: &Request) -> Option<Bundle> {
    let (mut bundle, mut rest) = (Bundle::default(), request.clone());
    while !rest.entries.is_empty() {
        let loader = Loader::new(rest.clone());
        let linked = rolldown::link(&loader)?;
        let mut graph = loader.take_graph();
        bundle.reads.append(&mut graph.reads);
        bundle.links.append(&mut graph.links);
        let faults = match linked {
            Ok(chunks) if graph.faults.is_empty() => {
                for (name, chunk) in chunks.entries {
                    let made = graph.made(&generated::entry_id(&name), chunk);
                    bundle.entries.insert(name, Ok(made));
                }
                bundle.chunks = chunks.all;
                break;
            }
            Ok(_) => Vec::new(),
            Err(faults) => faults,
        };
        graph.faults.extend(faults);
        let mut failed: BTreeMap<String, Fault> = BTreeMap::new();
        for name in rest.entries.keys() {
            failed.extend(graph.fault_below(&generated::entry_id(name)).map(|fault| (name.clone(), fault)));
        }
        if failed.is_empty() {
            let (_, fault) = graph.faults.first()?;
            failed.extend(rest.entries.keys().map(|name| (name.clone(), fault.clone())));
        }
        for (name, mut fault) in failed {
            let entry = rest.entries.remove(&name)?;
            if generated::is_generated(&fault.place.file) {
                fault.place = Place::start_of(entry.files.first()?);
            }
            bundle.entries.insert(name, Err(fault));
        }
    }
    Some(bundle)
}
