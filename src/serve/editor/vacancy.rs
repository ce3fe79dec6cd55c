//! Where a new file may go: under a name that the site reads, in a folder that really lies in the content.

use std::path::PathBuf;

use super::refusal::Refusal;
use crate::serve::http::Status;
use crate::source::publication::is_content;
use crate::source::{Mount, Plan, Root, is_hidden_part, path};

const LONGEST_NAME: usize = 255;
const LONGEST_PATH: usize = 1024;

pub(super) fn bad_path(message: impl Into<String>) -> Refusal {
    Refusal::new(Status::UNPROCESSABLE_ENTITY, "path", message)
}

/// Judges a typed path by its spelling, the same way on every system.
pub(super) fn check_spelling(typed: &str) -> Result<(), Refusal> {
    if typed.len() > LONGEST_PATH || typed.split('/').any(|part| part.len() > LONGEST_NAME) {
        return Err(bad_path(format!(
            "That is too long. A name can have {LONGEST_NAME} bytes, and a path {LONGEST_PATH}."
        )));
    }
    if typed.starts_with('/') || typed.split('/').any(|part| part == "..") {
        return Err(bad_path("The path must stay in the content folder: no `..`, and no `/` at its start."));
    }
    if let Some(sign) = typed.chars().find(|&sign| sign.is_control() || "\\<>:\"|?*".contains(sign)) {
        let shown = if sign.is_control() { sign.escape_default().to_string() } else { sign.to_string() };
        return Err(bad_path(format!("A name cannot hold `{shown}`. Put `/` between folders.")));
    }
    for part in typed.split('/') {
        if part.is_empty() {
            return Err(bad_path("A name is missing. Type a path such as `guide/setup.md`."));
        }
        if part.starts_with('.') {
            return Err(bad_path(format!("`{part}` would be hidden, because it starts with a dot.")));
        }
        if part.starts_with(' ') || part.ends_with([' ', '.']) {
            return Err(bad_path(format!("`{part}` starts or ends with a space, or ends with a dot.")));
        }
    }
    Ok(())
}

/// The place on disk for a file at `below` in a folder of pages. Something may be there already.
pub(super) fn place_in(plan: &Plan, mount: &Mount, below: &str) -> Result<PathBuf, Refusal> {
    let folders = below.match_indices('/').map(|(end, _)| (&below[..end], true));
    for (part, is_folder) in folders.chain([(below, false)]) {
        if !is_content(plan, &mount.folder, part, is_folder) {
            return Err(bad_path(format!(
                "The site would leave `{part}` out: the name starts with `_`, is reserved, or matches `ignore`."
            )));
        }
    }
    let top = Root::real_path(&plan.root.join(&mount.folder));
    let folder = Root::real_path(&top.join(path::parent(below)));
    let is_inside = folder.strip_prefix(&top).is_ok_and(|rest| !rest.components().any(is_hidden_part));
    if !is_inside || folder.starts_with(&plan.output) {
        return Err(bad_path(format!("`{}` leads out of the content folder.", path::parent(below))));
    }
    Ok(folder.join(path::file_name(below)))
}
