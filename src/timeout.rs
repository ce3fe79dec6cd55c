//! Time limits that a busy or paused machine does not reach any sooner.

use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender, TryRecvError};
use std::time::Duration;

use cpu_time::ThreadTime;

use crate::limits;

/// Nearly all work ends within this, while its caller sleeps.
const GRACE: Duration = Duration::from_secs(1);
/// The most that a pause takes from a wait.
const TICK: Duration = Duration::from_millis(20);

/// The work has used more CPU time than it may.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct TimedOut;

type Task = Box<dyn FnOnce() + Send>;

thread_local! {
    /// The queue of the thread that works for this one, which ends when its queue is dropped.
    static WORKER: Cell<Option<Sender<Task>>> = const { Cell::new(None) };
}

/// The CPU time that this thread has used so far.
pub(crate) fn thread_time() -> Duration {
    ThreadTime::try_now().map_or(Duration::ZERO, |time| time.as_duration())
}

/// Gives `work` a thread, and `limit` of that thread's CPU time.
///
/// A thread cannot be stopped, so work that has timed out may still be running. Cancel it if it can be cancelled.
pub(crate) fn run<T: Send + 'static>(
    limit: Duration,
    work: impl FnOnce() -> T + Send + 'static,
) -> Result<T, TimedOut> {
    let Some(worker) = WORKER.take().or_else(start_worker) else { return Ok(work()) };
    let (sender, receiver) = mpsc::sync_channel(1);
    // If either end is gone, the other learns of it from its own.
    let _ = worker.send(Box::new(move || {
        let started = thread_time();
        let result = catch_unwind(AssertUnwindSafe(work));
        let _ = sender.send((result, thread_time().saturating_sub(started)));
    }));
    let (result, used) = receiver.recv_timeout(GRACE).or_else(|_| keep_pace(&receiver, limit))?;
    WORKER.set(Some(worker));
    let value = result.unwrap_or_else(|panic| resume_unwind(panic));
    if used > limit { Err(TimedOut) } else { Ok(value) }
}

fn start_worker() -> Option<Sender<Task>> {
    let (queue, tasks) = mpsc::channel::<Task>();
    let thread = std::thread::Builder::new().stack_size(limits::THREAD_STACK_BYTES);
    thread.spawn(|| tasks.into_iter().for_each(|task| task())).ok()?;
    Some(queue)
}

/// Waits until the worker has had `limit` of CPU time.
///
/// No portable call reads another thread's time. But two busy threads get equal shares of the machine, so this
/// one stays busy and reads its own.
fn keep_pace<T>(receiver: &Receiver<T>, limit: Duration) -> Result<T, TimedOut> {
    let started = thread_time();
    loop {
        match receiver.try_recv() {
            Ok(answer) => return Ok(answer),
            Err(TryRecvError::Empty) if thread_time().saturating_sub(started) <= limit => {}
            Err(_) => return Err(TimedOut),
        }
    }
}

/// Waits for another program, which may be idle for good reason. The wait is counted in ticks, so that the time in
/// which this process is paused does not count.
pub(crate) fn receive<T>(receiver: &Receiver<T>, mut timeout: Duration) -> Result<T, RecvTimeoutError> {
    loop {
        match receiver.recv_timeout(timeout.min(TICK)) {
            Err(RecvTimeoutError::Timeout) if timeout > TICK => timeout -= TICK,
            answer => return answer,
        }
    }
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;
    use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

    use super::*;

    const LIMIT: Duration = Duration::from_millis(50);

    #[test]
    fn time_without_a_processor_does_not_count() {
        assert_eq!(run(LIMIT, || std::thread::sleep(4 * LIMIT)), Ok(()));
    }

    #[test]
    fn work_that_ends_past_its_limit_has_timed_out() {
        let busy = || {
            let started = thread_time();
            while thread_time() - started < 2 * LIMIT {}
        };
        assert_eq!(run(LIMIT, busy), Err(TimedOut));
    }

    #[test]
    fn work_that_does_not_end_is_left_behind() {
        let may_end = Arc::new(AtomicBool::new(false));
        let flag = may_end.clone();
        assert_eq!(run(LIMIT, move || while !flag.load(Relaxed) {}), Err(TimedOut));
        assert_eq!(run(LIMIT, || 7), Ok(7));
        may_end.store(true, Relaxed);
    }
}
