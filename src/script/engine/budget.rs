//! Stops code that does not end.

use std::time::Duration;

use parking_lot::Mutex;

use crate::limits;
use crate::script::rendering::Cause;
use crate::timeout::thread_time;

/// QuickJS asks whether to go on after this many calls and turns of a loop.
const STEPS_PER_QUESTION: u64 = 10_000;

/// Steps are the same on every machine. CPU time only backs them up, because one step can sort a long list.
#[derive(Default)]
pub(super) struct Budget(Mutex<Used>);

#[derive(Default)]
struct Used {
    steps: u64,
    time: Duration,
    /// The thread's time at the start of the present call.
    running_since: Duration,
    exceeded: Option<Cause>,
}

impl Budget {
    pub fn time<T>(&self, work: impl FnOnce() -> T) -> T {
        let started = thread_time();
        self.0.lock().running_since = started;
        let result = work();
        self.0.lock().time += thread_time().saturating_sub(started);
        result
    }

    /// Says whether to stop.
    pub fn count(&self) -> bool {
        let mut used = self.0.lock();
        used.steps += STEPS_PER_QUESTION;
        let time = used.time + thread_time().saturating_sub(used.running_since);
        if used.steps > limits::SCRIPT_STEPS {
            used.exceeded.get_or_insert(Cause::OutOfSteps);
        } else if time.as_secs() >= limits::SCRIPT_SECONDS {
            used.exceeded.get_or_insert(Cause::OutOfTime);
        }
        used.exceeded.is_some()
    }

    pub fn run_out_of_time(&self) {
        self.0.lock().exceeded.get_or_insert(Cause::OutOfTime);
    }

    pub fn exceeded(&self) -> Option<Cause> {
        self.0.lock().exceeded
    }
}
