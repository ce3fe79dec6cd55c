//! The files that a configuration may read. Paths here count from the top of the repository.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use foldhash::HashMap;
use parking_lot::Mutex;
use serde_json::Value;

use super::reads::{self, Reads};
use crate::diagnostic::SourceText;
use crate::limits;
use crate::script::Files;
use crate::source::publication::OUTPUT_LIST;
use crate::source::{ReadError, Root, Secret, canonical, path};

/// How far above the site's folder the top of its git repository is looked for.
const MOST_HEIGHT: usize = 4;

pub(super) struct Repository {
    top: PathBuf,
    /// The site's folder.
    pub site: String,
    listings: Mutex<HashMap<String, Arc<Listing>>>,
    reads: Mutex<Reads>,
}

/// Sorted names.
#[derive(Default)]
pub(super) struct Listing {
    pub files: Vec<String>,
    pub folders: Vec<String>,
    /// Symbolic links to folders.
    pub links: Vec<String>,
}

impl Listing {
    pub fn has_file(&self, name: &str) -> bool {
        self.files.binary_search_by(|known| known.as_str().cmp(name)).is_ok()
    }

    pub fn has_folder(&self, name: &str) -> bool {
        self.folders.iter().any(|known| known == name)
    }
}

impl Repository {
    /// Its top is that of git's, or without one the folder at `height` above the site's.
    pub fn around(root: &Root, height: usize) -> Self {
        let above = || root.folder().ancestors().take(MOST_HEIGHT + 1);
        let of_git = above().find(|folder| folder.join(".git").exists());
        let top = of_git.or(above().nth(height)).unwrap_or(root.folder());
        let below = root.folder().strip_prefix(top).unwrap_or(Path::new(""));
        let site = below.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/");
        Self { top: top.to_owned(), site, listings: Mutex::default(), reads: Mutex::default() }
    }

    /// As a path of the site, where its own folder is `.`.
    pub fn in_site(&self, path: &str) -> String {
        let relative = path::join("", &path::relative(&self.site, path));
        if relative.is_empty() { ".".into() } else { relative }
    }

    /// The real place of a path, if that is in the repository.
    fn locate(&self, path: &str) -> Result<PathBuf, ReadError> {
        let path = path::join("", path);
        if path::climbs_out(&path) || path.contains(['\\', ':']) {
            return Err(ReadError::Refused);
        }
        let place = self.top.join(&path);
        let real = canonical(&place).inspect_err(|_| _ = self.reads.lock().files.insert(place.clone()))?;
        let is_inside = real.strip_prefix(&self.top).is_ok_and(|rest| rest.iter().all(|part| part != ".git"));
        if is_inside { Ok(real) } else { Err(ReadError::Refused) }
    }

    /// Whether a folder is there. It is an error if it is hidden or leads out of the repository.
    pub fn has_open_folder(&self, path: &str) -> Result<bool, ReadError> {
        let real = match self.locate(path) {
            Err(ReadError::Missing) => return Ok(false),
            other => other?,
        };
        let below =
            real.strip_prefix(self.top.join(&self.site)).or(real.strip_prefix(&self.top)).unwrap_or(&real);
        let is_hidden = below.iter().any(|part| part.as_encoded_bytes().starts_with(b"."));
        if is_hidden { Err(ReadError::Refused) } else { Ok(real.is_dir()) }
    }

    pub fn has_file(&self, path: &str) -> bool {
        self.locate(path).is_ok_and(|real| real.is_file())
    }

    /// The text is named by its path in the site.
    pub fn read(&self, path: &str) -> Result<Arc<SourceText>, ReadError> {
        let real = self.locate(path)?;
        if !real.is_file() {
            return Err(ReadError::Missing);
        }
        self.reads.lock().files.insert(real.clone());
        Ok(Root::read_text(&real, &self.in_site(path))?.source)
    }

    /// A page's front matter, or null if there is no such page.
    pub fn front_matter(&self, path: &str) -> Value {
        let Ok(real) = self.locate(path) else { return Value::Null };
        let page = Root::read_text(&real, path);
        let value = page.map_or(Value::Null, |page| reads::front_matter_of(&page.source));
        self.reads.lock().heads.insert(real, reads::digest(&value));
        value
    }

