//! What only the pages of a project can tell.

use serde_json::Value;

use super::project::Project;
use crate::source::path;

/// So many pages show what kind of site it is.
const SAMPLE: usize = 60;

/// Files that tell contributors and their tools what to do. No generator's theme shows them.
pub(super) const FOR_CONTRIBUTORS: &str =
    "{README,readme,Readme,CONTRIBUTING,CODE_OF_CONDUCT,SECURITY,LICENSE,TODO}*.{md,markdown}";
pub(super) const FOR_TOOLS: &str = "{AGENTS,AGENT,CLAUDE,CLAUDE.local,GEMINI,COPILOT,WARP}.md";

/// Some of `all`, from end to end.
pub(super) fn sample<T>(all: &[T]) -> impl Iterator<Item = &T> {
    all.iter().step_by(all.len().div_ceil(SAMPLE).max(1))
}

impl Project<'_> {
    /// The markdown files under a folder, by their paths below it.
    pub fn pages_under(&self, folder: &str) -> Vec<String> {
        let mut files = self.files_under(folder);
        files.retain(|file| path::is_markdown(file));
        files
    }

    /// A page's front matter, or as much as can be read of it.
    pub fn front_matter(&self, path: &str) -> Value {
        self.repository.front_matter(&self.path(path))
    }

    /// Chooses the theme: pages that are put in order by weight are a manual, and dated ones a blog.
    pub fn choose_theme(&mut self, folder: &str) {
        let (mut dated, mut weighted, mut chapters, mut all) = (0, 0, 0, 0);
        let pages = self.pages_under(folder);
        for page in sample(&pages) {
            let meta = self.front_matter(&path::join(folder, page));
            let is_named_by_date =
                page.split('/').any(|part| part.starts_with("20") && part.get(4..5) == Some("-"));
            let has_date = is_named_by_date
                || ["date", "pubDate", "pubDatetime", "published"].iter().any(|key| meta[key].is_string());
            let is_section = path::file_name(page).starts_with("_index");
            weighted += usize::from(!meta["weight"].is_null());
            dated += usize::from(has_date && meta["weight"].is_null());
            chapters += usize::from(!has_date && !meta["weight"].is_null());
            all += usize::from(!is_section);
        }
        let has_any = |names: &[&str]| names.iter().any(|name| self.has_folder(&path::join(folder, name)));
        // A blog may put its few projects in order by weight.
        let is_named_as_blog = has_any(&["blog", "post", "posts"])
            && !has_any(&["book", "doc", "docs", "documentation", "guide", "manual"])
            && dated * 3 >= all;
        let is_manual = !is_named_as_blog && (weighted * 2 > dated || chapters >= 6 || dated * 3 < all);
        self.set("theme", if is_manual { "docs" } else { "blog" });
    }
}
