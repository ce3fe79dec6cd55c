//! Reads another generator's project into ordinary settings, and a report of what does not carry over.
//!
//! 1. `detect` finds the project.
//! 2. Its tool's module reads the configuration through a `Repository`, and fills in a `Project`.
//! 3. The loader of settings takes the result as if a user had typed it.
//!
//! A configuration is data: it reads only its repository, and can set neither `plugins` nor `markdown.html`.

mod repository;
mod tool;
mod values;

mod imported;

mod project;

mod settings;

mod scripted;
mod selection;

mod finish;
mod header;
mod pages;

mod dialects;
mod docusaurus;
mod hugo;
mod jekyll;
mod mdbook;
mod mkdocs;
mod obsidian;
mod other;
mod starlight;
mod vitepress;
mod zola;

mod detect;

use std::sync::Arc;

#[cfg(feature = "cli")]
pub(crate) use dialects::marks;
pub(crate) use dialects::{preset, with_dialect};
pub(crate) use imported::Imported;
pub(crate) use tool::Tool;

use crate::diagnostic::Diagnostic;
use crate::source::Root;
use project::Project;
use repository::Repository;

/// The settings for a folder that has none of ours.
pub(crate) fn project(root: &Root, from: Option<Tool>) -> Result<Imported, Diagnostic> {
    let repository = Arc::new(Repository::around(root, 0));
    if let Some(found) = detect::inside(&repository, from)? {
        let mut project = Project::new(&repository, found.tool, found.folder, found.mark);
        read(&mut project)?;
        return Ok(project.finish());
    }
    // The folder may be the pages of a project further up.
    for height in 1..=detect::DEPTH {
        let repository = Arc::new(Repository::around(root, height));
        let Some(found) = detect::above(&repository, height, from) else { continue };
        let mut project = Project::new(&repository, found.tool, found.folder, found.mark);
        match read(&mut project) {
            Ok(()) if project.has_pages_in_site_folder() => {
                project.warn_if_switched();
                return Ok(project.finish());
            }
            Err(error) if height == 1 && !project.lacks_content => return Err(error),
            _ => break,
        }
    }
    match from {
        Some(tool) => Err(detect::none_of(tool)),
        None => Ok(dialects::guess(root, &repository)),
    }
}

fn read(project: &mut Project) -> Result<(), Diagnostic> {
    match project.tool {
        Tool::Docusaurus => docusaurus::read(project),
        Tool::Hugo => hugo::read(project),
        Tool::Jekyll => jekyll::read(project),
        Tool::Mdbook => mdbook::read(project),
        Tool::Mkdocs => mkdocs::read(project),
        Tool::Obsidian => obsidian::read(project),
        Tool::Other => other::read(project),
        Tool::Starlight => starlight::read(project),
        Tool::Vitepress => vitepress::read(project),
        Tool::Zola => zola::read(project),
    }
}
