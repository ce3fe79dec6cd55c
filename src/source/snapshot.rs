//! The site's files at one moment, laid over those of its theme.

use std::borrow::Cow;
use std::collections::btree_map::Entry;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::{Arc, OnceLock};
use std::{fs, io};

use globset::GlobSet;
use rayon::prelude::*;

use super::decode::{self, Decoded};
use super::root::Root;
use super::theme::{self, Theme};
use super::walk::{Found, Walk};
use super::{front_matter, path};
use crate::diagnostic::{Code, Diagnostic, Location, SourceText};
use crate::hash::{self, Digest};

/// The folders of a site, or of a theme, that are not content.
const SUPPORT_FOLDERS: [&str; 7] =
    ["components", "elements", "layouts", "data", "static", "assets", "syntaxes"];

/// Which files belong to the site, as the settings say.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub root: Root,
    /// The content folder as a path of the site; empty if the site's folder is the content.
    pub content: String,
    /// Whether the folder was not made for Marquetry, so that its `layouts/` and such are not ours.
    pub is_bare: bool,
    /// The folder that holds the `static/` of another tool's site, if that tool has one.
    pub foreign_static: Option<&'static str>,
    pub output: PathBuf,
    pub ignore: GlobSet,
}

/// What may differ from the last snapshot.
#[derive(Clone, Debug, Default)]
pub(crate) enum Changes {
    #[default]
    Anything,
    /// Only these absolute paths, and what lies under them.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the preview watches files"))]
    Paths(BTreeSet<PathBuf>),
}

#[cfg(feature = "cli")]
impl Changes {
    pub fn none() -> Self {
        Self::Paths(BTreeSet::new())
    }

    pub fn add(&mut self, later: &Self) {
        match (&mut *self, later) {
            (Self::Paths(paths), Self::Paths(more)) => paths.extend(more.iter().cloned()),
            _ => *self = Self::Anything,
        }
    }

    pub fn may_touch(&self, path: &Path) -> bool {
        !matches!(self, Self::Paths(paths) if !path.ancestors().any(|place| paths.contains(place)))
    }
}

/// A text file's content.
#[derive(Debug)]
pub(crate) struct Text {
    pub source: Arc<SourceText>,
    pub digest: Digest,
    pub warning: Option<Diagnostic>,
}

impl From<Decoded> for Text {
    fn from(Decoded { source, warning, .. }: Decoded) -> Self {
        Self { digest: hash::of_bytes(source.text.as_bytes()), source, warning }
    }
}

#[derive(Debug)]
enum Origin {
    Disk(PathBuf),
    Embedded(&'static [u8]),
}

#[derive(Debug)]
pub(crate) struct File {
    /// The path in the site, or `@THEME/PATH` for an embedded file.
    pub name: String,
    origin: Origin,
    /// Present for pages, templates and data. Other files are read when they are copied.
    pub text: Option<Text>,
    /// Remembers the sanitiser's verdict on a file that is not a page.
    pub may_run_script: OnceLock<bool>,
}

impl File {
    fn new(name: String, origin: Origin, text: Option<Text>) -> Self {
        Self { name, origin, text, may_run_script: OnceLock::new() }
    }

    pub fn disk_path(&self) -> Option<&Path> {
        match &self.origin {
            Origin::Disk(path) => Some(path),
            Origin::Embedded(_) => None,
        }
    }

    pub fn bytes(&self) -> io::Result<Cow<'static, [u8]>> {
        match &self.origin {
            Origin::Disk(path) => fs::read(path).map(Cow::Owned),
            Origin::Embedded(bytes) => Ok(Cow::Borrowed(bytes)),
        }
    }

    /// The text, if this is a page of the content.
    pub fn page_text(&self) -> Option<&Text> {
        self.text.as_ref().filter(|_| !is_category(&self.name))
    }

    /// A text file that exists only in memory.
    pub fn in_memory(name: &str, text: &str) -> Arc<Self> {
        let text = Some(decode::decode(name, text.into()).into());
        Arc::new(Self::new(name.to_owned(), Origin::Embedded(&[]), text))
    }

    fn read(name: String, disk: PathBuf, as_text: bool) -> Result<Self, Diagnostic> {
        let text = as_text
            .then(|| Root::read_text(&disk, &name))
            .transpose()
            .map_err(|error| error.at_file(&name))?;
        Ok(Self::new(name, Origin::Disk(disk), text.map(Text::from)))
    }

