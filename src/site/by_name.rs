//! Finds what a wikilink means.

use std::cmp::Reverse;
use std::sync::Arc;

use foldhash::HashMap;

use super::edition::split_version;
use super::model::{Site, Target};
use super::page::PageId;
use super::slug::slugify;
use super::source_page::Name;
use crate::config::Config;
use crate::source::path;

impl Site {
    /// Finds a wikilink's target: by path, then by file name or title anywhere, the nearest to `file` first.
    /// It is one of the version that page `on` belongs to, or else of the current one.
    pub fn find_name(&self, typed: &str, file: &str, on: PageId, config: &Config) -> Option<Target> {
        let (typed, edition) = (path::nfc(typed.trim()), self.edition(on));
        let in_content = config.in_content(file);
        let folder = path::parent(in_content.as_deref().unwrap_or(file));
        let by_path =
            [folder, &edition.folder].iter().find_map(|it| self.find_source(&path::join(it, &typed)));
        match by_path {
            // A folder's listing is no file.
            Some(Target::Page(id)) if self.pages[id].source.is_none() => {}
            Some(target) => return Some(target),
            None => {}
        }
        let name =
            name_key(if path::is_markdown(&typed) { path::stem(&typed) } else { path::file_name(&typed) });
        let wanted_folder = path::parent(&typed).trim_start_matches('/').to_lowercase();
        let version_of = |path: &str| split_version(&self.editions, path).0;
        let fits = |path: &str| {
            [0, edition.original].contains(&version_of(path))
                && ends_in_folders(&path::parent(path).to_lowercase(), &wanted_folder, config)
        };
        let distance = |path: &str| {
            let shared = path.split('/').zip(folder.split('/')).take_while(|(a, b)| a == b).count();
            (
                version_of(path) != edition.original,
                name_key(path::stem(path)) != name,
                Reverse(shared),
                path.len(),
            )
        };
        let candidates = self.by_name.get_or_init(|| self.names()).get(&name)?;
        let nearest =
            candidates.iter().filter(|(path, _)| fits(path)).min_by_key(|(path, _)| (distance(path), path));
        nearest.map(|(_, target)| *target)
    }

    fn names(&self) -> HashMap<String, Vec<(Arc<str>, Target)>> {
        let mut names: HashMap<String, Vec<_>> = HashMap::default();
        #[expect(clippy::iter_over_hash_type, reason = "the choice among those of one name is by path")]
        for (path, &target) in &self.by_source {
            let mut add = |name: &str| names.entry(name_key(name)).or_default().push((path.clone(), target));
            let Target::Page(id) = target else {
                add(path::file_name(path));
                continue;
            };
            let page = &self.pages[id];
            if page.source.as_ref().is_some_and(|source| source.path == *path) {
                let own = [path::stem(path), path::file_name(&page.key), &page.title];
                own.into_iter().chain(page.texts("aliases")).for_each(add);
            }
        }
        names
    }
}

/// A folder may be named as on disk, or as in a URL: `posts` for `_posts`, and `api` for `01-api`.
fn ends_in_folders(path: &str, wanted: &str, config: &Config) -> bool {
    let mut folders = path.rsplit('/');
    wanted.rsplit('/').filter(|name| !name.is_empty()).all(|name| {
        folders.next().is_some_and(|folder| folder == name || Name::read(folder, config).rest == name)
    })
}

/// `My Note` and `my-note` are one name.
fn name_key(name: &str) -> String {
    if name.contains(char::is_alphanumeric) { slugify(name) } else { name.to_owned() }
}
