//! Runs a library in a process of its own, because it can loop or overflow its stack and be stopped in no other way.

use std::io::{self, Write};
use std::path::PathBuf;
use std::process::{Command, Output, Stdio};
use std::sync::OnceLock;
#[cfg(feature = "cli")]
use std::time::Duration;

use serde::Serialize;
use serde::de::DeserializeOwned;

const OUT_OF_TIME: i32 = 70;
const OUT_OF_MEMORY: i32 = 71;

static PROGRAM: OnceLock<PathBuf> = OnceLock::new();

/// Why a process gave no answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Stop {
    OutOfTime,
    OutOfMemory,
    /// Nearly always a stack that overflowed.
    Crash,
}

/// One kind of work, and its bounds.
pub(crate) struct Container {
    /// The hidden command that calls [`Container::answer`].
    pub command: &'static str,
    /// Of the process's CPU time.
    pub seconds: u64,
    pub bytes: usize,
}

/// Says that this process's own program has the hidden commands. One that embeds the library has not.
#[cfg(feature = "cli")]
pub(crate) fn use_own_program() {
    if let Ok(program) = std::env::current_exe() {
        PROGRAM.get_or_init(|| program);
    }
}

impl Container {
    /// `None` if there is no program to ask, so that the caller has to do the work itself.
    pub fn ask<A: DeserializeOwned>(&self, task: &impl Serialize) -> Option<Result<A, Stop>> {
        let output = self.run(PROGRAM.get()?, &postcard::to_allocvec(task).ok()?).ok()?;
        Some(match output.status.code() {
            Some(0) => postcard::from_bytes(&output.stdout).map_err(|_| Stop::Crash),
            Some(OUT_OF_TIME) => Err(Stop::OutOfTime),
            Some(OUT_OF_MEMORY) => Err(Stop::OutOfMemory),
            _ => Err(Stop::Crash),
        })
    }

    fn run(&self, program: &PathBuf, task: &[u8]) -> io::Result<Output> {
        let mut command = Command::new(program);
        command.arg(self.command).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn()?;
        if let Some(mut input) = child.stdin.take() {
            // A child that has ended says so by its status.
            let _ = input.write_all(task);
        }
        child.wait_with_output()
    }

    /// What the work did, to end a sentence about it.
    pub fn describe(&self, stop: Stop) -> String {
        match stop {
            Stop::OutOfTime => format!("takes more than {} seconds", self.seconds),
            Stop::OutOfMemory => format!("takes more than {} MB", self.bytes >> 20),
            Stop::Crash => "nests its calls too deeply".to_owned(),
        }
    }

    /// The other side: reads a task, and prints its answer. It watches itself, and so cannot outlive its bounds.
    #[cfg(feature = "cli")]
    pub fn answer<T, A>(&self, work: fn(&T) -> A) -> bool
    where
        T: DeserializeOwned + Send + 'static,
        A: Serialize + Send + 'static,
    {
        use std::io::Read;
        use std::sync::mpsc::{RecvTimeoutError, channel};
        const STACK_BYTES: usize = 64 << 20;

        let mut input = Vec::new();
        let _ = io::stdin().read_to_end(&mut input);
        let Ok(task) = postcard::from_bytes::<T>(&input) else { return false };
        let (sender, answers) = channel();
        let thread = std::thread::Builder::new().stack_size(STACK_BYTES);
        if thread.spawn(move || _ = sender.send(work(&task))).is_err() {
            return false;
        }
        let mut progress = Progress::default();
        loop {
            match answers.recv_timeout(Progress::TICK) {
                Ok(answer) => {
                    let (bytes, mut out) = (postcard::to_allocvec(&answer).unwrap_or_default(), io::stdout());
                    return out.write_all(&bytes).and_then(|()| out.flush()).is_ok();
                }
                Err(RecvTimeoutError::Disconnected) => return false,
                Err(RecvTimeoutError::Timeout) => {}
            }
            progress.measure();
            if progress.used.as_secs() >= self.seconds || progress.idle >= Progress::MOST_IDLE {
                std::process::exit(OUT_OF_TIME);
            }
            if memory_stats::memory_stats().is_some_and(|used| used.physical_mem > self.bytes) {
                std::process::exit(OUT_OF_MEMORY);
            }
        }
    }
}

/// The CPU time of all threads but the one that watches them.
#[cfg(feature = "cli")]
#[derive(Default)]
struct Progress {
    used: Duration,
    /// How long that has stood still. It is counted in ticks, so that a pause adds next to nothing.
    idle: Duration,
}

#[cfg(feature = "cli")]
impl Progress {
    const TICK: Duration = Duration::from_millis(10);
    /// Work that is deadlocked would never reach its limit.
    const MOST_IDLE: Duration = Duration::from_secs(60);

    fn measure(&mut self) {
        let all = cpu_time::ProcessTime::try_now().map_or(Duration::ZERO, |time| time.as_duration());
        let used = all.saturating_sub(crate::timeout::thread_time());
        if used >= self.used + Self::TICK {
            *self = Self { used, idle: Duration::ZERO };
        } else {
            self.idle += Self::TICK;
        }
    }
}
