//! One stylesheet with all that it can load, and the compiler's answer.

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::css_functions;
use crate::source::path;

/// It needs nothing else, and so can be compiled by another process.
#[derive(Debug, Hash, Serialize, Deserialize)]
pub(super) struct Task {
    pub entry: String,
    /// Texts by their paths, which for support files are their keys.
    pub files: BTreeMap<String, String>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(super) struct Fault {
    pub message: String,
    pub file: String,
    /// The line counts from 1, and the column from 0.
    pub line: usize,
    pub column: usize,
    pub is_runaway: bool,
}

fn key(file: &Path) -> String {
    path::join("", &file.to_string_lossy().replace('\\', "/"))
}

impl Task {
    pub fn compile(&self) -> Result<String, Fault> {
        let options = grass::Options::default()
            .fs(self)
            .load_path("node_modules")
            .quiet(true)
            .unicode_error_messages(false);
        match grass::from_path(&self.entry, &options).map_err(|error| error.kind()) {
            Ok(css) => Ok(css_functions::uncovered(&css)),
            Err(grass::ErrorKind::ParseError { message, loc, .. }) => Err(Fault {
                message: css_functions::uncovered(&message),
                file: key(Path::new(loc.file.name())),
                line: loc.begin.line + 1,
                column: loc.begin.column,
                is_runaway: false,
            }),
            Err(other) => Err(self.fault(format!("`{}` cannot be read: {other:?}", self.entry))),
        }
    }

    /// A fault of the stylesheet as a whole.
    pub fn fault(&self, message: String) -> Fault {
        Fault { message, file: self.entry.clone(), line: 1, column: 0, is_runaway: false }
    }
}

impl grass::Fs for Task {
    fn is_dir(&self, folder: &Path) -> bool {
        let start = key(folder) + "/";
        self.files.range(start.clone()..).next().is_some_and(|(key, _)| key.starts_with(&start))
    }

    fn is_file(&self, file: &Path) -> bool {
        self.files.contains_key(&key(file))
    }

    fn read(&self, file: &Path) -> io::Result<Vec<u8>> {
        let text = self.files.get(&key(file)).ok_or(io::ErrorKind::NotFound)?;
        let is_defined =
            |name: &str| self.files.values().any(|text| text.contains(&format!("@function {name}(")));
        Ok(css_functions::covered(text, &is_defined).into_bytes())
    }

    /// A module is loaded once for each answer that this gives.
    fn canonicalize(&self, file: &Path) -> io::Result<PathBuf> {
        Ok(key(file).into())
    }
}
