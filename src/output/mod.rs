//! Publishes a build to disk: the only writer of the output.
//!
//! Files that changed are written to a staging folder beside the output. Only a build without
//! errors moves them in, each by a rename, so no reader and no crash ever sees half a file.

mod commit;
mod manifest;
mod staging;
mod workspace;

use std::path::Path;

use self::staging::Staging;
use crate::build::{Build, Builder, Request, Sink};
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic};
use crate::source::{Changes, Plan, path};

/// Takes no files, for a build that only looks for faults.
pub(crate) struct Discard;

impl Sink for Discard {
    fn write(&self, _: &str, _: &[u8]) {}

    fn copy(&self, _: &str, _: &Path) {}
}

/// Builds a site into its output folder.
pub(crate) fn publish(request: Request) -> (Build, Builder) {
    let mut builder = Builder::new(request);
    let mut build = builder.read(&Changes::Anything);
    let staging = build.world.clone().filter(|_| !build.has_errors()).and_then(|world| {
        let plan = world.config().plan.as_ref()?;
        check_place(plan, world.config())
            .and_then(|()| Staging::open(&plan.output))
            .map_err(|error| build.diagnostics.push(error))
            .ok()
    });
    // After an early error the pages are still rendered, so that one run reports every fault.
    builder.render(&mut build, Some(staging.as_ref().map_or(&Discard, |staging| staging)));
    if let Some(staging) = staging.filter(|_| !build.has_errors()) {
        build.stage("publish", |build| build.diagnostics.extend(staging.commit().err()));
    }
    (build, builder)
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
    } else if output.is_file() {
        "is a file"
    } else {
        return Ok(());
    };
    let error = Diagnostic::error(Code::Output, format!("the output `{}` {reason}", output.display()));
    Err(error.at(config.place("output")).with_hint("choose a folder of its own, such as `_site`"))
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

/// The error for a failure to write `path`.
fn write_error(path: &Path, error: &std::io::Error) -> Diagnostic {
    Diagnostic::error(Code::Output, format!("cannot write `{}`: {error}", path.display()))
        .with_hint("check the free space and the folder's permissions")
}
