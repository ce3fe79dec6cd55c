//! Compiles in a process of its own. Sass can loop and recurse, and the compiler can be stopped in no other way.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};
use std::sync::OnceLock;
use std::time::{Duration, Instant};

use parking_lot::Mutex;

use super::task::{Fault, Task};
use crate::hash::{self, Digest};
use crate::limits;

/// The hidden command that calls [`answer`].
pub(crate) const COMMAND: &str = "compile-sass";
const STACK_BYTES: usize = 64 << 20;
const OUT_OF_TIME: i32 = 70;
const OUT_OF_MEMORY: i32 = 71;

static PROGRAM: OnceLock<PathBuf> = OnceLock::new();
/// The last sources that ran away. Nobody should wait for them again, in another stylesheet or after each save.
static RUNAWAY: Mutex<Option<(Digest, Fault)>> = Mutex::new(None);

/// Says that this process's own program has [`COMMAND`]. One that embeds the library has not.
pub(crate) fn use_own_program() {
    if let Ok(program) = std::env::current_exe() {
        PROGRAM.get_or_init(|| program);
    }
}

pub(super) fn run(task: &Task) -> Result<String, Fault> {
    let sources = hash::of(&task.files);
    if let Some((_, fault)) = RUNAWAY.lock().as_ref().filter(|(known, _)| *known == sources) {
        return Err(fault.clone());
    }
    let Some(output) = PROGRAM.get().and_then(|program| ask(program, task).ok()) else {
        return task.compile();
    };
    if let Ok(outcome) = serde_json::from_slice(&output.stdout) {
        return outcome;
    }
    let (limit, suspect) = match output.status.code() {
        Some(OUT_OF_TIME) => (format!("takes more than {} seconds", limits::SASS_SECONDS), find_loop(task)),
        Some(OUT_OF_MEMORY) => (format!("takes more than {} MB", limits::SASS_BYTES >> 20), find_loop(task)),
        _ => ("nests its calls too deeply".to_owned(), None),
    };
    let mut fault = Fault { is_runaway: true, ..task.fault(format!("compiling `{}` {limit}", task.entry)) };
    if let Some((file, line)) = suspect.or_else(|| find_recursion(task)) {
        (fault.file, fault.line) = (file.to_owned(), line);
    }
    *RUNAWAY.lock() = Some((sources, fault.clone()));
    Err(fault)
}

fn ask(program: &PathBuf, task: &Task) -> std::io::Result<std::process::Output> {
    let mut command = Command::new(program);
    command.arg(COMMAND).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
    let mut child = command.spawn()?;
    if let Some(mut input) = child.stdin.take() {
        // A child that has ended says so by its status.
        let _ = input.write_all(&serde_json::to_vec(task)?);
    }
    child.wait_with_output()
}

/// The other side: reads a task, and prints its outcome. It watches itself, and so cannot outlive its limits.
pub(crate) fn answer() -> bool {
    let Ok(task) = serde_json::from_reader::<_, Task>(std::io::stdin().lock()) else { return false };
    let (sender, outcomes) = std::sync::mpsc::channel();
    let compile = move || {
        let failed = |_| Err(task.fault(format!("the Sass compiler fails on `{}`", task.entry)));
        let _ = sender.send(std::panic::catch_unwind(|| task.compile()).unwrap_or_else(failed));
    };
    if std::thread::Builder::new().stack_size(STACK_BYTES).spawn(compile).is_err() {
        return false;
    }
    let started = Instant::now();
    loop {
        if let Ok(outcome) = outcomes.recv_timeout(Duration::from_millis(10)) {
            return std::io::stdout().write_all(&serde_json::to_vec(&outcome).unwrap_or_default()).is_ok();
        }
        if started.elapsed().as_secs() >= limits::SASS_SECONDS {
            std::process::exit(OUT_OF_TIME);
        }
        if memory_stats::memory_stats().is_some_and(|used| used.physical_mem > limits::SASS_BYTES) {
            std::process::exit(OUT_OF_MEMORY);
        }
    }
}

/// The compiler does not tell where it was, so the likeliest place is sought: first in the stylesheet itself.
fn texts(task: &Task) -> impl Iterator<Item = (&String, &String)> {
    task.files.get_key_value(&task.entry).into_iter().chain(&task.files)
}

fn line_of(text: &str, offset: usize) -> usize {
    text[..offset].matches('\n').count() + 1
}

fn find_loop(task: &Task) -> Option<(&str, usize)> {
    let find = |rule: &str| {
        texts(task).find_map(|(file, text)| Some((file.as_str(), line_of(text, text.find(rule)?))))
    };
    find("@while").or_else(|| find_recursion(task)).or_else(|| find("@for "))
}

/// A mixin or function whose body names it.
fn find_recursion(task: &Task) -> Option<(&str, usize)> {
    let calls_itself = |definition: &str| {
        let (rule, rest) = definition.split_once(' ')?;
        let name = rest.trim_start().split(['(', '{', ' ', '\n']).next()?;
        let call = if rule == "@mixin" { format!("@include {name}") } else { format!("{name}(") };
        let (_, body) = rest.split_once('{')?;
        let mut depth = 1usize;
        let end = body.find(|c| {
            depth = depth + usize::from(c == '{') - usize::from(c == '}');
            depth == 0
        })?;
        Some(body[..end].contains(&call))
    };
    texts(task).find_map(|(file, text)| {
        let mut starts =
            text.match_indices("@mixin ").chain(text.match_indices("@function ")).map(|(at, _)| at);
        Some((file.as_str(), line_of(text, starts.find(|&at| calls_itself(&text[at..]) == Some(true))?)))
    })
}
