//! A site in a scratch folder, and the program to run on it.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use crate::files::files_under;

pub const PROGRAM: &str = env!("CARGO_BIN_EXE_marquetry");
pub const REPOSITORY: &str = env!("CARGO_MANIFEST_DIR");

pub struct Site {
    pub scratch: tempfile::TempDir,
}

/// How a run ended.
#[derive(Debug)]
pub struct Run {
    pub code: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
        Self { code: output.status.code(), stdout, stderr }
    }

    #[track_caller]
    pub fn succeeds(self) -> Self {
        assert_eq!(self.code, Some(0), "{}", self.stderr);
        self
    }

    #[track_caller]
    pub fn fails_with(self, text: &str) -> Self {
        assert!(self.code == Some(1) && self.stderr.contains(text), "{self:?}");
        self
    }
}

impl Site {
    /// A site with no theme, a plain layout, and these further settings.
    pub fn new(settings: &str) -> Self {
        let site = Self { scratch: tempfile::tempdir().unwrap() };
        site.write("marquetry.yaml", format!("theme: none\n{settings}"));
        site.write("layouts/page.html", "<html><head></head><body>{{ page.content }}</body></html>");
        site.write("content/index.md", "");
        site
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.scratch.path().join("site").join(name)
    }

    pub fn write(&self, name: &str, content: impl AsRef<[u8]>) {
        fs::create_dir_all(self.path(name).parent().unwrap()).unwrap();
        fs::write(self.path(name), content).unwrap();
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(PROGRAM);
        command.args(arguments.split(' ')).current_dir(self.path(""));
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    pub fn output(&self) -> BTreeMap<PathBuf, Vec<u8>> {
        files_under(&self.path("_site"))
    }
}
