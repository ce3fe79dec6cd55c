//! Spreads one page's costly work over further threads.
//!
//! Rayon would let the waiting thread take up another page, which may in turn wait for this one.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

/// The further threads of all pages together.
static IN_USE: AtomicUsize = AtomicUsize::new(0);

/// Does `work` for each item, in no order.
pub(crate) fn for_each<T: Sync>(items: &[T], work: impl Fn(&T) + Sync) {
    let next = AtomicUsize::new(0);
    let take_turns = || {
        while let Some(item) = items.get(next.fetch_add(1, Relaxed)) {
            work(item);
        }
    };
    let one_more = |count: usize| (count + 1 < rayon::current_num_threads()).then_some(count + 1);
    std::thread::scope(|scope| {
        for _ in 1..items.len() {
            let Ok(_) = IN_USE.fetch_update(Relaxed, Relaxed, one_more) else { break };
            let help = || {
                take_turns();
                IN_USE.fetch_sub(1, Relaxed);
            };
            if std::thread::Builder::new().spawn_scoped(scope, help).is_err() {
                IN_USE.fetch_sub(1, Relaxed);
                break;
            }
        }
        take_turns();
    });
}