    /// Reads a file of the content. Only a page keeps its text.
    fn read_content(name: String, disk: PathBuf) -> Result<Self, Diagnostic> {
        if path::is_markdown(&name) || is_category(&name) {
            return Self::read(name, disk, true);
        }
        let html =
            path::has_extension(&name, &["html"]).then(|| Root::read_text(&disk, &name).ok()).flatten();
        let page = html.filter(|html| front_matter::is_present(&html.source.text));
        Ok(Self::new(name, Origin::Disk(disk), page.map(Text::from)))
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Snapshot {
    /// Pages and the files beside them, sorted by their path in the content folder.
    pub content: Vec<(Arc<str>, Arc<File>)>,
    /// Templates, data and static files, by paths such as `layouts/page.html`. The site's own win.
    pub support: BTreeMap<String, Arc<File>>,
    pub themes: Arc<Vec<Theme>>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Snapshot {
    /// Reads the content folder.
    pub fn read_content(&mut self, plan: &Plan) {
        let wanted = |below: &str, is_folder| plan.publishes(below, is_folder);
        let found = self.walk(plan, &plan.content, &wanted);
        let read = |Found { path, disk }| {
            let name =
                if plan.content.is_empty() { path.clone() } else { format!("{}/{path}", plan.content) };
            Ok((path.into(), Arc::new(File::read_content(name, disk)?)))
        };
        for file in found.into_par_iter().map(read).collect::<Vec<_>>() {
            match file {
                Ok(file) => self.content.push(file),
                Err(error) => self.diagnostics.push(error),
            }
        }
    }

    /// Reads the site's own templates, data and static files.
    pub fn read_support(&mut self, plan: &Plan) {
        if !plan.is_bare {
            self.report_misnamed_components(plan);
            return self.read_folders(plan, "");
        }
        let is_component = |name: &str, is_folder: bool| {
            !is_folder
                && name.starts_with(char::is_uppercase)
                && path::has_extension(name, &["html", "css", "js"])
        };
        self.read_folder(plan, "", "components", &is_component);
        if let Some(base) = plan.foreign_static {
            self.read_folder(plan, base, "static", &|name, _| !path::file_name(name).starts_with('.'));
        }
    }

    /// Fills the gaps in the site's own files from a theme and those that it extends.
    pub fn add_theme(&mut self, plan: Option<&Plan>, name: &str) -> Result<(), Diagnostic> {
        let themes = theme::chain(plan.filter(|plan| !plan.is_bare).map(|plan| &plan.root), name)?;
        for theme in &themes {
            match plan {
                Some(plan) if !theme.is_embedded => {
                    self.read_folders(plan, &format!("themes/{}", theme.name))
                }
                _ => self.add_embedded(&theme.name),
            }
        }
        self.themes = Arc::new(themes);
        Ok(())
    }

    /// This snapshot with some pages read again, if nothing but their text has changed.
    pub fn with_edits(&self, changed: &BTreeSet<PathBuf>) -> Option<Self> {
        let mut next = self.clone();
        let mut edited = BTreeSet::new();
        for (_, file) in &mut next.content {
            let Some(disk) = file.disk_path().and_then(|disk| changed.get(disk)) else { continue };
            fs::symlink_metadata(disk).ok().filter(fs::Metadata::is_file)?;
            *file = Arc::new(File::read_content(file.name.clone(), disk.clone()).ok()?);
            edited.insert(disk);
        }
        let is_support = |file: &Arc<File>| file.disk_path().is_some_and(|disk| changed.contains(disk));
        (edited.len() == changed.len() && !self.support.values().any(is_support)).then_some(next)
    }

    /// Adds or replaces a page, by its path in the site, with text that is not on disk.
    pub fn put_page(&mut self, plan: &Plan, name: &str, text: &str) {
        let path = path::below(&plan.content, name).unwrap_or(name);
        match self.content.binary_search_by(|(known, _)| (**known).cmp(path)) {
            Ok(index) => self.content[index].1 = File::in_memory(name, text),
            Err(index) => self.content.insert(index, (path.into(), File::in_memory(name, text))),
        }
    }

    /// A text file of the content, by its path there.
    pub fn content_text(&self, path: &str) -> Option<&Text> {
        let index = self.content.binary_search_by(|(known, _)| (**known).cmp(path)).ok()?;
        self.content[index].1.text.as_ref()
    }

    /// The support files in a folder, by their paths below it.
    pub fn folder<'a>(&'a self, folder: &str) -> impl Iterator<Item = (&'a str, &'a Arc<File>)> + use<'a> {
        let prefix = format!("{folder}/");
        let from_here = self.support.range(prefix.clone()..);
        from_here.map_while(move |(path, file)| Some((path.strip_prefix(&prefix)?, file)))
    }

    fn report_misnamed_components(&mut self, plan: &Plan) {
        let is_misnamed = |name: &String| {
            name.starts_with(char::is_uppercase)
                && path::has_extension(
                    name,
                    &["htm", "j2", "jinja", "jinja2", "jsx", "njk", "scss", "tera", "tsx", "vue"],
                )
        };
        for name in plan.root.list("components").into_iter().filter(is_misnamed) {
            let warning = Diagnostic::warning(Code::Template, "this file is not used")
                .at(Location::of_file(format!("components/{name}")));
            let stem = path::stem(&name);
            self.diagnostics.push(warning.with_hint(format!(
                "a component is `{stem}.html`, with an optional `{stem}.css` and `{stem}.js`"
            )));
        }
    }

    fn read_folders(&mut self, plan: &Plan, base: &str) {
        for folder in SUPPORT_FOLDERS {
            let wanted = |below: &str, is_folder: bool| {
                let name = path::file_name(below);
                let is_litter = name.ends_with('~') || name == ".DS_Store" || name == ".git";
                let has_role = is_folder || path::has_extension(name, extensions_in(folder));
                !is_litter && (is_published(folder) || (has_role && !name.starts_with('.')))
            };
            self.read_folder(plan, base, folder, &wanted);
        }
    }

    fn read_folder(&mut self, plan: &Plan, base: &str, folder: &str, wanted: &dyn Fn(&str, bool) -> bool) {
        let top = path::join(base, folder);
        let wanted = |below: &str, is_folder| {
            wanted(below, is_folder) && !plan.ignore.is_match(format!("{top}/{below}"))
        };
        for Found { path, disk } in self.walk(plan, &top, &wanted) {
            let key = format!("{folder}/{path}");
            if let Entry::Vacant(place) = self.support.entry(key) {
                match File::read(format!("{top}/{path}"), disk, is_text(place.key())) {
                    Ok(file) => _ = place.insert(Arc::new(file)),
                    Err(error) => self.diagnostics.push(error),
                }
            }
        }
    }

    fn add_embedded(&mut self, theme: &str) {
        for (path, bytes) in theme::embedded_files(theme) {
            let name = format!("@{theme}/{path}");
            let text = is_text(&path).then(|| decode::decode(&name, bytes.to_vec()).into());
            self.support
                .entry(path)
                .or_insert_with(|| Arc::new(File::new(name, Origin::Embedded(bytes), text)));
        }
    }

    fn walk(&mut self, plan: &Plan, folder: &str, wanted: &dyn Fn(&str, bool) -> bool) -> Vec<Found> {
        Walk { root: &plan.root, folder, output: &plan.output, wanted, diagnostics: &mut self.diagnostics }
            .files()
    }
}

/// Whether a file is one in which Docusaurus describes a folder.
fn is_category(path: &str) -> bool {
    matches!(path::file_name(path), "_category_.json" | "_category_.yml")
}

/// Whether a support folder holds files of any kind, for readers.
fn is_published(folder: &str) -> bool {
    matches!(folder, "static" | "assets")
}

fn is_text(support_path: &str) -> bool {
    !is_published(support_path.split('/').next().unwrap_or_default())
        || path::has_extension(support_path, &["scss", "sass"])
}

fn extensions_in(folder: &str) -> &'static [&'static str] {
    match folder {
        "data" => &["yaml", "yml", "toml", "json", "csv", "tsv"],
        "syntaxes" => &["sublime-syntax", "json"],
        _ => &["html", "css", "js", "svg", "xml", "txt"],
    }
}

