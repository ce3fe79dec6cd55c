//! What an author should know before the output changes. Under `--strict`, each keeps it as it is.

use std::fs;

use super::manifest;
use super::staging::Staging;
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::source::path;

const NAMES_SHOWN: usize = 5;

impl Staging {
    pub fn concerns(&mut self, has_pages: bool) -> Vec<Diagnostic> {
        self.current.get_mut().sort_unstable();
        let (current, mut concerns) = (self.current.lock(), Vec::new());
        let is_gone = |path: &String| current.binary_search(path).is_err();
        if !has_pages && self.loses_pages(&current) {
            let warning =
                Diagnostic::warning(Code::Output, "the site has no page, so this build empties its output");
            concerns.push(
                warning.with_hint("check that the content is there, and that not all of it is a draft"),
            );
        }
        if self.previous.is_damaged {
            let mut unknown = Vec::new();
            self.list("", &mut unknown);
            unknown.retain(|path| is_gone(path) && self.previous.files.binary_search(path).is_err());
            unknown.sort_unstable();
            concerns.push(damaged_list(&unknown));
        }
        concerns
    }

    /// Whether a page of the last build is about to go, or to be replaced.
    fn loses_pages(&self, current: &[String]) -> bool {
        let staged = self.workspace.files();
        let mut pages = self.previous.files.iter().filter(|path| path.ends_with("index.html"));
        pages.any(|path| current.binary_search(path).is_err() || staged.join(path).exists())
    }

    /// The files under a folder of the output, without the hidden ones.
    fn list(&self, folder: &str, paths: &mut Vec<String>) {
        for entry in fs::read_dir(self.output.join(folder)).into_iter().flatten().flatten() {
            let name = entry.file_name().to_string_lossy().into_owned();
            match entry.file_type() {
                _ if name.starts_with('.') => {}
                Ok(kind) if kind.is_dir() => self.list(&path::join(folder, &name), paths),
                _ => paths.push(path::join(folder, &name)),
            }
        }
    }
}

fn damaged_list(unknown: &[String]) -> Diagnostic {
    let start = format!("the output's `{}` is damaged", manifest::NAME);
    if unknown.is_empty() {
        return Diagnostic::advice(Code::Output, start)
            .with_hint("it is written anew, and no file is left behind");
    }
    Diagnostic::warning(Code::Output, format!("{start}, so no build will remove {}", first_few(unknown)))
        .with_hint("remove what you have withdrawn, or the whole output, and build again")
}

pub(super) fn first_few(paths: &[String]) -> String {
    let shown = suggest::list(paths.iter().take(NAMES_SHOWN));
    if paths.len() > NAMES_SHOWN { format!("{shown} and {} more", paths.len() - NAMES_SHOWN) } else { shown }
}
