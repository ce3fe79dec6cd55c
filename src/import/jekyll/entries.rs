//! The files that Jekyll reads, by their names and by `include` and `exclude`.

use std::collections::BTreeSet;

use globset::escape;
use serde_json::Value;

use crate::import::project::{Outcome, Project};
use crate::import::selection::{Pattern, Selection};
use crate::import::values::{entries, is_on, text, texts};
use crate::source::path;

/// What Jekyll leaves out unasked, and the files of the tools around it.
const EXCLUDED: [&str; 9] = [
    "Gemfile",
    "gemfiles",
    "vendor/bundle/",
    "vendor/cache/",
    "vendor/gems/",
    "vendor/ruby/",
    "*.gemspec",
    "package.json",
    "package-lock.json",
];
const POSTS: &str = "**/_posts/**/[0-9]*-[0-9]*-[0-9]*-*.{md,markdown,html}";

#[derive(Clone, PartialEq, Eq)]
pub(super) enum Kind {
    Page,
    Post,
    /// With the name of its collection.
    Document(String),
}

impl Kind {
    /// As the `type` of a default's scope.
    pub fn name(&self) -> &str {
        match self {
            Self::Page => "pages",
            Self::Post => "posts",
            Self::Document(collection) => collection,
        }
    }

    /// The same for a file without front matter, which has a type only in a collection.
    pub fn of_static_file(&self) -> &str {
        if *self == Self::Page { "" } else { self.name() }
    }
}

/// An entry of `include` or `exclude`. It stands for what it matches, and for all that starts with it.
struct Rule {
    typed: String,
    pattern: Pattern,
}

impl Rule {
    fn read(project: &Project, typed: &str) -> Outcome<Self> {
        let typed = typed.trim_start_matches("./").trim_start_matches('/');
        let pattern = Pattern::ruby(typed).ok_or_else(|| project.not_understood(typed))?;
        Ok(Self { typed: typed.into(), pattern })
    }

    fn has(&self, path: &str) -> bool {
        path.starts_with(&self.typed) || self.pattern.matches(path)
    }

    fn globs(&self, selection: &mut Selection) -> Vec<String> {
        match self.typed.strip_suffix('/') {
            _ if self.typed.contains(['*', '?', '[']) => selection.globs_of(&self.pattern),
            Some(folder) => vec![escape(folder)],
            None => vec![escape(&self.typed) + "*"],
        }
    }
}

pub(super) struct Entries {
    include: Vec<Rule>,
    exclude: Vec<Rule>,
    collections_dir: String,
    /// Those with `output`.
    collections: Vec<String>,
    /// Whether a plugin publishes the files beside posts.
    has_post_files: bool,
}

impl Entries {
    pub fn read(project: &Project, config: &Value) -> Outcome<Self> {
        let include =
            if config["include"].is_null() { vec![".htaccess".into()] } else { texts(&config["include"]) };
        let mut exclude = texts(&config["exclude"]);
        exclude.extend(EXCLUDED.map(String::from));
        exclude.retain(|typed| !include.contains(typed));
        let rules = |all: &[String]| -> Outcome<Vec<Rule>> {
            let named = all.iter().filter(|typed| !path::join("", typed).is_empty());
            named.map(|typed| Rule::read(project, typed)).collect()
        };
        let collections = entries(&config["collections"]).filter(|(_, settings)| is_on(&settings["output"]));
        Ok(Self {
            include: rules(&include)?,
            exclude: rules(&exclude)?,
            collections_dir: path::join("", &text(&config["collections_dir"]).unwrap_or_default()),
            collections: collections.map(|(name, _)| name.clone()).filter(|name| name != "posts").collect(),
            has_post_files: texts(&config["plugins"]).iter().any(|plugin| plugin == "jekyll-postfiles"),
        })
    }

