//! The sidebar's tree, and the part of it that one page shows.

use foldhash::HashMap;

use super::page::PageId;

/// A sidebar with no more entries than this is shown whole on every page.
const WHOLE_SIDEBAR: usize = 120;
/// In a larger one, how many entries of one list are shown at most.
const WINDOW: usize = 24;

#[derive(Debug, Default)]
struct Entry {
    title: String,
    /// Root-relative or absolute; empty for a mere heading.
    href: String,
    page: Option<PageId>,
    parent: usize,
    /// Its place among its parent's children.
    place: usize,
    children: Vec<usize>,
}

#[derive(Debug, Default)]
pub(crate) struct Nav {
    /// In reading order. The first is the top, which is not shown.
    entries: Vec<Entry>,
    by_page: HashMap<PageId, usize>,
}

/// An entry as one page's sidebar shows it.
#[derive(Debug)]
pub(crate) struct NavItem<'a> {
    pub title: &'a str,
    pub href: &'a str,
    pub is_current: bool,
    /// Whether the current page is this one or lies under it.
    pub is_open: bool,
    /// Whether it has entries under it, shown or not.
    pub is_group: bool,
    /// If not 0, this item stands for so many entries that are left out.
    pub hidden: usize,
    pub children: Vec<NavItem<'a>>,
}

impl Nav {
    /// An empty sidebar of the site whose home page is at `href`.
    pub(super) fn new(href: String) -> Self {
        Self { entries: vec![Entry { href, ..Entry::default() }], by_page: HashMap::default() }
    }

    /// Adds an entry under `parent`, where 0 is the top, and gives its number.
    pub(super) fn add(&mut self, parent: usize, title: &str, href: String, page: Option<PageId>) -> usize {
        let index = self.entries.len();
        let place = self.entries[parent].children.len();
        self.entries[parent].children.push(index);
        self.entries.push(Entry { title: title.to_owned(), href, page, parent, place, children: Vec::new() });
        if let Some(page) = page {
            self.by_page.entry(page).or_insert(index);
        }
        index
    }

    /// The pages in reading order.
    pub fn pages(&self) -> impl Iterator<Item = PageId> {
        self.entries.iter().filter_map(|entry| entry.page)
    }

    /// The pages before and after one in reading order.
    pub fn neighbours(&self, page: PageId) -> (Option<PageId>, Option<PageId>) {
        let Some(&index) = self.by_page.get(&page) else { return (None, None) };
        let other = |entry: &Entry| entry.page.filter(|&other| other != page);
        (self.entries[..index].iter().rev().find_map(other), self.entries[index + 1..].iter().find_map(other))
    }

    /// The sidebar of a page. Its size does not grow with the site's.
    pub fn view(&self, page: PageId) -> Vec<NavItem<'_>> {
        let current = self.by_page.get(&page).copied();
        let trail: Vec<usize> = std::iter::successors(current, |&index| {
            Some(self.entries[index].parent).filter(|&parent| parent > 0)
        })
        .collect();
        if self.entries.is_empty() { Vec::new() } else { self.items(0, &trail) }
    }

    /// The items under `parent`, where `trail` leads from the current entry up.
    fn items(&self, parent: usize, trail: &[usize]) -> Vec<NavItem<'_>> {
        let children = &self.entries[parent].children;
        let is_whole = self.entries.len() <= WHOLE_SIDEBAR;
        let centre = trail
            .iter()
            .map(|&index| &self.entries[index])
            .find(|entry| entry.parent == parent)
            .map_or(0, |entry| entry.place);
        let shown = if is_whole || children.len() <= WINDOW + WINDOW / 2 {
            0..children.len()
        } else {
            let start = centre.saturating_sub(WINDOW / 2).min(children.len() - WINDOW);
            start..start + WINDOW
        };
        let item = |&index: &usize| {
            let (entry, is_open) = (&self.entries[index], trail.contains(&index));
            let shows_children = is_whole || is_open;
            NavItem {
                title: &entry.title,
                href: if shows_children { &entry.href } else { self.first_href(index) },
                is_current: trail.first() == Some(&index),
                is_open,
                is_group: !entry.children.is_empty(),
                hidden: 0,
                children: if shows_children { self.items(index, trail) } else { Vec::new() },
            }
        };
        let more = |left_out: &[usize], nearest: Option<&usize>| {
            let listing = &self.entries[parent].href;
            let href = if listing.is_empty() { self.first_href(*nearest?) } else { listing };
            nearest.map(|_| NavItem {
                title: "…",
                href,
                is_current: false,
                is_open: false,
                is_group: false,
                hidden: left_out.len(),
                children: Vec::new(),
            })
        };
        let (before, after) = (&children[..shown.start], &children[shown.end..]);
        more(before, before.last())
            .into_iter()
            .chain(children[shown].iter().map(item))
            .chain(more(after, after.first()))
            .collect()
    }

    /// Where an entry leads, or else the first one under it.
    fn first_href(&self, index: usize) -> &str {
        let firsts = std::iter::successors(Some(&self.entries[index]), |entry| {
            entry.children.first().map(|&child| &self.entries[child])
        });
        firsts.map(|entry| entry.href.as_str()).find(|href| !href.is_empty()).unwrap_or_default()
    }
}
