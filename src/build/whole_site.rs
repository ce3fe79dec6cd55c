//! The files that are made from all pages together: feeds, the sitemap, the search index and their kin.

use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use rayon::prelude::*;

use super::outputs::{Deferred, Payload};
use crate::generate::{self, search};
use crate::render::SiteState;

pub(super) struct WholeSite {
    /// By route.
    pub listings: Vec<(String, Payload)>,
    pub search: Deferred<Vec<(String, Payload)>>,
    pub search_time: Duration,
}

impl WholeSite {
    /// A build that `is_final` needs them all, and makes them now. A preview makes each when it is asked for.
    pub fn new(state: &Arc<SiteState>, is_final: bool) -> Self {
        let listings: Vec<_> = generate::listings(state)
            .into_iter()
            .map(|(route, make)| (route, deferred(state, make)))
            .collect();
        let (state, started) = (state.clone(), Instant::now());
        let search: Deferred<Vec<_>> = LazyLock::new(Box::new(move || {
            let files = search::files(&state, is_final).into_iter();
            files.map(|(route, bytes)| (route, Payload::Bytes(bytes))).collect()
        }));
        if is_final {
            LazyLock::force(&search);
        }
        let search_time = started.elapsed();
        if is_final {
            listings.par_iter().for_each(|(_, listing)| drop(listing.bytes()));
        }
        Self { listings, search, search_time }
    }
}

pub(super) fn deferred(state: &Arc<SiteState>, make: generate::Maker) -> Payload {
    let state = state.clone();
    Payload::Listing(Arc::new(LazyLock::new(Box::new(move || make(&state).into_bytes()))))
}
