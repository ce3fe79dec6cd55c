//! One project while it is read: its files, and the settings that it has given so far.

use std::sync::Arc;

use serde_json::{Value, json};

use super::imported::Imported;
use super::repository::Repository;
use super::tool::Tool;
use super::values::{self, has_unknown, is_nothing, tidy};
use crate::diagnostic::{Code, Diagnostic, Location, SourceText};
use crate::script::{self, Mishap};
use crate::source::data::{Document, Syntax};
use crate::source::{ReadError, path};
use crate::url::{self, BaseUrl};

pub(super) type Outcome<T = ()> = Result<T, Diagnostic>;

/// Where a switched site keeps its own templates, beside the other tool's.
const TEMPLATES: &str = "marquetry";
/// The keys of front matter that move a page here, or choose its layout. In most tools they do not.
const OUR_OWN_KEYS: [&str; 7] = ["aliases", "cascade", "layout", "path", "permalink", "slug", "url"];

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
    settings: Value,
    notes: Vec<Diagnostic>,
    left: Vec<String>,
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

    /// What a module exports. The parts that fail are reported, and the rest is used.
    pub fn evaluate(&mut self, path: &str, calls: &Value) -> Outcome<Value> {
        let place = |mishap: &Mishap| Some(self.repository.read(&mishap.file).ok()?.at_line(mishap.line));
        let evaluation = script::evaluate(self.repository.clone(), &self.path(path), calls)
            .map_err(|mishap| self.unreadable(&mishap.message).at(place(&mishap)))?;
        let warn = |mishap: &Mishap| {
            let warning = Diagnostic::warning(
                Code::Import,
                format!("this is left out, because it fails: {}", mishap.message),
            );
            warning
                .at(place(mishap))
                .with_hint("packages are not loaded, and only the repository's files can be read")
        };
        let warnings: Vec<_> = evaluation.mishaps.iter().map(warn).collect();
        self.notes.extend(warnings);
        let mut value = evaluation.value;
        // A theme's package may take the whole configuration, to add its own to it.
        while let Some(package) = values::text(&value["$package"])
            && value["$arguments"][0].is_object()
        {
            self.leave(format!("what {package} adds to the configuration"));
            value = value["$arguments"][0].take();
        }
        Ok(value)
    }

    /// Warns of the values that only a package could have given, by their JSON pointers.
    pub fn note_unknown(&mut self, config: &Value, pointers: &[&str]) {
        for pointer in pointers.iter().filter(|pointer| config.pointer(pointer).is_some_and(has_unknown)) {
            let key = path::file_name(pointer);
            self.warn(key, format!("some of `{key}` is left out, because it needs a package"));
        }
    }

    /// The same for those that decide what is published, which are errors.
    pub fn require_known(&self, config: &Value, keys: &[&str]) -> Outcome {
        match keys.iter().chain(&["$spread"]).find(|key| has_unknown(&config[key])) {
            Some(key) => Err(self
                .unreadable(&format!("`{}` needs a package", key.replace("$spread", "...")))
                .at(self.place_of(key))),
            None => Ok(()),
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

    pub fn set_content(&mut self, path: &str) -> Outcome {
        let Some(folder) = self.folder(path)? else {
            self.lacks_content = true;
            return Err(self.unreadable(&format!("there is no folder `{path}`")));
        };
        self.set("content", folder);
        Ok(())
    }

    /// Adds a folder to a setting that lists folders, if it is there and does not hold the site.
    pub fn add_folder(&mut self, key: &str, path: &str) -> Outcome {
        let folder =
            self.folder(path)?.filter(|folder| !folder.split('/').all(|part| matches!(part, "." | "..")));
        self.push(key, folder);
        Ok(())
    }

    pub fn mount(&mut self, path: &str, url: &str) -> Outcome {
        if let Some(folder) = self.folder(path)? {
            self.push("mounts", json!({"path": folder, "url": as_folder_url(url)}));
        }
        Ok(())
    }

    pub fn get(&self, key: &str) -> &Value {
        key.split('.').fold(&self.settings, |value, part| &value[part])
    }

    fn slot(&mut self, key: &str) -> &mut Value {
        key.split('.').fold(&mut self.settings, |value, part| &mut value[part])
    }

    /// Sets a dotted key, unless the value says nothing.
    pub fn set(&mut self, key: &str, value: impl Into<Value>) {
        let value = tidy(value.into());
        if !is_nothing(&value) {
            *self.slot(key) = value;
        }
    }

    /// Sets an entry of a map, whose name may have dots and whose value may be empty.
    pub fn insert(&mut self, key: &str, name: &str, value: impl Into<Value>) {
        self.slot(key)[name] = tidy(value.into());
    }

    pub fn push(&mut self, key: &str, value: impl Into<Value>) {
        let value = tidy(value.into());
        if value.is_null() {
            return;
        }
        match self.slot(key) {
            Value::Array(items) if items.contains(&value) => {}
            Value::Array(items) => items.push(value),
            other => *other = json!([value]),
        }
    }

    pub fn add_syntax(&mut self, constructs: &[&str]) {
        for construct in constructs {
            self.push("markdown.syntax", *construct);
        }
    }

    /// `kept` are those of our keys that mean the same to the tool. `others` are its names for further ones.
    pub fn name_keys(&mut self, kept: &[&str], others: &[(&str, &str)]) {
        for key in OUR_OWN_KEYS.into_iter().filter(|key| !kept.contains(key)) {
            self.insert("front_matter", key, Value::Null);
        }
        for (other, name) in others {
            self.insert("front_matter", other, *name);
        }
    }

    /// A glob that counts from a folder, as one of the site.
    pub fn glob(&self, folder: &str, glob: &str) -> String {
        format!("/{}", path::join(&globset::escape(&self.in_site(folder)), glob))
    }

    /// Holds back what a line of a `.gitignore` in this folder would.
    pub fn ignore(&mut self, folder: &str, line: &str) {
        let (sign, glob) = line.strip_prefix('!').map_or(("", line), |rest| ("!", rest));
        self.push("ignore", format!("{sign}{}", self.glob(folder, &path::at_any_depth(glob))));
    }

    pub fn ignore_file(&mut self, path: &str) {
        self.ignore("", &format!("/{}", globset::escape(path)));
    }

    pub fn add_defaults(&mut self, folder: &str, glob: &str, values: Value) {
        let values = tidy(values);
        if !is_nothing(&values) {
            self.push("defaults", json!({"path": self.glob(folder, glob), "values": values}));
        }
    }

    /// Either part may be absent. Unless the tool `adds_base` to links, authors have written it into them.
    pub fn set_base_url(&mut self, host: Option<String>, base: Option<String>, adds_base: bool) {
        let (host, base) = (host.unwrap_or_default(), as_folder_url(&base.unwrap_or_default()));
        let host = host.trim_end_matches('/');
        let whole = if host.ends_with(base.trim_end_matches('/')) {
            format!("{host}/")
        } else {
            format!("{host}{base}")
        };
        let Some(parsed) = BaseUrl::parse(&whole).filter(|_| whole != "/") else { return };
        if !adds_base && !parsed.path().is_empty() {
            self.push("links.rewrite", json!({"from": format!("{}/", parsed.path()), "to": "/"}));
        }
        self.set("base_url", whole);
    }

    /// `address` is where the files of `folder` are edited.
    pub fn set_edit_url(&mut self, address: &str, folder: &str) {
        let (address, folder) = (address.trim_end_matches('/'), self.in_site(folder));
        if !url::is_web(address) {
            return;
        }
        let content = self.get("content").as_str().unwrap_or(".");
        let pattern = match address.strip_suffix(&format!("/{folder}")) {
            Some(top) if !self.has_pages_above() => format!("{top}/{{path}}"),
            _ if folder == "." && !self.has_pages_above() => format!("{address}/{{path}}"),
            _ => {
                let own = path::join(&self.repository.site, content);
                let below = path::relative(&path::join(&self.repository.site, &folder), &own);
                format!("{address}/{}", path::join(&below, "{page}"))
            }
        };
        self.set("edit_url", pattern);
    }

    pub fn has_pages_in_site_folder(&self) -> bool {
        let mounted = values::items(self.get("mounts")).iter().map(|mount| &mount["path"]);
        mounted.chain([self.get("content")]).any(|folder| folder == ".")
    }

    fn has_pages_above(&self) -> bool {
        self.get("content").as_str().is_some_and(path::climbs_out)
    }

    pub fn finish(mut self) -> Imported {
        self.set("lenient", true);
        self.set("templates", TEMPLATES);
        self.finish_look();
        if self.get("project").is_null() && self.in_site("") != "." {
            self.set("project", self.in_site(""));
        }
        if self.get("static").is_null() {
            *self.slot("static") = json!([]);
        }
        if self.get("content") == "." && self.get("copy") == "all" {
            self.push("ignore", "/marquetry.yaml");
        }
        if self.tool != Tool::Other {
            let message = format!("this is read as a project of {}", self.tool.name());
            let hint = "`marquetry import` writes its settings to a file, and lists what does not carry over";
            self.advise(message, hint);
        }
        Imported {
            tool: Some(self.tool),
            source: self.repository.read(&self.path(&self.file)).ok(),
            settings: self.settings.as_object().cloned().unwrap_or_default(),
            notes: self.notes,
            left: self.left,
            reads: self.repository.reads(),
        }
    }
}

/// `docs` as `/docs/`.
pub(super) fn as_folder_url(typed: &str) -> String {
    format!("/{}/", path::join("", typed)).replace("//", "/")
}

/// A language's tag, if it is one.
pub(super) fn language(value: &Value) -> Option<String> {
    let tag = values::text(value)?.replace('_', "-");
    let is_tag = tag.starts_with(|c: char| c.is_ascii_alphabetic())
        && tag.chars().all(|c| c.is_ascii_alphanumeric() || c == '-');
    is_tag.then_some(tag)
}
