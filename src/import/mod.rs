//! Reads another generator's project into ordinary settings, and a report of what does not carry over.
//!
//! 1. `detect` finds the project.
//! 2. Its tool's module reads the configuration through a `Repository`, and fills in a `Project`.
//! 3. The loader of settings takes the result as if a user had typed it.
//!
//! A site that names its own content takes only its neighbours' `holdings`: what they do not publish.
//!
//! A configuration is data: it reads only its repository, and can set neither `plugins` nor `markdown.html`.

mod reads;

mod repository;
pub(crate) mod template;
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
mod robots;
mod schedule;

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

mod tools;

mod detect;

mod holdings;

use std::sync::Arc;

pub(crate) use dialects::{guess, preset};
pub(crate) use holdings::holdings;
pub(crate) use imported::Imported;
pub(crate) use tool::Tool;

use crate::diagnostic::Diagnostic;
use crate::source::Root;
use detect::Found;
use finish::Role;
use project::Project;
use repository::Repository;
use tools::read;

/// The settings of the project that the site's folder is, or holds, or has the pages of.
///
/// `has_settings` says that the site has a `marquetry.yaml`, which is to be laid over them.
pub(crate) fn project(
    root: &Root,
    from: Option<Tool>,
    has_settings: bool,
) -> Result<Option<Imported>, Diagnostic> {
    let repository = Arc::new(Repository::around(root, 0));
    let role = match (has_settings, from) {
        (false, _) => Role::Alone,
        (true, None) => Role::FoundUnderSettings,
        (true, Some(_)) => Role::NamedBySettings,
    };
    let is_own_site = role == Role::FoundUnderSettings;
    let has_own_content = is_own_site && root.has_folder("content");
    let counts = |found: &Found| {
        // A site with its own home page is not replaced by a project that happens to lie somewhere in it.
        let is_a_part = found.folder != repository.site && root.exists("index.md");
        !(is_own_site && (found.is_only_a_package() || is_a_part))
            && (!has_own_content || found.is_sure(&repository))
    };
    if let Some(found) = detect::inside(&repository, from)?.filter(counts) {
        let mut project = Project::new(&repository, found.tool, found.folder, found.mark);
        match read(&mut project) {
            Ok(()) => return Ok(Some(project.finish(role))),
            // Its pages have been moved, and its configuration was left behind.
            Err(_) if is_own_site && project.lacks_content => return Ok(None),
            Err(error) => return Err(error),
        }
    }
    // The folder may be the pages of a project further up.
    for height in 1..=detect::DEPTH {
        let repository = Arc::new(Repository::around(root, height));
        let Some(found) = detect::above(&repository, height, from) else { continue };
        if has_own_content || (is_own_site && found.is_only_a_package()) {
            break;
        }
        let mut project = Project::new(&repository, found.tool, found.folder, found.mark);
        match read(&mut project) {
            Ok(()) if project.has_pages_in_site_folder() => {
                project.warn_if_switched();
                return Ok(Some(project.finish(role)));
            }
            Err(error) if height == 1 && !project.lacks_content => return Err(error),
            _ => break,
        }
    }
    from.map_or(Ok(None), |tool| Err(detect::none_of(tool)))
}
