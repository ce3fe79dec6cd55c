//! One page of the site, with or without a source file.

use std::sync::{Arc, OnceLock};

use serde_json::{Map, Value};

use super::date::Date;
use super::head::Head;
use super::pattern::Item;
use crate::hash::{self, Digest};

/// An index into [`Site::pages`](super::Site::pages).
pub(crate) type PageId = usize;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) enum PageKind {
    #[default]
    Page,
    Section,
    Taxonomy,
    Term,
    NotFound,
    /// All posts, by year.
    Archive,
    /// A section with all its pages, for printing.
    Print,
}

impl PageKind {
    /// The kind as templates see it, which is also the name of its layout.
    pub fn name(self) -> &'static str {
        match self {
            Self::Page => "page",
            Self::Section => "section",
            Self::Taxonomy => "taxonomy",
            Self::Term => "term",
            Self::NotFound => "404",
            Self::Archive => "archive",
            Self::Print => "print",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct PageSource {
    /// An index into the content's entries.
    pub index: usize,
    /// The path in the content. A generated page has that of a file with its slug for a name.
    pub path: Arc<str>,
    pub head: Arc<Head>,
    /// The entry that it is generated from. The index is then that of the pattern.
    pub item: Option<Arc<Item>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Page {
    pub kind: PageKind,
    pub source: Option<PageSource>,
    /// An index into the site's editions.
    pub edition: usize,
    /// The page in the main language that it shows, if it stands in for a translation.
    pub fallback_of: Option<PageId>,
    /// Whether its file's name has made it its folder's page.
    pub(super) is_index: bool,
    /// Only a build that shows drafts has such pages.
    pub is_draft: bool,
    /// Whether it is published, but left out of every list.
    pub is_unlisted: bool,
    /// Whether a redirect stands at its address, in its place.
    pub is_redirected: bool,
    /// An index into its edition's sidebars.
    pub(super) sidebar: usize,
    /// The path without language and extension, where an index page is its folder.
    /// Translations of one page share it.
    pub key: String,
    /// The URL from the site's root, without the base path and not encoded.
    pub route: String,
    pub title: String,
    pub date: Option<Date>,
    pub updated: Option<Date>,
    pub weight: Option<f64>,
    /// The front matter with what sections cascade to it, if they cascade anything.
    pub(super) inherited: Option<Map<String, Value>>,

    pub parent: Option<PageId>,
    pub pages: Vec<PageId>,
    pub sections: Vec<PageId>,
    pub previous: Option<PageId>,
    pub next: Option<PageId>,
    pub translations: Vec<PageId>,
    /// The terms that it is listed under: indexes of a taxonomy, and of a term in it.
    pub terms: Vec<(usize, usize)>,
    /// The page for printing that shows it.
    pub print: Option<PageId>,
    pub(super) posts: OnceLock<Vec<PageId>>,
    pub(super) pinned_first: OnceLock<Vec<PageId>>,

    /// Stands for all that the page knows without looking at another.
    pub digest: Digest,
}

impl Page {
    /// Whether it is among its edition's pages, and so in sitemaps and the search index.
    pub(super) fn is_listed(&self) -> bool {
        self.source.is_some() && self.kind != PageKind::NotFound && !self.is_unlisted && !self.is_redirected
    }

    pub fn meta(&self) -> Option<&Map<String, Value>> {
        self.inherited.as_ref().or(self.source.as_ref().map(|source| &source.head.meta))
    }

    pub fn get(&self, key: &str) -> Option<&Value> {
        let meta = self.meta()?;
        // Comparing a few keys is much quicker than hashing one.
        if meta.len() > 16 {
            meta.get(key)
        } else {
            meta.iter().find(|(known, _)| *known == key).map(|(_, value)| value)
        }
    }

    pub fn text(&self, key: &str) -> Option<&str> {
        self.get(key)?.as_str()
    }

    pub fn texts(&self, key: &str) -> impl Iterator<Item = &str> {
        self.get(key).and_then(Value::as_array).into_iter().flatten().filter_map(Value::as_str)
    }

    pub fn item(&self) -> Option<&Item> {
        self.source.as_ref()?.item.as_deref()
    }

    /// Whether the content opens with its own title.
    pub fn has_title_in_content(&self) -> bool {
        self.source.as_ref().is_some_and(|source| source.head.heading.is_some())
    }

    /// The page's name in a sidebar.
    pub fn label(&self) -> &str {
        self.text("sidebar_label").or_else(|| self.get("sidebar")?["label"].as_str()).unwrap_or(&self.title)
    }

    /// `file` is its source's path in the site, and `original` the route of the page that it stands in for.
    pub(super) fn own_digest(&self, file: Option<&str>, original: Option<&str>) -> Digest {
        let source = self.source.as_ref().map(|source| (&source.path, source.head.digest));
        let date = (self.date.as_ref().map(Date::timestamp), self.updated.as_ref().map(Date::to_string));
        hash::of(&(
            (self.kind, self.is_redirected, self.is_unlisted, self.is_draft),
            (source, file, original),
            self.edition,
            &self.key,
            &self.route,
            &self.title,
            date,
            self.weight.map(f64::to_bits),
            &self.inherited,
        ))
    }
}
