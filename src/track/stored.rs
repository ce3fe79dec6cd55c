//! Things with records, as bytes. Most records have the same common keys, which are written once for each group.

use std::sync::Arc;

use serde::Serialize;
use serde::de::DeserializeOwned;
use serde_bytes::Bytes;

use super::record::Record;

type Groups<'a, Things> = Vec<(&'a Bytes, Things)>;

/// Appends them to `out`, in an order of its own.
pub(crate) fn to_bytes<T: Serialize>(
    things: &mut [T],
    record_of: impl Fn(&T) -> &Record,
    out: Vec<u8>,
) -> Option<Vec<u8>> {
    things.sort_by(|a, b| record_of(a).common.cmp(&record_of(b).common));
    let groups: Groups<&[T]> = things
        .chunk_by(|a, b| record_of(a).common == record_of(b).common)
        .map(|group| (Bytes::new(&record_of(&group[0]).common), group))
        .collect();
    postcard::to_extend(&groups, out).ok()
}

pub(crate) fn from_bytes<T: DeserializeOwned>(
    bytes: &[u8],
    record_of: impl Fn(&mut T) -> &mut Record,
) -> Option<Vec<T>> {
    let groups: Groups<Vec<T>> = postcard::from_bytes(bytes).ok()?;
    let mut things = Vec::with_capacity(groups.iter().map(|(_, group)| group.len()).sum());
    for (common, mut group) in groups {
        let common = Arc::from(&common[..]);
        for thing in &mut group {
            record_of(thing).common = Arc::clone(&common);
        }
        things.append(&mut group);
    }
    Some(things)
}
