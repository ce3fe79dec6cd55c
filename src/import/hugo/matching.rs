//! How Hugo picks files and pages. It matches everything in lower case.

use serde_json::Value;

use crate::import::project::{Outcome, Project};
use crate::import::selection::Pattern;
use crate::import::values::texts;

pub(super) fn pattern(project: &Project, typed: &str) -> Outcome<Pattern> {
    Pattern::hugo(&typed.to_lowercase()).ok_or_else(|| project.not_understood(typed))
}

/// A list like `["! drafts/**", "**"]`, in which the first pattern that matches decides.
#[derive(Default)]
pub(super) struct Filter(Vec<(Pattern, bool)>);

impl Filter {
    pub fn read(project: &Project, all: &[String]) -> Outcome<Self> {
        let mut filter = Self::default();
        for typed in all {
            let excluded = typed.strip_prefix("! ");
            filter.0.push((pattern(project, excluded.unwrap_or(typed))?, excluded.is_none()));
        }
        Ok(filter)
    }

    /// The languages that a mount, a target or a page is for.
    pub fn of_languages(project: &Project, owner: &Value) -> Outcome<Self> {
        Self::read(project, &[texts(&owner["sites"]["matrix"]["languages"]), texts(&owner["lang"])].concat())
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn admits(&self, text: &str) -> bool {
        let text = text.to_lowercase();
        match self.0.iter().find(|(pattern, _)| pattern.matches(&text)) {
            Some((_, includes)) => *includes,
            None => self.0.iter().all(|(_, includes)| !includes),
        }
    }
}
