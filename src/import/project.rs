//! One project while it is read: its files, and what there is to say of them.

use std::sync::Arc;

use serde_json::{Value, json};

use super::repository::Repository;
use super::tool::Tool;
use super::values;
use crate::diagnostic::{Code, Diagnostic, Location, SourceText};
use crate::source::data::{Document, Syntax};
use crate::source::{ReadError, path};

pub(super) type Outcome<T = ()> = Result<T, Diagnostic>;

/// Marks the errors of [`Project::undecided`].
pub(super) const UNDECIDED: &str = "publishes here is not known";

/// Every path that its methods take counts from the project's folder, as the tool's own do.
pub(super) struct Project<'a> {
    pub repository: &'a Arc<Repository>,
    pub tool: Tool,
    /// From the top of the repository.
    pub folder: String,
    /// The file that has shown it to be a project, or else its configuration.
    pub file: String,
    /// Whether it has failed because its folder of pages is not there.
    pub lacks_content: bool,
    pub settings: Value,
    pub notes: Vec<Diagnostic>,
    pub left: Vec<String>,
    /// The same project, read as if no environment variable were set, if that makes a difference.
    pub without_variables: Option<Box<Self>>,
}

impl<'a> Project<'a> {
    pub fn new(repository: &'a Arc<Repository>, tool: Tool, folder: String, file: String) -> Self {
        Self {
            repository,
            tool,
            folder,
            file,
            lacks_content: false,
            settings: json!({}),
            notes: Vec::new(),
            left: Vec::new(),
            without_variables: None,
        }
    }

    /// From the top of the repository. A script's absolute paths start there.
    pub fn path(&self, path: &str) -> String {
        path::join(&self.folder, path)
    }

    /// A path that a script has given, which may be absolute, as one from the project's folder.
    pub fn scripted_path(&self, value: &Value) -> Option<String> {
        let typed = values::text(value)?;
        Some(typed.strip_prefix('/').map_or(typed.clone(), |from_top| path::relative(&self.folder, from_top)))
    }

    pub fn in_site(&self, path: &str) -> String {
        self.repository.in_site(&self.path(path))
    }

    pub fn has_file(&self, path: &str) -> bool {
        self.repository.has_file(&self.path(path))
    }

    pub fn has_folder(&self, path: &str) -> bool {
        self.repository.has_open_folder(&self.path(path)).unwrap_or(false)
    }

    /// The first of some files that is there.
    pub fn find(&self, stems: &[&str], extensions: &[&str]) -> Option<String> {
        path::with_extensions(stems, extensions).find(|name| self.has_file(name))
    }

    pub fn files_under(&self, folder: &str) -> Vec<String> {
        self.repository.files_under(&self.path(folder))
    }

    pub fn all_files_under(&self, folder: &str, with_hidden: bool) -> Vec<String> {
        self.repository.all_files_under(&self.path(folder), with_hidden)
    }

    pub fn text(&self, path: &str) -> Outcome<Arc<SourceText>> {
        self.repository.read(&self.path(path)).map_err(|error| match error {
            ReadError::Refused => self.outside(path),
            error => error.explain(&self.in_site(path)).at(self.place_of(path)),
        })
    }

    /// A file of YAML, TOML or JSON.
    pub fn data(&self, path: &str) -> Outcome<Value> {
        let syntax = match path::split_extension(path).1 {
            "toml" => Syntax::Toml,
            "json" => Syntax::Json,
            _ => Syntax::LooseYaml,
        };
        Ok(Document::parse_whole(&self.text(path)?, syntax, Code::Import)?.value)
    }

    /// A configuration, which must be a map or empty.
    pub fn as_map(&self, value: Value, path: &str) -> Outcome<Value> {
        match value {
            Value::Null => Ok(json!({})),
            Value::Object(_) if value.get("$package").is_none() => Ok(value),
            _ => {
                Err(self.unreadable("it gives no keys with values").at(Location::of_file(self.in_site(path))))
            }
        }
    }

    /// Where some words first stand in the configuration, or else its start.
    pub fn place_of(&self, words: &str) -> Location {
        match self.repository.read(&self.path(&self.file)) {
            Ok(source) => source.at(source.text.find(words).map_or(0..0, |at| at..at + words.len())),
            Err(_) => Location::of_file(self.in_site(&self.file)),
        }
    }

    pub fn unreadable(&self, reason: &str) -> Diagnostic {
        Diagnostic::error(
            Code::Import,
            format!("this configuration of {} cannot be read: {reason}", self.tool.name()),
        )
        .at(self.place_of(""))
        .with_hint("mend it, or write a `marquetry.yaml` that names the `content`")
    }

    /// For what decides what is published, and cannot be followed.
    pub fn undecided(&self, words: &str, reason: &str) -> Diagnostic {
        Diagnostic::error(Code::Import, format!("what {} {UNDECIDED}: {reason}", self.tool.name()))
            .at(self.place_of(words))
            .with_hint(
                "say it plainly there, or write a `marquetry.yaml` with `from: none`, `content` and `ignore`",
            )
    }

    pub fn not_understood(&self, pattern: &str) -> Diagnostic {
        self.undecided(pattern, &format!("the pattern `{pattern}` is not understood"))
    }

    fn outside(&self, path: &str) -> Diagnostic {
        Diagnostic::error(Code::OutsideSite, format!("`{path}` is hidden or leads outside the repository"))
            .at(self.place_of(path))
            .with_hint("build the folder that holds both, or name it in a `marquetry.yaml`")
    }

    /// Says in every build what may surprise, at some words of the configuration.
    pub fn warn(&mut self, words: &str, message: String) {
        let warning = Diagnostic::warning(Code::Import, message).at(self.place_of(words));
        self.notes.push(
            warning.with_hint("`marquetry import` writes the settings to a file, where you can change them"),
        );
    }

    /// The same for what works as it should.
    pub fn advise(&mut self, message: String, hint: &str) {
        let at = Location::of_file(self.in_site(&self.file));
        self.notes.push(Diagnostic::advice(Code::Import, message).at(at).with_hint(hint));
    }

    /// Notes something that does not carry over.
    pub fn leave(&mut self, what: impl Into<String>) {
        let what = what.into();
        if !self.left.contains(&what) {
            self.left.push(what);
        }
    }

    pub fn leave_folders(&mut self, what: &str, folders: &[&str]) {
        for folder in folders.iter().filter(|folder| self.has_folder(folder)).collect::<Vec<_>>() {
            self.leave(format!("{what} in {}/", self.in_site(folder)));
        }
    }

    /// A folder as a path of the site, if it is there.
    pub fn folder(&self, path: &str) -> Outcome<Option<String>> {
        let is_there = !path.starts_with('/')
            && self.repository.has_open_folder(&self.path(path)).map_err(|_| self.outside(path))?;
        Ok(is_there.then(|| self.in_site(path)))
    }
}
