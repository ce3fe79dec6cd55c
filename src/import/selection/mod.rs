//! Says in the setting `ignore` which files of a folder a tool publishes.
//!
//! An importer gives those of the tool's rules that are globs of ours, which hold for later files too, and the tool's
//! own verdict on each file. Wherever the two differ, the file is listed.

mod gitignore;
mod globbing;
mod pattern;
mod picomatch;
mod wildcards;

use foldhash::HashSet;
use globset::{GlobBuilder, GlobSet, GlobSetBuilder, escape};
use serde_json::Value;

pub(super) use gitignore::Gitignore;
pub(super) use globbing::{Globbing, Library};
pub(super) use pattern::Pattern;

use super::project::{Outcome, Project};
use crate::source::path;

struct Rule {
    /// From the folder. As in `ignore`, it stands for all under what it matches too.
    glob: String,
    is_exception: bool,
}

pub(super) struct Selection {
    /// From the project's folder.
    folder: String,
    rules: Vec<Rule>,
    /// Whether the rules will be wrong about some files that are added later.
    has_gaps: bool,
}

impl Selection {
    pub fn of(folder: &str) -> Self {
        Self { folder: folder.to_owned(), rules: Vec::new(), has_gaps: false }
    }

    pub fn hold(&mut self, glob: impl Into<String>) {
        self.rules.push(Rule { glob: glob.into(), is_exception: false });
    }

    pub fn take_back(&mut self, glob: impl Into<String>) {
        self.rules.push(Rule { glob: glob.into(), is_exception: true });
    }

    /// Notes that the tool has a rule that no glob can stand for.
    pub fn note_gap(&mut self) {
        self.has_gaps = true;
    }

    /// The globs of a pattern, or none and a gap.
    pub fn globs_of(&mut self, pattern: &Pattern) -> Vec<String> {
        let globs = pattern.globs();
        self.has_gaps |= globs.is_none();
        globs.unwrap_or_default()
    }

    /// `files` are paths below the folder.
    pub fn write(
        mut self,
        project: &mut Project,
        files: &[String],
        is_published: impl Fn(&str) -> bool,
    ) -> Outcome {
        let globs = self.compile().map_err(|error| project.unreadable(&error.to_string()))?;
        let (general, mut opened) = (self.rules.len(), HashSet::default());
        for file in files {
            // The walk of the content composes accents.
            let name = path::nfc(file);
            match (self.held_from(&globs, &name), is_published(file)) {
                (None, false) => self.hold(escape(&name)),
                (Some(start), true) => {
                    // A folder that is ignored is never entered, so open it and hold back what it holds.
                    for (end, _) in name.match_indices('/').filter(|(end, _)| *end >= start) {
                        let folder = escape(&name[..end]);
                        if opened.insert(folder.clone()) {
                            self.take_back(&folder);
                            self.hold(folder + "/*");
                        }
                    }
                    self.take_back(escape(&name));
                }
                _ => {}
            }
        }
        if self.has_gaps || self.rules.len() > general {
            project.leave(format!(
                "a rule on what is published in {}/, for files that are added later: `ignore` lists its outcome for those of today",
                project.in_site(&self.folder)
            ));
        }
        let sign = |rule: &Rule| if rule.is_exception { "!" } else { "" };
        let line = |rule: &Rule| format!("{}{}", sign(rule), project.glob(&self.folder, &rule.glob));
        let lines: Vec<Value> = self.rules.iter().map(|rule| line(rule).into()).collect();
        // The last line that matches decides, so one that is repeated has to stay.
        if let Some(known) = project.settings.get_mut("ignore").and_then(Value::as_array_mut) {
            known.extend(lines);
        } else {
            project.set("ignore", lines);
        }
        Ok(())
    }

    fn compile(&self) -> Result<GlobSet, globset::Error> {
        let mut set = GlobSetBuilder::new();
        for rule in &self.rules {
            set.add(GlobBuilder::new(&rule.glob).literal_separator(true).build()?);
        }
        set.build()
    }

    /// The length of the shortest start of a path that the rules hold back.
    fn held_from(&self, globs: &GlobSet, file: &str) -> Option<usize> {
        let mut last = None;
        ends_of_names(file).find(|&end| {
            last = last.max(globs.matches(&file[..end]).into_iter().max());
            last.is_some_and(|index| !self.rules[index].is_exception)
        })
    }
}

/// Where each folder on a path ends, and then the file.
fn ends_of_names(path: &str) -> impl Iterator<Item = usize> {
    path.match_indices('/').map(|(end, _)| end).chain([path.len()])
}
