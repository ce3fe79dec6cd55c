//! A site in a scratch folder, and the ways to build it.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

use marquetry::probe::{self, Build, Files, Options, Preview};

pub struct Scratch {
    folder: tempfile::TempDir,
    pub root: PathBuf,
    changed: BTreeSet<PathBuf>,
    day: Arc<AtomicI32>,
}

impl Scratch {
    pub fn new(files: &[(&str, &str)]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        let root = folder.path().canonicalize().unwrap().join("site");
        fs::create_dir_all(root.join("content")).unwrap();
        let mut site = Self { folder, root, changed: BTreeSet::new(), day: Arc::default() };
        files.iter().for_each(|(name, text)| site.write(name, text));
        site
    }

    /// The same files and cache at another path, with new timestamps and no output.
    pub fn checked_out_again(&self) -> Self {
        let mut copy = Self { day: self.day.clone(), ..Self::new(&[]) };
        for (name, bytes) in files_under(&self.root).iter().filter(|(name, _)| !name.starts_with("_site/")) {
            copy.write(name, bytes);
        }
        copy
    }

    /// The file's place, which the next build in memory is told of.
    pub fn touch(&mut self, name: &str) -> PathBuf {
        self.changed.insert(self.root.join(name));
        self.root.join(name)
    }

    pub fn write(&mut self, name: &str, bytes: impl AsRef<[u8]>) {
        let path = self.touch(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        // Writing over a file makes some file systems wait for the disk.
        let _ = fs::remove_file(&path);
        fs::write(path, bytes).unwrap();
    }

    pub fn read(&self, name: &str) -> Option<String> {
        fs::read_to_string(self.root.join(name)).ok()
    }

    pub fn wait_a_day(&self) {
        self.day.fetch_add(1, Relaxed);
    }

    pub fn options(&self) -> Options {
        self.with_options(Options::default())
    }

    pub fn with_options(&self, options: Options) -> Options {
        Options { folder: self.root.clone(), day: self.day.clone(), ..options }
    }

    pub fn take_changes(&mut self) -> BTreeSet<PathBuf> {
        std::mem::take(&mut self.changed)
    }

    /// Builds as the preview does.
    pub fn rebuild(&mut self, preview: &mut Preview) -> Build {
        let mut build = preview.read(self.take_changes());
        preview.render_bodies(&mut build);
        preview.finish(&mut build, &|| false);
        build
    }

    /// Does what `marquetry build` does.
    pub fn publish(&self, options: Options) -> Build {
        probe::publish(self.with_options(Options { uses_cache: true, ..options }))
    }

    pub fn output(&self) -> Files {
        files_under(&self.root.join("_site"))
    }

    /// Does what `marquetry build --no-cache` does, into an empty folder.
    pub fn publish_clean(&self) -> (Build, Files) {
        let out = self.folder.path().join("clean");
        let output = out.to_str().map(str::to_owned);
        let (build, files) = (probe::publish(Options { output, ..self.options() }), files_under(&out));
        let _ = fs::remove_dir_all(out);
        (build, files)
    }
}

pub fn files_under(top: &Path) -> Files {
    let with_slashes = |path: PathBuf| path.to_str().unwrap().replace('\\', "/");
    crate::files::files_under(top).into_iter().map(|(path, bytes)| (with_slashes(path), bytes)).collect()
}

pub fn shown(build: &Build) -> Vec<String> {
    build.diagnostics().iter().map(ToString::to_string).collect()
}
