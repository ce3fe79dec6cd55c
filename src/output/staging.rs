//! Takes a build's files, and writes those that differ from the output's to the workspace.

use std::io::Seek;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::{fs, io};

use parking_lot::Mutex;

use super::manifest::{Name, Previous};
use super::workspace::{Workspace, write_error};
use crate::build::Sink;
use crate::cache::{Cache, read_digest};
use crate::diagnostic::Diagnostic;
use crate::hash::{self, Digest};
use crate::images::location;
use crate::site::Edition;
use crate::source::ReadError;

pub(super) struct Staging {
    pub output: PathBuf,
    pub workspace: Workspace,
    /// Knows the digests of the files that have not changed since it last saw them.
    pub cache: Arc<Cache>,
    /// The workspace's folder of files.
    staged: PathBuf,
    /// The last build's files.
    pub previous: Previous,
    /// Whether an output without a list has a file just as we generate it, and so has been ours.
    pub is_recognised: AtomicBool,
    /// This build's files, staged or unchanged.
    pub current: Mutex<Vec<Name>>,
    /// The first failure. A full disk would fail for every file after it.
    pub failure: Mutex<Option<Diagnostic>>,
}

impl Staging {
    pub fn open(output: &Path, cache: Arc<Cache>) -> Result<Self, Diagnostic> {
        let workspace = Workspace::take(output).map_err(|error| write_error(output, &error))?;
        let (is_recognised, current, failure) = Default::default();
        Ok(Self {
            output: output.to_owned(),
            staged: workspace.files(),
            previous: Previous::read(output, &cache.folder),
            is_recognised,
            workspace,
            cache,
            current,
            failure,
        })
    }

    /// The digest of the output's own copy of a file that the last build wrote.
    fn published(&self, path: &str) -> Option<Digest> {
        self.previous.list.has(Name::of(path)).then_some(())?;
        self.cache.digests.of(&self.output.join(path)).ok()
    }

    /// Other generators do not write our pages, bundles or search byte for byte, though they may our `robots.txt`.
    fn is_as_generated(&self, path: &str, digest: Digest) -> bool {
        let is_in = |folder: &str| path.starts_with(folder);
        (path.ends_with(".html")
            || is_in("assets/")
            || is_in(&Edition::SEARCH_FOLDER[1..])
            || path == "llms.txt")
            && self.cache.digests.of(&self.output.join(path)).ok() == Some(digest)
    }

    /// The digest of what `patched` reads, which is `source` without its position.
    fn digest_of(&self, source: &Path, patched: impl io::Read) -> Option<Digest> {
        let key = hash::of(&("without location", self.cache.digests.of(source).ok()?));
        let known = self.cache.get(key);
        let stored = known.or_else(|| Some(self.cache.put(key, Ok(read_digest(patched).ok()?.to_string()))));
        stored?.ok()?.parse().ok()
    }

    fn fail(&self, error: Diagnostic) {
        self.failure.lock().get_or_insert(error);
    }

    fn stage(&self, path: &str, write: impl FnOnce(&mut fs::File) -> io::Result<()>) {
        self.keep(path);
        if self.failure.lock().is_some() {
            return;
        }
        let file = self.staged.join(path);
        // Most pages are alone in their folder, so it is made without asking whether it is there.
        let folder_first = match file.parent() {
            Some(folder) if path.ends_with("/index.html") => fs::create_dir_all(folder),
            _ => Ok(()),
        };
        let created = folder_first.and_then(|()| fs::File::create_new(&file)).or_else(|error| {
            match (error.kind(), file.parent()) {
                (io::ErrorKind::NotFound, Some(folder)) => {
                    fs::create_dir_all(folder).and_then(|()| fs::File::create_new(&file))
                }
                _ => Err(error),
            }
        });
        if let Err(error) = created.and_then(|mut file| write(&mut file)) {
            self.fail(write_error(&self.output.join(path), &error));
        }
    }
}

impl Sink for Staging {
    fn holds(&self, path: &str, digest: Digest) -> bool {
        self.published(path) == Some(digest)
    }

    fn keep(&self, path: &str) {
        let name = Name::of(path);
        self.current.lock().push(name);
    }

    fn write(&self, path: &str, bytes: &[u8], digest: Digest) {
        if self.holds(path, digest) {
            return self.keep(path);
        }
        if self.previous.is_unknown && self.is_as_generated(path, digest) {
            self.is_recognised.store(true, Relaxed);
        }
        self.stage(path, |file| {
            io::Write::write_all(file, bytes)?;
            self.cache.digests.note_written(&self.output.join(path), file, digest);
            Ok(())
        });
    }

    fn copy(&self, path: &str, source: &Path) {
        if self.published(path).is_some_and(|published| self.cache.digests.of(source).ok() == Some(published))
        {
            return self.keep(path);
        }
        match fs::File::open(source) {
            Ok(mut original) => self.stage(path, |file| io::copy(&mut original, file).map(drop)),
            Err(error) => self.fail(ReadError::from(error).at_file(&source.to_string_lossy())),
        }
    }

    fn copy_without_location(&self, path: &str, source: &Path) {
        let mut patched = match location::open(source, &self.cache) {
            Ok(patched) if patched.patches.is_empty() => return self.copy(path, source),
            Ok(patched) => patched,
            Err(failure) => {
                return self
                    .fail(ReadError::from(io::Error::from(failure)).at_file(&source.to_string_lossy()));
            }
        };
        if self
            .published(path)
            .is_some_and(|published| self.digest_of(source, &mut patched) == Some(published))
        {
            return self.keep(path);
        }
        self.stage(path, |file| {
            patched.rewind()?;
            io::copy(&mut io::BufReader::with_capacity(256 << 10, patched), file).map(drop)
        });
    }
}
