//! Decides, during the walk of a folder of pages, what is a part of the content.

use super::names::is_content;
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::source::gitignore::GITIGNORE;
use crate::source::path;
use crate::source::plan::Plan;
use crate::source::secrets::Secret;
use crate::source::walk::Visit;

const VAULT: &str = ".obsidian";

/// Whether a folder holds a vault's settings. Obsidian lets each device have its own, such as `.obsidian-mobile`.
pub(crate) fn is_vault_mark(name: &str) -> bool {
    name.starts_with(VAULT)
}

/// The hint for `names`, paths of the site, that are not published because git ignores them.
pub(crate) fn left_to_git(what: &str, names: &[String]) -> Option<Diagnostic> {
    let message = format!("{what} left out because of `{GITIGNORE}`: {}", suggest::first_few(names));
    let hint = format!("to publish one, set `include: [{}]`", names.first()?.trim_end_matches('/'));
    Some(Diagnostic::advice(Code::Draft, message).with_hint(hint))
}

pub(in crate::source) struct Gate<'a> {
    plan: &'a Plan,
    folder: &'a str,
    /// Whether no page that git ignores is published. Where pages are known to be, a tool may have generated some.
    follows_git: bool,
    /// The pages and folders that were left out for that, as paths of the site.
    left_to_git: Vec<String>,
    /// The vaults and books below the top, as paths of the site.
    pub nested: Vec<String>,
    pub diagnostics: Vec<Diagnostic>,
}

impl<'a> Gate<'a> {
    pub fn new(plan: &'a Plan, folder: &'a str) -> Self {
        // A vault's notes are typed, and are never a tool's output.
        let is_vault = folder != "content" && plan.root.exists(&path::join(folder, VAULT));
        let follows_git = is_vault || (plan.is_guessed && folder == plan.content);
        let (left_to_git, nested, diagnostics) = Default::default();
        Self { plan, folder, follows_git, left_to_git, nested, diagnostics }
    }

    pub fn admits(&mut self, Visit { below, is_folder, is_ignored_by_git }: Visit) -> bool {
        let name = path::file_name(below);
        if name != below && if is_folder { is_vault_mark(name) } else { name == "book.toml" } {
            self.nested.push(path::join(self.folder, path::parent(below)));
        }
        if !is_content(self.plan, self.folder, below, is_folder) {
            self.note_left_out(below, is_folder);
            return false;
        }
        if !is_ignored_by_git || !self.follows_git || self.takes_back(below) {
            return true;
        }
        // A glob of `include` may match further down.
        let is_entered = is_folder && !self.plan.include.is_empty();
        if !is_entered && (is_folder || path::is_markdown(below)) {
            self.left_to_git.push(path::join(self.folder, below) + if is_folder { "/" } else { "" });
        }
        is_entered
    }

    /// Whether `include` publishes a file although git ignores it.
    pub fn takes_back(&self, below: &str) -> bool {
        self.plan.include.takes_ignored(&[below, &path::join(self.folder, below)])
    }

    fn note_left_out(&mut self, below: &str, is_folder: bool) {
        let (name, in_site) = (path::file_name(below), path::join(self.folder, below));
        // The site's own folder has its `.git` and its `.env` as a matter of course.
        if let Some(secret) = Secret::named(name, is_folder)
            && self.plan.copies_all
            && !path::parent(&in_site).is_empty()
            && !self.plan.ignore.has(&[below, &in_site])
        {
            self.diagnostics.push(secret.report(&in_site, false));
        }
    }

    /// Says what was left to git.
    pub fn close(&mut self) {
        self.left_to_git.sort_unstable();
        let what = match self.left_to_git.len() {
            1 => "1 page or folder is".to_owned(),
            count => format!("{count} pages and folders are"),
        };
        self.diagnostics.extend(left_to_git(&what, &self.left_to_git));
    }
}