    /// A link to a folder is listed apart, so that no walk goes round in a circle.
    pub fn list(&self, folder: &str) -> Arc<Listing> {
        let read = || {
            let mut listing = Listing::default();
            for entry in self.locate(folder).into_iter().flat_map(std::fs::read_dir).flatten().flatten() {
                let (Ok(kind), Ok(name)) = (entry.file_type(), entry.file_name().into_string()) else {
                    continue;
                };
                if kind.is_dir() {
                    listing.folders.push(name);
                } else if kind.is_file() || entry.path().is_file() {
                    listing.files.push(name);
                } else if entry.path().is_dir() {
                    listing.links.push(name);
                }
            }
            listing.files.sort_unstable();
            listing.folders.sort_unstable();
            listing.links.sort_unstable();
            Arc::new(listing)
        };
        self.reads.lock().listed.insert(self.top.join(folder));
        self.listings.lock().entry(folder.to_owned()).or_insert_with(read).clone()
    }

    /// The files under a folder, by their paths below it. Hidden folders, packages and outputs are left out.
    pub fn files_under(&self, top: &str) -> Vec<String> {
        let (mut files, mut waiting) = (Vec::new(), vec![String::new()]);
        while let Some(folder) = waiting.pop() {
            let listing = self.list(&path::join(top, &folder));
            let inside =
                |name: &String| if folder.is_empty() { name.clone() } else { format!("{folder}/{name}") };
            if listing.has_file(OUTPUT_LIST) || folder.matches('/').count() > limits::NESTING {
                continue;
            }
            files.extend(listing.files.iter().map(inside));
            let is_open =
                |name: &&String| !name.starts_with('.') && !matches!(name.as_str(), "node_modules" | "_site");
            waiting.extend(listing.folders.iter().rev().filter(is_open).map(inside));
        }
        files
    }

    /// The same with all that a build can reach: what links lead to, and hidden folders if they are included.
    pub fn all_files_under(&self, top: &str, with_hidden: bool) -> Vec<String> {
        // Each folder waits with the real places of those on the way to it.
        let (mut files, mut waiting) = (Vec::new(), vec![(String::new(), Vec::<PathBuf>::new())]);
        while let Some((folder, mut way)) = waiting.pop() {
            let Ok(real) = self.locate(&path::join(top, &folder)) else { continue };
            let listing = self.list(&path::join(top, &folder));
            let is_circle = way.iter().any(|passed| passed.starts_with(&real));
            if is_circle || way.len() > limits::NESTING || listing.has_file(OUTPUT_LIST) {
                continue;
            }
            way.push(real);
            files.extend(listing.files.iter().map(|name| path::join(&folder, name)));
            for name in listing.folders.iter().chain(&listing.links).rev() {
                if (with_hidden || !name.starts_with('.'))
                    && !matches!(name.as_str(), "node_modules" | ".marquetry")
                {
                    waiting.push((path::join(&folder, name), way.clone()));
                }
            }
        }
        files
    }

    pub fn reads(&self) -> Reads {
        self.reads.lock().clone()
    }

    pub fn forget_listed(&self) {
        self.reads.lock().listed.clear();
    }
}

/// A script gets no hidden file and no secret.
impl Files for Repository {
    fn text(&self, path: &str) -> Option<String> {
        let real = self.locate(path).ok()?;
        if real.file_name()?.as_encoded_bytes().starts_with(b".") || Secret::at(&self.top, &real).is_some() {
            return None;
        }
        Some(self.read(path).ok()?.text.clone())
    }

    fn names_in(&self, folder: &str) -> Option<Vec<String>> {
        if !self.locate(folder).ok()?.is_dir() {
            return None;
        }
        let listing = self.list(folder);
        let mut names = [listing.files.as_slice(), &listing.folders].concat();
        names.retain(|name| !name.starts_with('.') && name != "_site" && name != "marquetry.yaml");
        names.sort_unstable();
        Some(names)
    }
}
