//! The site's folder, and the rule that content cannot reach out of it.

use std::path::{Component, Path, PathBuf};
use std::{fs, io};

use super::canonical::canonical;
use super::decode::{self, Decoded};
use super::path;
use super::secrets::Secret;
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::limits;

/// The site's folder, and the other folders that content may read.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Root {
    folder: PathBuf,
    include_roots: Vec<PathBuf>,
    /// The real places that `include` names by their paths, which may be read although they are hidden or secret.
    included: Vec<PathBuf>,
}

#[derive(Debug)]
pub(crate) enum ReadError {
    Missing,
    /// The path leaves the site, or names a hidden file.
    Refused,
    Secret(Secret),
    TooLarge,
    /// The file is a page that is held back.
    Draft,
    Io(io::Error),
}

impl From<io::Error> for ReadError {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound | io::ErrorKind::NotADirectory => Self::Missing,
            _ => Self::Io(error),
        }
    }
}

impl ReadError {
    /// The error for reading `path`, without a place.
    pub fn explain(&self, path: &str) -> Diagnostic {
        match self {
            Self::Missing => Diagnostic::error(Code::Io, format!("`{path}` does not exist"))
                .with_hint("check the path and its letter case"),
            Self::Refused => {
                Diagnostic::error(Code::OutsideSite, format!("`{path}` is hidden or leads outside the site"))
                    .with_hint("to allow it, name its folder in the setting `include_roots`")
            }
            Self::Secret(secret) => {
                Diagnostic::error(Code::Secret, format!("`{path}` is {}, and is not read", secret.describe()))
                    .with_hint("if anyone may read it, name it by its path in the setting `include`")
            }
            Self::TooLarge => Diagnostic::error(
                Code::Limit,
                format!("`{path}` is larger than {} MB", limits::PAGE_BYTES >> 20),
            )
            .with_hint("split it, or leave it out with the setting `ignore`"),
            Self::Draft => {
                Diagnostic::warning(Code::Draft, format!("`{path}` is a draft, and is not included"))
                    .with_hint("to include a file that is no page of its own, start its name with `_`")
            }
            Self::Io(error) => Diagnostic::error(Code::Io, format!("cannot read `{path}`: {error}"))
                .with_hint("check its permissions"),
        }
    }

    /// The error for reading `path`, placed at that file.
    pub fn at_file(&self, path: &str) -> Diagnostic {
        self.explain(path).at(Location::of_file(path))
    }
}

impl Root {
    pub fn open(folder: &Path) -> Result<Self, Diagnostic> {
        let fault = |reason: String| {
            Diagnostic::error(Code::Io, format!("cannot open the site `{}`: {reason}", folder.display()))
                .with_hint(
                    "name the folder that holds your markdown, or make a site with `marquetry new DIR`",
                )
        };
        let real = canonical(folder).map_err(|error| fault(error.to_string()))?;
        if !real.is_dir() {
            return Err(fault("it is not a folder".into()));
        }
        Ok(Self { folder: real, include_roots: Vec::new(), included: Vec::new() })
    }

    pub fn with_include_roots(&self, roots: &[String]) -> Self {
        let include_roots = roots.iter().filter_map(|root| canonical(&self.folder.join(root)).ok()).collect();
        Self { include_roots, ..self.clone() }
    }

    pub fn with_included(self, paths: &[String]) -> Self {
        // A link could lead anywhere, so only the folder's is followed.
        let place =
            |path: &String| Some(canonical(&self.join(path::parent(path))).ok()?.join(path::file_name(path)));
        Self { included: paths.iter().filter_map(place).filter(|place| place.exists()).collect(), ..self }
    }

    /// The real places that `include` names.
    pub fn included(&self) -> &[PathBuf] {
        &self.included
    }

