//! Stands in for the resizer when the `images` feature is off.

use crate::cache::Cache;
use crate::config;
use crate::hash::Digest;

/// No image can be resized, so there is no value of this type.
pub(super) enum Source {}

impl Source {
    pub fn open(_bytes: &[u8]) -> Result<Option<Self>, String> {
        Ok(None)
    }

    pub fn size(&self) -> (u32, u32) {
        match *self {}
    }

    pub fn can_shrink_to(&self, _width: u32, _height: u32) -> bool {
        match *self {}
    }

    pub fn resized(
        &mut self,
        _size: (u32, u32),
        _settings: &config::Images,
        _key: Digest,
        _cache: &Cache,
    ) -> Result<Vec<u8>, String> {
        match *self {}
    }
}
