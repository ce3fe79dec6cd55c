//! Keeps each bundle for as long as the files that went into it stay the same, also between processes.

use std::sync::Arc;

use foldhash::HashMap;
use parking_lot::Mutex;

use crate::cache::Cache;
use crate::hash::Digest;
use crate::script::{self, Bundle, Request, Target};

#[derive(Default)]
pub(crate) struct Bundles {
    /// Whether scripts get source maps.
    pub is_for_preview: bool,
    /// Each with the digest of its request.
    last: Mutex<HashMap<String, (Digest, Arc<Bundle>)>>,
}

impl Bundles {
    pub fn browser(&self) -> Target {
        if self.is_for_preview { Target::Preview } else { Target::Browser }
    }

    /// A new bundle replaces the last one of the same name and target.
    pub(super) fn get(&self, name: &str, request: &Request, cache: &Cache) -> Arc<Bundle> {
        let (file, digest) =
            (format!("scripts/{name}-{:?}", request.target).to_lowercase(), request.digest());
        let in_memory = self.last.lock().get(&file).cloned();
        let known = in_memory.or_else(|| postcard::from_bytes(&cache.folder.read(&file)?).ok());
        let holds = |bundle: &Bundle| bundle.holds(&request.reach, |place| cache.digests.of(place));
        let bundle = match known {
            Some((asked, bundle)) if asked == digest && holds(&bundle) => bundle,
            _ => {
                let bundle = Arc::new(script::bundle(request));
                if cache.folder.is_on_disk()
                    && !bundle.was_cut_short
                    && let Ok(bytes) = postcard::to_allocvec(&(digest, &bundle))
                {
                    cache.folder.write(&file, [bytes.as_slice()]);
                }
                bundle
            }
        };
        if !bundle.was_cut_short {
            self.last.lock().insert(file, (digest, bundle.clone()));
        }
        bundle
    }
}
