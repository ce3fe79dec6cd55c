//! How tools in JavaScript find their pages: by patterns to include, and patterns to exclude.

use super::{Pattern, Selection};
use crate::import::project::{Outcome, Project};
use crate::source::path::{self, MARKDOWN_EXTENSIONS};

/// They differ in the folders that an exclusion takes along.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::import) enum Library {
    /// Those that it matches, if its last name has no wildcard.
    FastGlob,
    /// All that it matches.
    Tinyglobby,
}

struct Exclusion {
    pattern: Pattern,
    takes_folders: bool,
}

/// It is about pages alone. An image in a folder that is excluded is still published if a page uses it.
pub(in crate::import) struct Globbing {
    include: Vec<Pattern>,
    exclude: Vec<Exclusion>,
}

impl Globbing {
    pub fn new(project: &Project, library: Library, include: &[String], exclude: &[String]) -> Outcome<Self> {
        let read = |typed: &str| {
            // Such a pattern names the folder from outside, where we cannot follow it.
            let is_inside = !typed.starts_with('/') && !typed.contains("../");
            let pattern = Pattern::picomatch(&path::join("", typed)).filter(|_| is_inside);
            pattern.ok_or_else(|| project.not_understood(typed))
        };
        let mut globbing = Self { include: Vec::new(), exclude: Vec::new() };
        let mut excluded = Vec::new();
        for typed in include {
            match negated(typed) {
                Some(rest) => excluded.push(rest),
                None => globbing.include.push(read(typed)?),
            }
        }
        for typed in exclude {
            match negated(typed) {
                Some(rest) if library == Library::FastGlob => excluded.push(rest),
                Some(_) => {}
                None => excluded.push(typed),
            }
        }
        for typed in excluded {
            // `!(open)/**` also matches a file in the place of the folder.
            if let Some(start) = typed.strip_suffix("/**").filter(|start| start.ends_with(')')) {
                globbing.exclude.push(Exclusion { pattern: read(start)?, takes_folders: false });
            }
            // Some versions of picomatch let `**.md` cross folders.
            let typed = &typed.strip_prefix("**.").map_or(typed.to_owned(), |rest| format!("**/*.{rest}"));
            let is_plain = !path::file_name(typed.trim_end_matches('/')).contains(['*', '?', '[', '(']);
            let takes_folders = is_plain || library == Library::Tinyglobby;
            globbing.exclude.push(Exclusion { pattern: read(typed)?, takes_folders });
        }
        Ok(globbing)
    }

    pub fn finds(&self, page: &str) -> bool {
        let excludes = |Exclusion { pattern, takes_folders }: &Exclusion| {
            pattern.matches(page)
                || (*takes_folders && path::folders_around(page).any(|folder| pattern.matches(folder)))
        };
        self.include.iter().any(|pattern| pattern.matches(page)) && !self.exclude.iter().any(excludes)
    }

    /// Holds back the pages of a folder that it does not find, and those that fail a further test.
    pub fn apply(&self, project: &mut Project, folder: &str, passes: impl Fn(&str) -> bool) -> Outcome {
        let mut selection = Selection::of(folder);
        let mut included: Vec<String> = self.include.iter().flat_map(|it| selection.globs_of(it)).collect();
        for extension in MARKDOWN_EXTENSIONS {
            let all = format!("**/*.{extension}");
            if included.contains(&all) { included.retain(|glob| *glob != all) } else { selection.hold(all) }
        }
        for glob in included.iter().filter_map(|glob| pages_matching(glob)) {
            selection.take_back(glob);
        }
        for Exclusion { pattern, takes_folders } in &self.exclude {
            for glob in selection.globs_of(pattern) {
                if let Some(pages) = pages_matching(&glob) {
                    selection.hold(pages);
                }
                let may_be_folder = !path::is_markdown(&glob) && !glob.ends_with("**/*");
                if *takes_folders && may_be_folder {
                    selection.hold(format!("{glob}/**/*.{}", any_extension()));
                }
            }
        }
        let mut pages = project.all_files_under(folder, false);
        pages.retain(|file| path::is_markdown(file) && !path::file_name(file).starts_with('.'));
        selection.write(project, &pages, |page| self.finds(page) && passes(page))
    }
}

/// What follows a `!` that is not the start of `!(…)`.
fn negated(typed: &str) -> Option<&str> {
    typed.strip_prefix('!').filter(|rest| !rest.starts_with('('))
}

fn any_extension() -> String {
    format!("{{{}}}", MARKDOWN_EXTENSIONS.join(","))
}

/// The glob narrowed to pages, if it is for any.
fn pages_matching(glob: &str) -> Option<String> {
    if path::is_markdown(glob) {
        return Some(glob.to_owned());
    }
    match glob.strip_suffix(".*") {
        Some(stem) => Some(format!("{stem}.{}", any_extension())),
        None => glob.ends_with('*').then(|| format!("{glob}.{}", any_extension())),
    }
}
