//! Hands a project to the module of its tool.

use super::project::{Outcome, Project};
use super::tool::Tool;
use super::{docusaurus, hugo, jekyll, mdbook, mkdocs, obsidian, other, starlight, vitepress, zola};

pub(super) fn read(project: &mut Project) -> Outcome {
    // The folders that were only searched for a project cannot change what this one says.
    project.repository.forget_listed();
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
