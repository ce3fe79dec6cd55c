//! The programs in the setting `plugins`, each of which answers one line with one line.

use std::io::{BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::time::Duration;

use parking_lot::Mutex;

use crate::config::Plugin;
use crate::limits;

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(30);

/// The plugins' processes. Each starts with its first page, and serves later ones too.
pub(crate) struct Plugins {
    /// For each plugin, one for each process that it may have.
    states: Vec<Vec<Mutex<State>>>,
    /// Where they run.
    folder: PathBuf,
}

enum State {
    Idle,
    Running(Process),
    /// Why it stopped. It is not started again in this build, so that a hang is waited for once.
    Stopped(String),
}

struct Process {
    child: Child,
    input: Sender<String>,
    output: Receiver<Vec<u8>>,
}

impl Plugins {
    pub fn new(plugins: &[Plugin], folder: &Path) -> Self {
        let states = |plugin: &Plugin| {
            let count = if plugin.parallel { rayon::current_num_threads() } else { 1 };
            (0..count).map(|_| Mutex::new(State::Idle)).collect()
        };
        Self { states: plugins.iter().map(states).collect(), folder: folder.to_owned() }
    }

    /// The answer of the plugin at `index`, or why there is none.
    pub(super) fn ask(&self, index: usize, plugin: &Plugin, request: String) -> Result<String, String> {
        let states = &self.states[index];
        let mut state = states.iter().find_map(Mutex::try_lock).unwrap_or_else(|| states[0].lock());
        exchange(&mut state, plugin, &self.folder, request)
    }

    /// Ends the processes, for a caller that will not drop this.
    #[cfg(feature = "cli")]
    pub fn stop(&self) {
        self.states.iter().flatten().for_each(|state| *state.lock() = State::Idle);
    }

    /// Gives the plugins that stopped another chance.
    pub fn revive(&self) {
        for mut state in
            self.states.iter().flatten().map(Mutex::lock).filter(|state| matches!(**state, State::Stopped(_)))
        {
            *state = State::Idle;
        }
    }
}

fn exchange(state: &mut State, plugin: &Plugin, folder: &Path, request: String) -> Result<String, String> {
    if matches!(state, State::Idle) {
        *state = Process::start(&plugin.command, folder)
            .map_or_else(|error| State::Stopped(format!("it cannot be started: {error}")), State::Running);
    }
    let timeout = plugin
        .timeout
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .unwrap_or(DEFAULT_TIMEOUT);
    let answer = match state {
        State::Running(process) => process.ask(request, timeout),
        State::Stopped(reason) => Err(reason.clone()),
        State::Idle => Err("it did not start".into()),
    };
    if let Err(reason) = &answer {
        *state = State::Stopped(reason.clone());
    }
    answer
}

impl Process {
    fn start(command: &[String], folder: &Path) -> std::io::Result<Self> {
        let (program, arguments) = command.split_first().ok_or(std::io::ErrorKind::InvalidInput)?;
        // A relative path means the site's folder on every platform.
        let program = if program.contains('/') { folder.join(program) } else { program.into() };
        let search_path = if cfg!(windows) { std::env::var_os("PATH") } else { None };
        let program = search_path.and_then(|folders| batch_file(&program, &folders)).unwrap_or(program);
        let mut child = Command::new(program)
            .args(arguments)
            .current_dir(folder)
            .stdin(Stdio::piped())
            .stdout(Stdio::piped())
            .spawn()?;
        let (mut stdin, stdout) =
            child.stdin.take().zip(child.stdout.take()).ok_or(std::io::ErrorKind::BrokenPipe)?;
        // Threads do the reading and the writing, because either can block for ever.
        let ((input, requests), (answers, output)) = (mpsc::channel::<String>(), mpsc::sync_channel(1));
        std::thread::spawn(move || {
            requests.iter().try_for_each(|request| stdin.write_all((request + "\n").as_bytes()))
        });
        std::thread::spawn(move || {
            let mut stdout = BufReader::new(stdout);
            loop {
                let mut line = Vec::new();
                let length = stdout
                    .by_ref()
                    .take(limits::RENDERED_BYTES as u64)
                    .read_until(b'\n', &mut line)
                    .unwrap_or(0);
                if length == 0 || answers.send(line).is_err() {
                    break;
                }
            }
        });
        Ok(Self { child, input, output })
    }

    fn ask(&mut self, request: String, timeout: Duration) -> Result<String, String> {
        // If the plugin has ended, the wait for its answer will say so.
        let _ = self.input.send(request);
        match crate::timeout::receive(&self.output, timeout) {
            // After a stray line, each page would get the answer to the one before.
            Ok(line) if !line.starts_with(b"{") => Err(format!(
                "its answer is not JSON: `{}`",
                String::from_utf8_lossy(&line[..line.len().min(80)]).trim_end()
            )),
            Ok(line) => String::from_utf8(line).map_err(|_| "its answer is not UTF-8".into()),
            Err(RecvTimeoutError::Timeout) => {
                Err(format!("it gave no answer within {} seconds", timeout.as_secs_f64()))
            }
            Err(RecvTimeoutError::Disconnected) => {
                let _ = self.child.kill();
                Err(self.child.wait().map_or_else(
                    |error| error.to_string(),
                    |status| format!("it ended without an answer ({status})"),
                ))
            }
        }
    }
}

/// On Windows `npx` is `npx.cmd`, and the system looks only for `.exe` by itself.
fn batch_file(program: &Path, search_path: &std::ffi::OsStr) -> Option<PathBuf> {
    let names = |folder: PathBuf| {
        ["exe", "cmd", "bat"].map(|extension| folder.join(program).with_added_extension(extension))
    };
    std::env::split_paths(search_path).flat_map(names).find(|file| file.is_file())
}

impl Drop for Process {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_batch_file_is_found_by_its_stem() {
        let scratch = tempfile::tempdir().unwrap();
        std::fs::write(scratch.path().join("npx.cmd"), "").unwrap();
        let folders = std::env::join_paths([Path::new("nowhere"), scratch.path()]).unwrap();
        assert_eq!(batch_file("npx".as_ref(), &folders), Some(scratch.path().join("npx.cmd")));
        assert_eq!(batch_file("npm".as_ref(), &folders), None);
    }
}
