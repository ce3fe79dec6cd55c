//! The model itself: what the site holds, and the questions that need no search.

use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

use foldhash::HashMap;

use super::date::Date;
use super::edition::Edition;
use super::nav::Nav;
use super::page::{Page, PageId, PageKind};
use crate::config::{Config, LlmsTxt};
use crate::diagnostic::{Diagnostic, Location};
use crate::source::path;
use crate::source::publication::switch;

/// What a path or a route leads to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Target {
    Page(PageId),
    /// An index into [`Site::files`].
    File(usize),
}

/// A file that is copied.
#[derive(Debug, Hash)]
pub(crate) struct CopiedFile {
    pub route: String,
    pub origin: FileOrigin,
}

#[derive(Debug, Hash)]
pub(crate) enum FileOrigin {
    /// An index into the content's entries.
    Content(usize),
    /// A key of the support files.
    Static(String),
}

/// An old address that redirects to a page.
#[derive(Debug, Hash)]
pub(crate) struct Alias {
    pub route: String,
    pub page: PageId,
    /// Where it leads, if that is more than the page's address, or another.
    pub url: Option<String>,
}

impl Alias {
    pub(super) fn new(route: String, page: PageId) -> Self {
        Self { route, page, url: None }
    }
}

/// Everything that is known of a site before any page is rendered. It never changes once it is assembled.
#[derive(Debug, Default)]
pub(crate) struct Site {
    pub pages: Vec<Page>,
    /// The site in each version and language, the current one and the main one first.
    pub editions: Vec<Edition>,
    pub files: Vec<CopiedFile>,
    pub aliases: Vec<Alias>,
    /// The pages that are held back, as sorted indexes into the content's entries.
    pub drafts: Vec<usize>,
    pub diagnostics: Vec<Diagnostic>,
    /// The icons that sidebars show, and where each is named.
    pub icons: Vec<(String, Option<Location>)>,
    /// By path in the content folder. A folder leads to its page.
    pub(super) by_source: HashMap<Arc<str>, Target>,
    pub(super) by_route: HashMap<String, Target>,
    /// By the names that wikilinks use.
    pub(super) by_name: OnceLock<HashMap<String, Vec<Namesake>>>,
}

/// One of the files that share a name: its path, and where it leads.
pub(super) type Namesake = (Arc<str>, Target);

impl Site {
    pub fn route(&self, target: Target) -> &str {
        match target {
            Target::Page(id) => &self.pages[id].route,
            Target::File(index) => &self.files[index].route,
        }
    }

    pub fn at_route(&self, route: &str) -> Option<Target> {
        self.by_route.get(route).copied()
    }

    pub fn page_at(&self, route: &str) -> Option<PageId> {
        match self.at_route(route)? {
            Target::Page(id) => Some(id),
            Target::File(_) => None,
        }
    }

    /// The index of the copied file at a route.
    pub fn file_at(&self, route: &str) -> Option<usize> {
        match self.at_route(route)? {
            Target::File(index) => Some(index),
            Target::Page(_) => None,
        }
    }

    pub fn edition(&self, id: PageId) -> &Edition {
        &self.editions[self.pages[id].edition]
    }

    pub fn sidebar(&self, id: PageId) -> &Nav {
        &self.edition(id).sidebars[self.pages[id].sidebar]
    }

    /// Where a page is in the site: the titles of the sidebar's groups around it, or else of its sections.
    pub fn groups_around(&self, id: PageId) -> Vec<&str> {
        if self.sidebar(id).has(id) {
            return self.sidebar(id).groups_around(id);
        }
        self.ancestors(id).into_iter().skip(1).map(|section| self.pages[section].title.as_str()).collect()
    }

    /// The page in other languages, without those that are unlisted or only fall back to it.
    pub fn true_translations(&self, id: PageId) -> impl Iterator<Item = PageId> {
        let is_true = |id: &PageId| self.pages[*id].fallback_of.is_none();
        let others = self.pages[id].translations.iter().copied();
        others.filter(move |other| is_true(other) && is_true(&id) && self.may_lead(id, *other))
    }

    /// The same page in a version, by its address or else by its file, or failing both that version's home.
    /// `None` if the version is only a link.
    pub fn in_version(&self, id: PageId, version: usize) -> Option<PageId> {
        let (page, own) = (&self.pages[id], self.edition(id));
        let index =
            self.editions.iter().position(|it| it.version == version && it.language == own.language)?;
        let (start, folder) =
            (self.editions[index].versioned_prefix.as_str(), &self.editions[index].versioned_folder);
        let by_route = page
            .route
            .strip_prefix(&own.versioned_prefix)
            .and_then(|rest| self.page_at(&[start, rest].concat()));
        let by_file = || {
            let below = path::below(&own.versioned_folder, &page.source.as_ref()?.path)?;
            let Target::Page(found) = self.by_source.get(&*path::join(folder, below))? else {
                return None;
            };
            Some(self.translated(*found, index))
        };
        let mut candidates = by_route.into_iter().chain(std::iter::once_with(by_file).flatten());
        let home = self.page_at(&format!("{start}/")).unwrap_or(self.editions[index].root);
        Some(
            candidates
                .find(|&found| self.pages[found].edition == index && self.may_lead(id, found))
                .unwrap_or(home),
        )
    }