impl Plan {
    /// Whether a path below the content folder may be published.
    pub fn publishes(&self, below: &str, is_folder: bool) -> bool {
        let name = path::file_name(below);
        let is_exception = if is_folder {
            name == "_posts"
        } else {
            path::stem(name).split('.').next() == Some("_index") || is_category(name)
        };
        if name.starts_with('.')
            || (name.starts_with('_') && !is_exception)
            || name == "node_modules"
            || name.ends_with('~')
        {
            return false;
        }
        if self.content.is_empty() && !self.is_bare {
            let top = below.split('/').next().unwrap_or_default();
            let is_template =
                !is_folder && SUPPORT_FOLDERS.contains(&top) && path::has_extension(name, &["html"]);
            if matches!(top, "themes" | "static") || is_template {
                return false;
            }
        }
        self.ignore.is_empty()
            || !(self.ignore.is_match(below) || self.ignore.is_match(path::join(&self.content, below)))
    }

    /// The real paths of the folders that a build reads, apart from the site's folder itself.
    pub fn source_folders(&self) -> Vec<PathBuf> {
        let support = SUPPORT_FOLDERS.into_iter().chain(["themes"]).filter(|_| !self.is_bare);
        let folders = support.chain(Some(self.content.as_str()).filter(|content| !content.is_empty()));
        folders.map(|folder| Root::real_path(&self.root.join(folder))).collect()
    }
}
