//! Shares a list among threads in few, long stretches, however late each thread comes free.
//!
//! A parallel iterator cuts its list before it starts, and each stretch costs the index a vocabulary of its own.

use std::ops::Range;

use parking_lot::Mutex;
use rayon::prelude::*;

/// Fewer items than this are left to the thread that has them.
const FEWEST_TO_SHARE: usize = 32;

/// Adds each item to the state of its stretch, and gives the states in the order of the items.
pub(super) fn fold<T: Sync, S: Default + Send>(items: &[T], add: impl Fn(&mut S, &T) + Sync) -> Vec<S> {
    let stretches = Stretches { count: items.len(), left: Mutex::default() };
    let take_one = || {
        let ((number, start), mut state) = (stretches.begin()?, S::default());
        while let Some(index) = stretches.next_of(number) {
            add(&mut state, &items[index]);
        }
        Some((start, state))
    };
    let threads = (0..rayon::current_num_threads()).into_par_iter().with_max_len(1);
    let mut all: Vec<_> = threads.flat_map_iter(|_| std::iter::from_fn(&take_one)).collect();
    all.sort_by_key(|&(start, _)| start);
    all.into_iter().map(|(_, state)| state).collect()
}

struct Stretches {
    count: usize,
    /// The indexes that each has still to do.
    left: Mutex<Vec<Range<usize>>>,
}

impl Stretches {
    /// The number and the start of a new one. The first has all items, and each other takes half of the longest.
    fn begin(&self) -> Option<(usize, usize)> {
        let mut left = self.left.lock();
        let taken = match left.iter_mut().max_by_key(|stretch| stretch.len()) {
            None => 0..self.count,
            Some(longest) if longest.len() < FEWEST_TO_SHARE => return None,
            Some(longest) => {
                let middle = longest.start.midpoint(longest.end);
                middle..std::mem::replace(&mut longest.end, middle)
            }
        };
        left.push(taken.clone());
        Some((left.len() - 1, taken.start))
    }

    fn next_of(&self, number: usize) -> Option<usize> {
        self.left.lock()[number].next()
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Barrier;

    #[test]
    fn a_second_thread_takes_a_later_part() {
        let (items, both) = (Vec::from_iter(0..101), Barrier::new(2));
        let add = |seen: &mut Vec<usize>, &item: &usize| {
            // The first thread waits until the other has reached the end.
            if item == 0 || item == 100 {
                both.wait();
            }
            seen.push(item);
        };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(2).build().unwrap();
        let stretches = pool.install(|| super::fold(&items, add));
        assert!(stretches.len() > 1);
        assert_eq!(stretches.concat(), items);
    }
}
