//! Publishes a build to disk: the only writer of the output.
//!
//! Files that changed are written to a staging folder beside the output. Only a build without
//! errors moves them in, each by a rename, so no reader and no crash ever sees half a file.

mod commit;
mod journal;
mod manifest;
mod replaced;
mod staging;
mod workspace;

use std::path::Path;

use self::staging::Staging;
use crate::build::{Build, Pipeline, Request, Sink, input_diagnostics};
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::hash::Digest;
use crate::source::{Plan, Root, path};

/// Takes no files, for a build that only looks for faults.
pub(crate) struct Discard;

impl Sink for Discard {
    fn holds(&self, _: &str, _: Digest) -> bool {
        true
    }

    fn keep(&self, _: &str) {}

    fn write(&self, _: &str, _: &[u8], _: Digest) {}

    fn copy(&self, _: &str, _: &Path) {}

    fn copy_without_location(&self, _: &str, _: &Path) {}
}

/// Builds a site into its output folder.
pub(crate) fn publish(request: Request) -> (Build, Pipeline) {
    let site = Root::real_path(&request.folder);
    let mut pipeline = Pipeline::new(request);
    let mut build = pipeline.open();
    let staging = open_staging(&build).unwrap_or_else(|error| {
        build.diagnostics.push(error);
        None
    });
    // After an early error the pages are still rendered, so that one run reports every fault.
    pipeline.render_to(&mut build, staging.as_ref().map_or(&Discard, |staging| staging));
    let Some(staging) = staging else { return (build, pipeline) };
    let has_pages = build.state.as_ref().is_some_and(|state| state.site().source_paths().next().is_some());
    if staging.previous.list.has_pages && !has_pages {
        let error =
            Diagnostic::error(Code::Output, "the site has no page left, so its output is not changed");
        let hint = "check that the content is there, and not all held back; to empty the output, remove it";
        build.diagnostics.push(error.with_hint(hint));
    }
    if !build.has_errors() {
        let outcome = build.stage("publish", |_| staging.commit(&site, has_pages));
        build.diagnostics.extend(outcome.unwrap_or_else(|error| vec![error]));
    }
    (build, pipeline)
}

/// `None` if it is clear already that nothing will be published.
fn open_staging(build: &Build) -> Result<Option<Staging>, Diagnostic> {
    let Some((state, plan)) =
        build.state.as_ref().and_then(|state| Some((state, state.config().plan.as_ref()?)))
    else {
        return Ok(None);
    };
    if build.has_errors() || input_diagnostics(state).iter().any(Diagnostic::is_error) {
        return Ok(None);
    }
    check_place(plan, state.config())?;
    Staging::open(&plan.output, state.inputs.setup.cache.clone()).map(Some)
}

/// Refuses an output that could overwrite sources, or be read as a source by the next build.
fn check_place(plan: &Plan, config: &Config) -> Result<(), Diagnostic> {
    let (output, site) = (&plan.output, plan.root.folder());
    let is_among_pages = || {
        plan.content.is_empty()
            && output.starts_with(site)
            && !output.join(manifest::NAME).exists()
            && holds_markdown(output, 0)
    };
    let reason = if site.starts_with(output) {
        "is the site, or holds it"
    } else if plan
        .source_folders()
        .iter()
        .any(|source| output.starts_with(source) || source.starts_with(output))
        || is_among_pages()
    {
        "overlaps a folder of sources"
    } else if is_in_tool_folder(output, site) {
        "lies in a folder of version control, or in Marquetry's own"
    } else if output.is_file() {
        "is a file"
    } else {
        return Ok(());
    };
    let error = Diagnostic::error(Code::Output, format!("the output `{}` {reason}", output.display()));
    Err(error.at(config.place("output")).with_hint("choose a folder of its own, such as `_site`"))
}

/// A whole site may be checked out under such a folder, so only the way from the site to its output counts.
fn is_in_tool_folder(output: &Path, site: &Path) -> bool {
    const NAMES: [&str; 6] = [".git", ".hg", ".jj", ".svn", ".marquetry", ".marquetry-replaced"];
    let folders = output.ancestors().take_while(|folder| !site.starts_with(folder));
    folders.filter_map(Path::file_name).any(|name| NAMES.iter().any(|known| name.eq_ignore_ascii_case(known)))
}

fn holds_markdown(folder: &Path, depth: usize) -> bool {
    std::fs::read_dir(folder).into_iter().flatten().flatten().any(|entry| {
        let is_folder = entry.file_type().is_ok_and(|kind| kind.is_dir());
        if is_folder {
            depth < 16 && holds_markdown(&entry.path(), depth + 1)
        } else {
            path::is_markdown(&entry.file_name().to_string_lossy())
        }
    })
}