    /// The page in another edition, or else itself.
    pub fn translated(&self, id: PageId, edition: usize) -> PageId {
        self.pages[id]
            .translations
            .iter()
            .copied()
            .find(|&other| self.pages[other].edition == edition)
            .unwrap_or(id)
    }

    /// By a path in the content folder, whose extension may be missing or `.html`.
    pub fn find_source(&self, path: &str) -> Option<Target> {
        let exact = |path: &str| self.by_source.get(path).copied();
        exact(path).or_else(|| {
            let stem = path.strip_suffix(".html").or_else(|| path.strip_suffix(".md")).unwrap_or(path);
            let is_index = matches!(path::file_name(stem), "index" | "README");
            let mut with_extension = path::MARKDOWN_EXTENSIONS
                .iter()
                .chain(&["html"])
                .map(|extension| format!("{stem}.{extension}"));
            with_extension
                .find_map(|path| exact(&path))
                .or_else(|| if is_index { exact(path::parent(stem)) } else { None })
        })
    }

    /// The paths of the pages' files in the content folder.
    pub fn source_paths(&self) -> impl Iterator<Item = &str> {
        self.pages
            .iter()
            .filter(|page| page.fallback_of.is_none())
            .filter_map(|page| page.source.as_ref())
            .map(|source| &*source.path)
    }

    /// The route of a page as markdown, if the site has that.
    pub fn markdown_route(&self, id: PageId, config: &Config) -> Option<String> {
        let page = &self.pages[id];
        let has_one = config.settings.llms_txt == LlmsTxt::Full && page.is_listed();
        let route = || {
            page.route
                .strip_suffix(".html")
                .map_or_else(|| format!("{}index.md", page.route), |stem| format!("{stem}.md"))
        };
        (has_one && self.edition(id).version == 0).then(route)
    }

    /// By weight, then newest first, then by file name.
    pub(super) fn by_order(&self, a: PageId, b: PageId) -> Ordering {
        let weight = |id: PageId| self.pages[id].weight.unwrap_or(f64::INFINITY);
        weight(a).total_cmp(&weight(b)).then_with(|| self.by_date(a, b))
    }

    /// Newest first, then by file name. Only the names of one edition share an alphabet.
    fn by_date(&self, a: PageId, b: PageId) -> Ordering {
        let (alphabet, a, b) = (&self.edition(a).alphabet, &self.pages[a], &self.pages[b]);
        let time = |page: &Page| page.date.as_ref().map(Date::timestamp);
        (time(b), a.edition)
            .cmp(&(time(a), b.edition))
            .then_with(|| alphabet.order(path::file_name(&a.key), path::file_name(&b.key)))
            .then_with(|| a.route.cmp(&b.route))
    }

    /// The sections around a page, from the root down.
    pub fn ancestors(&self, id: PageId) -> Vec<PageId> {
        let mut ancestors: Vec<_> =
            std::iter::successors(self.pages[id].parent, |&id| self.pages[id].parent).collect();
        ancestors.reverse();
        ancestors
    }

    /// Whether feeds are written for a page: the home page, and each section or term with dated pages.
    pub fn has_feeds(&self, id: PageId, config: &Config) -> bool {
        let page = &self.pages[id];
        let is_listing = matches!(page.kind, PageKind::Section | PageKind::Term) && page.route.ends_with('/');
        config.base_url.is_absolute()
            && is_listing
            && self.edition(id).version == 0
            && (id == self.edition(id).root || !self.posts(id).is_empty())
    }

    /// The pages whose feeds a page should announce: the home page, then itself.
    pub fn feed_owners(&self, id: PageId, config: &Config) -> Vec<PageId> {
        let mut owners = vec![self.edition(id).root, id];
        owners.dedup();
        owners.retain(|&owner| self.has_feeds(owner, config) && !self.posts(owner).is_empty());
        owners
    }

    pub fn feed_title(&self, id: PageId) -> String {
        let edition = self.edition(id);
        if id == edition.root {
            edition.title.clone()
        } else {
            format!("{} · {}", self.pages[id].title, edition.title)
        }
    }

    /// The dated pages anywhere under a section or in a term, newest first.
    pub fn posts(&self, id: PageId) -> &[PageId] {
        self.pages[id].posts.get_or_init(|| {
            let (mut posts, mut sections) = (Vec::new(), vec![id]);
            while let Some(section) = sections.pop().map(|id| &self.pages[id]) {
                posts.extend(section.pages.iter().filter(|&&id| self.pages[id].date.is_some()));
                sections.extend(&section.sections);
            }
            posts.sort_by(|&a, &b| self.by_date(a, b));
            posts
        })
    }

    /// The same, with those that are `pinned` at the front.
    pub fn pinned_first(&self, id: PageId) -> &[PageId] {
        self.pages[id].pinned_first.get_or_init(|| {
            let mut posts = self.posts(id).to_vec();
            posts.sort_by_key(|&id| self.pages[id].get("pinned").and_then(switch) != Some(true));
            posts
        })
    }
}
