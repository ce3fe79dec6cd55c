//! A list whose copies share what they have not changed, so that editing one page costs the same in any site.

use std::ops::Index;
use std::sync::Arc;

const CHUNK: usize = 512;

#[derive(Debug)]
pub(crate) struct SharedList<T> {
    /// All but the last are full.
    chunks: Vec<Arc<Vec<T>>>,
}

impl<T> SharedList<T> {
    pub fn len(&self) -> usize {
        self.chunks.last().map_or(0, |last| (self.chunks.len() - 1) * CHUNK + last.len())
    }

    pub fn iter(&self) -> impl Iterator<Item = &T> + Clone {
        self.chunks.iter().flat_map(|chunk| chunk.iter())
    }

    /// The place of the first item for which `is_before` fails, in a list that is sorted by it.
    pub fn partition_point(&self, is_before: impl Fn(&T) -> bool) -> usize {
        let whole = self.chunks.partition_point(|chunk| chunk.last().is_some_and(&is_before));
        match self.chunks.get(whole) {
            Some(chunk) => whole * CHUNK + chunk.partition_point(is_before),
            None => self.len(),
        }
    }

    /// The places where the items differ from those of `other`. `None` if the lengths do.
    pub fn differences(&self, other: &Self, is_same: impl Fn(&T, &T) -> bool) -> Option<Vec<usize>> {
        if self.len() != other.len() {
            return None;
        }
        let mut places = Vec::new();
        for (number, (own, others)) in self.chunks.iter().zip(&other.chunks).enumerate() {
            if !Arc::ptr_eq(own, others) {
                let differing = (0..own.len()).filter(|&at| !is_same(&own[at], &others[at]));
                places.extend(differing.map(|at| number * CHUNK + at));
            }
        }
        Some(places)
    }
}

impl<T: Clone> SharedList<T> {
    pub fn set(&mut self, index: usize, item: T) {
        Arc::make_mut(&mut self.chunks[index / CHUNK])[index % CHUNK] = item;
    }
}

impl<T> Clone for SharedList<T> {
    fn clone(&self) -> Self {
        Self { chunks: self.chunks.clone() }
    }
}

impl<T> Default for SharedList<T> {
    fn default() -> Self {
        Self { chunks: Vec::new() }
    }
}

impl<T> Index<usize> for SharedList<T> {
    type Output = T;

    fn index(&self, index: usize) -> &T {
        &self.chunks[index / CHUNK][index % CHUNK]
    }
}

impl<T> FromIterator<T> for SharedList<T> {
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let (mut items, mut chunks) = (items.into_iter().peekable(), Vec::new());
        while items.peek().is_some() {
            chunks.push(Arc::new(items.by_ref().take(CHUNK).collect()));
        }
        Self { chunks }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_changes_alone() {
        let first: SharedList<usize> = (0..3 * CHUNK + 1).collect();
        let mut second = first.clone();
        second.set(CHUNK + 2, 0);
        assert_eq!((first[CHUNK + 2], second[CHUNK + 2]), (CHUNK + 2, 0));
        assert_eq!(first.differences(&second, PartialEq::eq), Some(vec![CHUNK + 2]));
        assert_eq!(first.differences(&SharedList::default(), PartialEq::eq), None);
    }

    #[test]
    fn a_search_crosses_chunks() {
        let list: SharedList<usize> = (0..2 * CHUNK).collect();
        for wanted in [0, CHUNK - 1, CHUNK, 2 * CHUNK - 1, 2 * CHUNK] {
            assert_eq!(list.partition_point(|&item| item < wanted), wanted);
        }
    }
}
