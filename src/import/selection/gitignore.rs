//! Lines in the syntax of `.gitignore`, as Python's pathspec applies them.

use ignore::gitignore::{self, GitignoreBuilder};

use super::Selection;
use crate::source::path;

struct Line {
    /// From the top, without a slash at either end.
    glob: String,
    is_exception: bool,
    is_for_folders: bool,
    matcher: gitignore::Gitignore,
}

#[derive(Default)]
pub(in crate::import) struct Gitignore(Vec<Line>);

impl Gitignore {
    /// Fails with the line that is no pattern.
    pub fn read(text: &str) -> Result<Self, &str> {
        let lines =
            text.lines().map(str::trim).filter(|line| !matches!(*line, "" | "/") && !line.starts_with('#'));
        lines.map(|line| Line::read(line).ok_or(line)).collect::<Result<_, _>>().map(Self)
    }

    /// Unlike in git, an exception that names a file holds although its folder is excluded.
    pub fn has(&self, file: &str) -> bool {
        let (mut has, mut is_by_name) = (false, false);
        for line in &self.0 {
            let names = |path: &str, is_folder| line.matcher.matched(path, is_folder).is_ignore();
            if names(file, false) {
                (has, is_by_name) = (!line.is_exception, true);
            } else if !(line.is_exception && is_by_name)
                && path::folders_around(file).any(|folder| names(folder, true))
            {
                (has, is_by_name) = (!line.is_exception, false);
            }
        }
        has
    }

    /// Each line as a glob of ours, and whether it is an exception.
    pub fn globs(&self) -> impl Iterator<Item = (String, bool)> {
        self.0.iter().map(|line| {
            let inside = if line.is_for_folders && !line.is_exception { "/*" } else { "" };
            (format!("{}{inside}", line.glob), line.is_exception)
        })
    }

    pub fn add_to(&self, selection: &mut Selection) {
        for (glob, is_exception) in self.globs() {
            if is_exception { selection.take_back(glob) } else { selection.hold(glob) }
        }
    }
}

impl Line {
    fn read(typed: &str) -> Option<Self> {
        let (is_exception, pattern) = match typed.strip_prefix('!') {
            Some(rest) => (true, rest),
            // Whoever writes a comment after a pattern means the files to be held back all the same.
            None => (false, typed.split(" #").next()?.trim_end()),
        };
        let pattern = as_glob(pattern);
        let mut builder = GitignoreBuilder::new("");
        let is_for_folders = pattern.ends_with('/');
        let glob = path::at_any_depth(&pattern).trim_matches('/').to_owned();
        builder.add_line(None, &format!("/{glob}{}", if is_for_folders { "/" } else { "" })).ok()?;
        Some(Self { glob, is_exception, is_for_folders, matcher: builder.build().ok()? })
    }
}

/// Braces are plain characters here, and a backslash is not an escape of ours on every system.
fn as_glob(pattern: &str) -> String {
    let (mut glob, mut chars) = (String::new(), pattern.chars());
    while let Some(next) = chars.next() {
        match next {
            '\\' => glob += &globset::escape(&String::from_iter(chars.next())),
            '{' | '}' => glob.extend(['[', next, ']']),
            '[' if !chars.as_str().contains(']') => glob += "[[]",
            _ => glob.push(next),
        }
    }
    glob
}
