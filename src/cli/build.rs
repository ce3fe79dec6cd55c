//! `build` and `check`.

use std::time::Instant;

use super::arguments::{BuildArguments, CheckArguments, Format, Shared};
use super::terminal::{Progress, Terminal};
use crate::build::{Build, Pipeline, Request};
use crate::diagnostic::Diagnostic;
use crate::output::{self, Discard};
use crate::source::Root;

pub(super) fn build(arguments: &BuildArguments, shared: &Shared, terminal: &Terminal) -> bool {
    let (started, progress) = (Instant::now(), terminal.progress());
    let mut request = Request {
        drafts: arguments.drafts,
        strict: arguments.strict,
        uses_cache: !arguments.no_cache,
        progress: progress.as_ref().map(Progress::reporter),
        ..shared.request(arguments.folder.clone())
    };
    // A path on the command line counts from the current folder, not from the site's.
    request.sets.extend(
        arguments.out.as_ref().map(|out| ("output".into(), Root::real_path(out).to_string_lossy().into())),
    );
    request.sets.extend(arguments.base_url.as_deref().map(|url| ("base_url".into(), url.into())));
    let (build, pipeline) = rayon::scope(|_| output::publish(request));
    drop(progress);
    terminal.diagnostics(&build.diagnostics);
    let output = build
        .state
        .as_ref()
        .and_then(|state| state.config().plan.as_ref())
        .map(|plan| plan.output.clone())
        .unwrap_or_default();
    let here = Root::real_path(".".as_ref());
    let done = format!("Built {{}} into {}", output.strip_prefix(here).unwrap_or(&output).display());
    finish(build, pipeline, &done, started, shared, terminal)
}

pub(super) fn check(arguments: &CheckArguments, shared: &Shared, terminal: &Terminal) -> bool {
    let (started, progress) = (Instant::now(), terminal.progress());
    let mut request = Request {
        drafts: arguments.drafts,
        strict: arguments.strict,
        progress: progress.as_ref().map(Progress::reporter),
        ..shared.request(arguments.folder.clone())
    };
    request.sets.extend(arguments.base_url.as_deref().map(|url| ("base_url".into(), url.into())));
    let (build, pipeline) = without_output(request);
    drop(progress);
    let is_printed = match arguments.format {
        Format::Json => terminal.print(&format!(
            "{:#}\n",
            build.diagnostics.iter().map(Diagnostic::to_json).collect::<serde_json::Value>()
        )),
        Format::Human => {
            terminal.diagnostics(&build.diagnostics);
            true
        }
    };
    finish(build, pipeline, "Checked {}", started, shared, terminal) && is_printed
}

/// Builds a site and writes nothing.
pub(super) fn without_output(request: Request) -> (Build, Pipeline) {
    let mut pipeline = Pipeline::new(request);
    let mut build = pipeline.open();
    pipeline.render_to(&mut build, &Discard);
    (build, pipeline)
}

fn finish(
    build: Build,
    pipeline: Pipeline,
    done: &str,
    started: Instant,
    shared: &Shared,
    terminal: &Terminal,
) -> bool {
    if shared.timings {
        terminal.timings(&build);
    }
    terminal.summary(&build, done, started.elapsed());
    let succeeded = !build.has_errors();
    // The process is about to end, and freeing a large site piece by piece would only delay that.
    if let Some(state) = &build.state {
        state.inputs.setup.plugins.stop();
    }
    std::mem::forget((build, pipeline));
    succeeded
}
