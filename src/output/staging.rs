//! Takes a build's files, and writes those that differ from the output's to the workspace.

use std::io::{BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::{fs, io};

use parking_lot::Mutex;

use super::workspace::Workspace;
use super::{manifest, write_error};
use crate::build::Sink;
use crate::diagnostic::Diagnostic;
use crate::source::ReadError;

pub(super) struct Staging {
    pub output: PathBuf,
    pub workspace: Workspace,
    /// The workspace's folder of files.
    staged: PathBuf,
    /// The last build's files, sorted.
    pub previous: Vec<String>,
    /// This build's files, staged or unchanged.
    pub current: Mutex<Vec<String>>,
    /// The first failure. A full disk would fail for every file after it.
    pub failure: Mutex<Option<Diagnostic>>,
}

impl Staging {
    pub fn open(output: &Path) -> Result<Self, Diagnostic> {
        let workspace = Workspace::take(output).map_err(|error| write_error(output, &error))?;
        let (current, failure) = Default::default();
        Ok(Self {
            output: output.to_owned(),
            staged: workspace.files(),
            previous: manifest::read(output),
            workspace,
            current,
            failure,
        })
    }

    /// The output's own copy of a file that the last build wrote, if it has this length.
    fn published(&self, path: &str, length: u64) -> Option<fs::File> {
        self.previous.binary_search_by(|known| known.as_str().cmp(path)).ok()?;
        fs::File::open(self.output.join(path))
            .ok()
            .filter(|file| file.metadata().is_ok_and(|metadata| metadata.len() == length))
    }

    fn fail(&self, error: Diagnostic) {
        self.failure.lock().get_or_insert(error);
    }

    fn stage(&self, path: &str, is_unchanged: bool, write: impl FnOnce(&mut fs::File) -> io::Result<()>) {
        self.current.lock().push(path.to_owned());
        if is_unchanged || self.failure.lock().is_some() {
            return;
        }
        let file = self.staged.join(path);
        // Most pages are alone in their folder, so it is made without asking whether it is there.
        let folder_first =
            file.parent().filter(|_| path.ends_with("/index.html")).map_or(Ok(()), fs::create_dir_all);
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
    fn write(&self, path: &str, bytes: &[u8]) {
        let is_unchanged = self.published(path, bytes.len() as u64).is_some_and(|mut file| {
            let mut published = vec![0; bytes.len()];
            file.read_exact(&mut published).is_ok() && published == bytes
        });
        self.stage(path, is_unchanged, |file| io::Write::write_all(file, bytes));
    }

    fn copy(&self, path: &str, source: &Path) {
        let open = || fs::File::open(source);
        let (length, mut original) = match open().and_then(|file| Ok((file.metadata()?.len(), file))) {
            Ok(opened) => opened,
            Err(error) => return self.fail(ReadError::from(error).at_file(&source.to_string_lossy())),
        };
        let is_unchanged = self
            .published(path, length)
            .is_some_and(|published| open().and_then(|again| are_equal(published, again)).unwrap_or(false));
        self.stage(path, is_unchanged, |file| io::copy(&mut original, file).map(drop));
    }
}

/// Compares two files of one length, without holding either in memory.
fn are_equal(left: fs::File, mut right: fs::File) -> io::Result<bool> {
    let (mut left, mut buffer) = (BufReader::with_capacity(64 << 10, left), Vec::new());
    loop {
        let part = left.fill_buf()?;
        buffer.resize(part.len(), 0);
        right.read_exact(&mut buffer)?;
        if part.is_empty() || part != buffer {
            return Ok(part.is_empty());
        }
        left.consume(buffer.len());
    }
}