    /// Writes `ignore` and `include`, and gives the files that are left, by their paths below `source`.
    pub fn select(&self, project: &mut Project, source: &str) -> Outcome<Vec<(String, Kind)>> {
        let mut selection = Selection::of(source);
        selection.hold(if self.has_post_files {
            "**/_posts/**/*.{md,markdown,html}"
        } else {
            "**/_posts/**/*.*"
        });
        selection.take_back(POSTS);
        selection.hold("**/{#*,~*,_index.*}");
        for rule in &self.exclude {
            for glob in rule.globs(&mut selection) {
                // In a collection, paths count from `collections_dir`.
                if !self.collections_dir.is_empty() && glob.starts_with('_') {
                    selection.hold(path::join(&escape(&self.collections_dir), &glob));
                }
                selection.hold(glob);
            }
        }
        // A path includes only a file, which is opened below.
        for rule in self.include.iter().filter(|rule| !rule.typed.trim_end_matches('/').contains('/')) {
            project.push("include", rule.typed.as_str());
        }
        let mut files = project.all_files_under(source, false);
        for hidden in project.repository.list(&project.path(source)).folders.iter() {
            let is_on_the_way = self.include.iter().any(|rule| path::below(hidden, &rule.typed).is_some());
            if hidden.starts_with('.') && hidden != ".git" && (is_on_the_way || self.is_included(hidden)) {
                let inside = project.all_files_under(&path::join(source, hidden), true);
                files.extend(inside.iter().map(|file| path::join(hidden, file)));
            }
        }
        let read: Vec<(String, Kind)> =
            files.iter().filter_map(|it| Some((it.clone(), self.kind_of(it)?))).collect();
        let opened: BTreeSet<&str> = read.iter().flat_map(|(file, _)| self.private_parts(file)).collect();
        for part in &opened {
            project.push("include", project.glob(source, &escape(part)));
            selection.hold(escape(part) + "/*");
        }
        files.retain(|file| self.private_parts(file).all(|part| opened.contains(part)));
        selection.write(project, &files, |file| self.kind_of(file).is_some())?;
        Ok(read)
    }

    /// The starts of a path that end in a name which we hold back unasked.
    fn private_parts<'a>(&self, file: &'a str) -> impl Iterator<Item = &'a str> {
        let is_private = move |start: &&str| {
            let name = path::file_name(start);
            let is_named =
                |rule: &Rule| rule.pattern.matches(name) || rule.typed.trim_end_matches('/') == name;
            name.starts_with(['_', '.'])
                && name != "_posts"
                && !name.starts_with("_index.")
                && self.collection_at(start).is_none()
                && !self.include.iter().any(is_named)
        };
        starts_of(file).filter(is_private)
    }

    fn collection_at(&self, folder: &str) -> Option<&String> {
        let name = path::below(&self.collections_dir, folder)?.strip_prefix('_')?;
        self.collections.iter().find(|known| *known == name)
    }

    /// `None` if Jekyll does not read it.
    fn kind_of(&self, file: &str) -> Option<Kind> {
        if let Some((folder, name)) = starts_of(file).find_map(|it| Some((it, self.collection_at(it)?))) {
            let entry = path::below(folder, file)?;
            return self.passes(entry, &format!("_{name}/{entry}")).then(|| Kind::Document(name.clone()));
        }
        for start in starts_of(file) {
            let name = path::file_name(start);
            if name == "_posts" && start != file {
                let entry = path::below(start, file)?;
                let is_post =
                    start.starts_with(&self.collections_dir) && (is_post(entry) || self.is_post_file(entry));
                return (is_post && self.passes(entry, file)).then_some(Kind::Post);
            }
            let as_folder = format!("{start}/");
            let is_excluded_folder =
                self.exclude.iter().any(|rule| rule.typed == as_folder) && !self.is_included(name);
            if is_excluded_folder || !self.passes(name, start) {
                return self.include.iter().any(|rule| rule.typed == file).then_some(Kind::Page);
            }
        }
        Some(Kind::Page)
    }

    fn is_post_file(&self, entry: &str) -> bool {
        self.has_post_files && !path::is_markdown(entry) && !path::has_extension(entry, &["html"])
    }

    /// Jekyll's filter. `entry` is a name in a folder, or a path in a collection.
    fn passes(&self, entry: &str, whole: &str) -> bool {
        let is_special =
            [entry, path::file_name(entry)].iter().any(|it| it.starts_with(['.', '_', '#', '~']));
        let is_excluded = self.exclude.iter().any(|rule| rule.has(whole));
        !entry.ends_with('.')
            && (self.is_included(entry) || !(is_excluded || is_special || entry.ends_with('~')))
    }

    /// Jekyll also takes any name that starts with one of these. That is not followed for a hidden one.
    fn is_included(&self, entry: &str) -> bool {
        let has = |rule: &Rule, name: &str| {
            rule.pattern.matches(name)
                || rule.typed.strip_suffix('/') == Some(name)
                || (!name.starts_with('.') && rule.has(name))
        };
        self.include.iter().any(|rule| has(rule, entry) || has(rule, path::file_name(entry)))
    }
}

/// `a`, `a/b` and `a/b/c`.
fn starts_of(file: &str) -> impl Iterator<Item = &str> {
    path::folders_around(file).chain([file])
}

/// Like `2025-3-04-tea.md`.
fn is_post(file: &str) -> bool {
    let parts: Vec<&str> = path::file_name(file).splitn(4, '-').collect();
    let is_number = |(part, digits): (&&str, std::ops::RangeInclusive<usize>)| {
        digits.contains(&part.len()) && part.bytes().all(|byte| byte.is_ascii_digit())
    };
    parts.len() == 4
        && parts.iter().zip([2..=4, 1..=2, 1..=2]).all(is_number)
        && path::has_extension(file, &["md", "markdown", "html"])
}
