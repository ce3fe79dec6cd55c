//! Makes a page at a path that the writer has typed.

use std::path::PathBuf;
use std::{fs, io};

use serde::Deserialize;

use super::disk::{self, failure, too_large};
use super::refusal::Refusal;
use super::vacancy::{self, bad_path};
use crate::limits;
use crate::render::SiteState;
use crate::serve::http::Status;
use crate::site::slug::heading_from;
use crate::source::{Plan, path};

#[derive(Deserialize)]
pub(super) struct NewPage {
    /// In the content, as it was typed.
    path: String,
    /// Without any, the page gets a heading made from its name.
    text: Option<String>,
}

/// Gives the page's path in the site, and its place on disk.
pub(super) fn create(page: NewPage, site: &SiteState, plan: &Plan) -> Result<(String, PathBuf), Refusal> {
    let wanted = page_path(&page.path)?;
    let mounts = plan.mounts.iter().filter_map(|mount| Some((mount, path::below(&mount.at, &wanted)?)));
    let (mount, below) = mounts
        .min_by_key(|(_, below)| below.len())
        .ok_or_else(|| bad_path(format!("No folder of pages holds `{wanted}`.")))?;
    let place = vacancy::place_in(plan, mount, below)?;
    let name = path::join(&mount.folder, below);

    // Another system would take two names that differ only in case for one file.
    let folded = wanted.to_lowercase();
    let mut namesakes =
        site.inputs.content.entries.iter().filter(|entry| entry.path.to_lowercase() == folded);
    if let Some(entry) = namesakes.find(|entry| entry.file.disk_path().is_some_and(|place| place.exists())) {
        return Err(taken(&entry.path));
    }
    let text = page.text.unwrap_or_else(|| first_text(&wanted));
    if text.len() > limits::PAGE_BYTES {
        return Err(failure("create", &name, &too_large()));
    }
    place.parent().map_or(Ok(()), fs::create_dir_all).map_err(|error| match error.kind() {
        io::ErrorKind::AlreadyExists | io::ErrorKind::NotADirectory => {
            bad_path(format!("`{}` cannot be a folder, because a file is in its way.", path::parent(&wanted)))
        }
        _ => failure("create", &name, &error),
    })?;
    match disk::create(&place, text.as_bytes()) {
        Ok(()) => Ok((name, place)),
        Err(error) if error.kind() == io::ErrorKind::AlreadyExists => Err(taken(&wanted)),
        Err(error) => Err(failure("create", &name, &error)),
    }
}

fn taken(path: &str) -> Refusal {
    Refusal::new(Status::CONFLICT, "exists", format!("`{path}` exists already. Choose another name."))
}

/// Adds `.md` to a name without an extension. The end of `v1.2` is none.
fn page_path(typed: &str) -> Result<String, Refusal> {
    let typed = path::nfc(typed.trim());
    vacancy::check_spelling(&typed)?;
    if path::is_markdown(&typed) {
        return Ok(typed.into_owned());
    }
    if path::split_extension(&typed).1.starts_with(char::is_alphabetic) {
        return Err(bad_path("A page is a markdown file. End its name with `.md`."));
    }
    let whole = format!("{typed}.md");
    vacancy::check_spelling(&whole).map(|()| whole)
}

fn first_text(page: &str) -> String {
    let name = match (path::stem(page), path::file_name(path::parent(page))) {
        ("index" | "_index" | "README", "") => "home",
        ("index" | "_index" | "README", folder) => folder,
        (stem, _) => stem,
    };
    format!("# {}\n\n", heading_from(name.trim_matches(['-', '_', ' '])))
}
