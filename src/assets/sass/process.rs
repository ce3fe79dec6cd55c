//! Compiles in a process of its own. Sass can loop and recurse, and the compiler can be stopped in no other way.

use parking_lot::Mutex;

use super::task::{Fault, Task};
use crate::contained::{Container, Stop};
use crate::hash::{self, Digest};
use crate::limits;

pub(crate) const CONTAINER: Container =
    Container { command: "compile-sass", seconds: limits::SASS_SECONDS, bytes: limits::SASS_BYTES };

/// The last sources that ran away. Nobody should wait for them again, in another stylesheet or after each save.
static RUNAWAY: Mutex<Option<(Digest, Fault)>> = Mutex::new(None);

pub(super) fn run(task: &Task) -> Result<String, Fault> {
    let sources = hash::of(&task.files);
    if let Some((_, fault)) = RUNAWAY.lock().as_ref().filter(|(known, _)| *known == sources) {
        return Err(fault.clone());
    }
    let stop = match CONTAINER.ask(task) {
        None => return task.compile(),
        Some(Ok(outcome)) => return outcome,
        Some(Err(stop)) => stop,
    };
    let message = format!("compiling `{}` {}", task.entry, CONTAINER.describe(stop));
    let mut fault = Fault { is_runaway: true, ..task.fault(message) };
    if let Some((file, line)) = if stop == Stop::Crash { find_recursion(task) } else { find_loop(task) } {
        (fault.file, fault.line) = (file.to_owned(), line);
    }
    *RUNAWAY.lock() = Some((sources, fault.clone()));
    Err(fault)
}

/// The other side of [`CONTAINER`].
pub(crate) fn answer() -> bool {
    CONTAINER.answer(|task: &Task| {
        let failed = |_| Err(task.fault(format!("the Sass compiler fails on `{}`", task.entry)));
        std::panic::catch_unwind(|| task.compile()).unwrap_or_else(failed)
    })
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
