//! A map that threads share, in which the first value for a key stays.

use std::hash::Hash;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use parking_lot::RwLock;

#[derive(Debug)]
pub(crate) struct Memory<K, V>(RwLock<HashMap<K, Arc<OnceLock<V>>>>);

impl<K, V> Default for Memory<K, V> {
    fn default() -> Self {
        Self(RwLock::default())
    }
}

impl<K: Hash + Eq, V: Clone> Memory<K, V> {
    pub fn get_or_make<Q>(&self, key: &Q, make: impl FnOnce() -> V) -> V
    where
        Q: Hash + Eq + ToOwned<Owned = K> + ?Sized,
        K: std::borrow::Borrow<Q>,
    {
        if let Some(known) = self.0.read().get(key).and_then(|cell| cell.get()) {
            return known.clone();
        }
        let cell = self.0.write().entry(key.to_owned()).or_default().clone();
        cell.get_or_init(make).clone()
    }

    #[cfg(feature = "cli")]
    pub fn keys(&self) -> Vec<K>
    where
        K: Clone,
    {
        self.0.read().keys().cloned().collect()
    }
}
