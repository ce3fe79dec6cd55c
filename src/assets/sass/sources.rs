//! Gathers all that a stylesheet can load, because the compiler gets no way to the disk.

use std::collections::BTreeMap;

use crate::assets::workshop::{Source, Workshop};
use crate::source::path;

/// By the paths under which the compiler looks for them.
pub(super) type Sources = BTreeMap<String, Source>;

const LOADERS: [&str; 4] = ["@use", "@forward", "@import", "load-css("];
const ENDINGS: [&str; 6] = ["", ".scss", ".sass", ".css", "/_index.scss", "/index.scss"];
const MOST_FILES: usize = 2000;

/// Every Sass file among the support files, and whatever these or the entry name beyond them.
pub(super) fn gather(workshop: Workshop, entry_path: &str, entry: &Source) -> Sources {
    let own =
        |extensions| workshop.support.files.keys().filter(move |key| path::has_extension(key, extensions));
    let mut sources: Sources =
        own(&["scss", "sass"]).filter_map(|key| Some((key.clone(), workshop.with_key(key)?))).collect();
    sources.insert(entry_path.to_owned(), entry.clone());
    let mut waiting: Vec<String> = sources.keys().cloned().collect();
    while let Some(from) = waiting.pop() {
        let source = sources[&from].clone();
        let Ok(text) = source.text() else { continue };
        for name in names_in(&text.text) {
            let beside = spellings(name).find_map(|name| {
                Some((path::join(path::parent(&from), &name), workshop.beside(&source, &name).ok()?))
            });
            let in_package = || {
                let mut names = spellings(name).map(|name| path::join("node_modules", &name));
                names.find_map(|name| Some((name.clone(), workshop.named(&name).ok()?)))
            };
            if let Some((path, found)) = beside.or_else(in_package)
                && !sources.contains_key(&path)
                && sources.len() < MOST_FILES
            {
                waiting.push(path.clone());
                sources.insert(path, found);
            }
        }
    }
    sources
}

/// The quoted names after each rule that loads. One too many does no harm.
fn names_in(sass: &str) -> impl Iterator<Item = &str> {
    let rules = LOADERS.iter().flat_map(|rule| sass.split(rule).skip(1));
    let quoted = rules.flat_map(|rest| {
        rest.split([';', '{', '(', '@']).next().unwrap_or_default().split(['"', '\'']).skip(1).step_by(2)
    });
    // A scoped package's name has a sign that ends a rule.
    let scoped = ["\"@", "'@"]
        .iter()
        .flat_map(|start| sass.match_indices(start))
        .filter_map(|(at, _)| sass[at + 1..].split(['"', '\'', '\n']).next());
    // The indented syntax may leave the quotes out.
    let bare = sass
        .lines()
        .filter_map(|line| line.trim().strip_prefix("@import "))
        .filter(|name| !name.contains(['"', '\'']));
    quoted.chain(scoped).chain(bare).filter(|name| !name.is_empty() && !name.contains([':', '\n']))
}

fn spellings(name: &str) -> impl Iterator<Item = String> {
    let partial = path::join(path::parent(name), &format!("_{}", path::file_name(name)));
    let all =
        ENDINGS.iter().flat_map(move |ending| [format!("{name}{ending}"), format!("{partial}{ending}")]);
    all.filter(|name| path::has_extension(name, &["scss", "sass", "css"]))
}