    /// Why the file at a real place must not reach a reader.
    pub fn secret_at(&self, real: &Path) -> Option<Secret> {
        Secret::at(&self.folder, real).filter(|secret| !secret.is_released(real, &self.included))
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The site's folder, and then the others that content may read.
    pub fn folders(&self) -> impl Iterator<Item = &Path> {
        std::iter::once(&self.folder).chain(&self.include_roots).map(PathBuf::as_path)
    }

    /// Where a path of the site is on disk. Only for paths from trusted settings.
    pub fn join(&self, path: &str) -> PathBuf {
        self.folder.join(path)
    }

    pub fn exists(&self, path: &str) -> bool {
        self.join(path).exists()
    }

    /// Whether `path` is a folder inside the site.
    pub fn has_folder(&self, path: &str) -> bool {
        self.join(path).is_dir() && normalised(&self.join(path)).starts_with(&self.folder)
    }

    /// Whether content may read this real path.
    pub fn permits(&self, real: &Path) -> bool {
        let is_open =
            |rest: &Path| !rest.components().any(is_hidden_part) || self.included.iter().any(|it| it == real);
        self.folders().any(|root| real.strip_prefix(root).is_ok_and(is_open))
    }

    /// The real place of a file that content names.
    pub fn locate(&self, path: &str) -> Result<PathBuf, ReadError> {
        // Judging the spelling first keeps the answer from telling which outside files exist.
        let spelled = normalised(&self.join(path));
        if !self.permits(&spelled) {
            return Err(ReadError::Refused);
        }
        let real = canonical(&spelled)?;
        if !self.permits(&real) {
            return Err(ReadError::Refused);
        }
        if !real.is_file() {
            return Err(ReadError::Missing);
        }
        self.secret_at(&real).map_or(Ok(real), |secret| Err(ReadError::Secret(secret)))
    }

    /// Reads a text file that content names.
    pub fn read_included(&self, path: &str) -> Result<Decoded, ReadError> {
        Self::read_text(&self.locate(path)?, path)
    }

    /// Reads a text file that is trusted, such as the settings.
    pub fn read(&self, path: &str) -> Result<Decoded, ReadError> {
        Self::read_text(&self.join(path), path)
    }

    pub fn read_bytes(file: &Path) -> io::Result<Vec<u8>> {
        fs::read(file)
    }

    /// The names in a folder that the settings name, sorted.
    pub fn list(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.join(folder)).into_iter().flatten().flatten();
        let mut names: Vec<String> =
            entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
        names.sort_unstable();
        names
    }

    pub fn read_text(file: &Path, name: &str) -> Result<Decoded, ReadError> {
        Self::read_stream(fs::File::open(file)?, name)
    }

    pub fn read_stream(stream: impl io::Read, name: &str) -> Result<Decoded, ReadError> {
        use io::Read;
        // Most pages fit, which saves asking for the size.
        let mut bytes = Vec::with_capacity(8 << 10);
        stream.take(limits::PAGE_BYTES as u64 + 1).read_to_end(&mut bytes)?;
        if bytes.len() > limits::PAGE_BYTES {
            return Err(ReadError::TooLarge);
        }
        Ok(decode::decode(name, &bytes))
    }

    /// The real place of a path whose last parts may not exist yet.
    pub fn real_path(path: &Path) -> PathBuf {
        let absolute = std::path::absolute(path).unwrap_or_else(|_| path.to_owned());
        let resolved = absolute
            .ancestors()
            .find_map(|ancestor| Some(canonical(ancestor).ok()?.join(absolute.strip_prefix(ancestor).ok()?)));
        normalised(&resolved.unwrap_or(absolute))
    }
}

pub(crate) fn is_hidden_part(part: Component) -> bool {
    part.as_os_str().as_encoded_bytes().starts_with(b".")
}

/// Resolves `..` by spelling alone.
fn normalised(path: &Path) -> PathBuf {
    let mut result = PathBuf::new();
    for part in path.components() {
        match part {
            Component::ParentDir => drop(result.pop()),
            other => result.push(other),
        }
    }
    result
}
