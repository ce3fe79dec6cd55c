//! Everything that the program prints.

use std::collections::BTreeMap;
use std::io::{self, IsTerminal, Write};
use std::sync::Arc;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};
use rayon::prelude::*;

use crate::build::Build;
use crate::diagnostic::{Code, Diagnostic, Severity};

/// On a terminal, how many warnings of one kind are shown before the rest are folded into a count.
const WARNINGS_OF_A_KIND: usize = 5;
/// A build that is over sooner shows no progress bar.
const PATIENCE: Duration = Duration::from_millis(400);
const SLOWEST_TEMPLATES: usize = 5;

pub(super) struct Terminal {
    is_quiet: bool,
    is_interactive: bool,
    has_colour: bool,
}

impl Terminal {
    pub fn new(is_quiet: bool) -> Self {
        let is_interactive = io::stderr().is_terminal();
        let is_plain = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
            || std::env::var_os("TERM").is_some_and(|name| name == "dumb");
        Self { is_quiet, is_interactive, has_colour: is_interactive && !is_plain }
    }

    /// Writes a result to standard output, and says whether that worked. A reader that has had enough is no failure.
    pub fn print(&self, text: &str) -> bool {
        let mut stdout = io::stdout().lock();
        match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
            Err(error) if error.kind() != io::ErrorKind::BrokenPipe => self.outcome(Err(Diagnostic::error(
                Code::Io,
                format!("cannot write to standard output: {error}"),
            ))),
            _ => true,
        }
    }

    /// Tells the user something that is not a result.
    pub fn say(&self, line: &str) {
        if !self.is_quiet {
            write_error_stream(&format!("{line}\n"));
        }
    }

    /// Shows an error, and says whether there was none.
    pub fn outcome(&self, outcome: Result<(), Diagnostic>) -> bool {
        outcome.map_err(|error| self.diagnostics(&[error])).is_ok()
    }

    pub fn diagnostics(&self, diagnostics: &[Diagnostic]) {
        let mut counts: BTreeMap<Code, usize> = BTreeMap::new();
        let is_shown = |found: &&Diagnostic| {
            !self.is_interactive
                || found.is_error()
                || *counts.entry(found.code()).and_modify(|count| *count += 1).or_insert(1)
                    <= WARNINGS_OF_A_KIND
        };
        let shown: Vec<&Diagnostic> = diagnostics.iter().filter(is_shown).collect();
        let mut text: String =
            shown.par_iter().with_min_len(16).map(|found| found.render(self.has_colour) + "\n\n").collect();
        for (code, count) in counts.into_iter().filter(|(_, count)| *count > WARNINGS_OF_A_KIND) {
            let more = counted(count - WARNINGS_OF_A_KIND, &format!("more `{}` warning", code.name()));
            text += &format!("... and {more}; `marquetry check --format json` lists them all\n");
        }
        write_error_stream(&text);
    }

    /// The one line that ends a command: `done` says what was done with the pages.
    pub fn summary(&self, build: &Build, done: &str, elapsed: Duration) {
        let count = |severity| build.diagnostics.iter().filter(|found| found.severity() == severity).count();
        let (warnings, time) = (counted(count(Severity::Warning), "warning"), duration(elapsed));
        if build.has_errors() {
            return self.say(&format!(
                "Failed with {} and {warnings} in {time}",
                counted(count(Severity::Error), "error")
            ));
        }
        let config = build.state.as_ref().map(|state| state.config());
        let lacks_host = config.is_some_and(|config| {
            !config.base_url.is_absolute() && (config.settings.sitemap || !config.settings.feeds.is_empty())
        });
        let note =
            if lacks_host { "; feeds and the sitemap are skipped without an absolute base_url" } else { "" };
        self.say(&format!(
            "{} with {warnings} in {time}{note}",
            done.replacen("{}", &counted(build.pages, "page"), 1)
        ));
    }

    /// The line for a later build of the preview.
    pub fn update(&self, build: &Build, elapsed: Duration) {
        let warnings = build.diagnostics.iter().filter(|found| found.severity() == Severity::Warning).count();
        let (pages, warnings) = (counted(build.layouts_rendered, "page"), counted(warnings, "warning"));
        self.say(&format!("Updated {pages} in {}; the site has {warnings}", duration(elapsed)));
    }

    pub fn timings(&self, build: &Build) {
        let templates = build
            .state
            .as_ref()
            .and_then(|state| state.inputs.templates.timings.as_ref())
            .map(|timings| timings.lock().clone());
        let mut templates: Vec<_> = templates.unwrap_or_default().into_iter().collect();
        templates.sort_by_key(|(_, time)| std::cmp::Reverse(*time));
        let line =
            |name: &str, time: Duration| format!("  {:>9.1} ms  {name}\n", time.as_secs_f64() * 1000.0);
        let stages: String = build.stages.iter().map(|(name, time)| line(name, *time)).collect();
        let slowest: String =
            templates.iter().take(SLOWEST_TEMPLATES).map(|(name, time)| line(name, *time)).collect();
        let (bodies, layouts) = (build.bodies_rendered, build.layouts_rendered);
        write_error_stream(&format!(
            "Rendered, not reused: {bodies} of the bodies and {layouts} of the layouts\nStages:\n{stages}Slowest templates, over all threads and with what they call:\n{slowest}"
        ));
    }

    /// A bar that appears once a build has taken a while. There is none without a terminal.
    pub fn progress(&self) -> Option<Progress> {
        (self.is_interactive && !self.is_quiet).then(|| {
            let style = ProgressStyle::with_template("Building {bar:30} {percent}%")
                .unwrap_or_else(|_| ProgressStyle::default_bar());
            Progress { bar: ProgressBar::hidden().with_style(style), started: Instant::now() }
        })
    }
}

pub(super) struct Progress {
    bar: ProgressBar,
    started: Instant,
}

impl Progress {
    pub fn reporter(&self) -> Arc<dyn Fn(usize, usize) + Send + Sync> {
        let (bar, started, shown) = (self.bar.clone(), self.started, std::sync::Once::new());
        Arc::new(move |done, total| {
            if started.elapsed() > PATIENCE {
                shown.call_once(|| {
                    bar.set_length(total as u64);
                    bar.set_draw_target(ProgressDrawTarget::stderr());
                });
                bar.set_position(done as u64);
            }
        })
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.bar.finish_and_clear();
    }
}

/// There is nowhere left to report a failure of this.
fn write_error_stream(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

pub(super) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn duration(time: Duration) -> String {
    if time.as_secs() == 0 {
        format!("{} ms", time.as_millis())
    } else {
        format!("{:.2} s", time.as_secs_f64())
    }
}
