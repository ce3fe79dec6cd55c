//! The sidebar's tree, and the part of it that one page shows.

use std::ops::Range;
use std::sync::OnceLock;

use foldhash::HashMap;

use super::page::PageId;
use crate::hash::{self, Digest};

/// A sidebar with no more entries than this is shown whole on every page.
const WHOLE_SIDEBAR: usize = 120;
/// In a larger one, how many entries of one list are shown at most.
const WINDOW: usize = 24;

/// What an entry shows beside its title.
#[derive(Clone, Debug, Default, Hash)]
pub(crate) struct Look {
    pub badge: Option<String>,
    pub variant: Option<String>,
    pub icon: Option<String>,
    /// Whether a group starts closed on the pages that are not in it. If it does not say, its place decides.
    pub is_collapsed: Option<bool>,
}

static PLAIN: Look = Look { badge: None, variant: None, icon: None, is_collapsed: None };

#[derive(Debug, Default)]
struct Entry {
    /// Most have none.
    look: Option<Box<Look>>,
    title: String,
    /// Root-relative or absolute; empty for a mere heading.
    href: String,
    page: Option<PageId>,
    parent: usize,
    /// Its place among its parent's children.
    place: usize,
    children: Vec<usize>,
}

impl Entry {
    fn look(&self) -> &Look {
        self.look.as_deref().unwrap_or(&PLAIN)
    }

    fn stays_open(&self) -> bool {
        self.look().is_collapsed == Some(false)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Nav {
    /// In reading order. The first is the top, which is not shown.
    entries: Vec<Entry>,
    by_page: HashMap<PageId, usize>,
    /// For each entry, [`Nav::marks_under`] it.
    marks: OnceLock<Vec<Vec<Digest>>>,
}

/// An entry as one page's sidebar shows it.
#[derive(Debug)]
pub(crate) struct NavItem<'a> {
    pub title: &'a str,
    pub href: &'a str,
    pub look: &'a Look,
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
        Self { entries: vec![Entry { href, ..Entry::default() }], ..Self::default() }
    }

    /// Adds an entry under `parent`, where 0 is the top, and gives its number.
    pub(super) fn add(&mut self, parent: usize, title: &str, href: String, page: Option<PageId>) -> usize {
        let index = self.entries.len();
        let place = self.entries[parent].children.len();
        self.entries[parent].children.push(index);
        self.entries.push(Entry { title: title.to_owned(), href, page, parent, place, ..Entry::default() });
        if let Some(page) = page {
            self.by_page.entry(page).or_insert(index);
        }
        index
    }

    pub(super) fn set_look(&mut self, index: usize, look: Look) {
        self.entries[index].look = Some(Box::new(look));
    }

    /// Takes back the last entry, if it is a heading that nothing has been added under.
    pub(super) fn drop_if_empty(&mut self, index: usize) {
        if let Some(entry) = self
            .entries
            .get(index)
            .filter(|entry| index + 1 == self.entries.len() && index > 0 && entry.href.is_empty())
        {
            let parent = entry.parent;
            self.entries[parent].children.pop();
            self.entries.pop();
        }
    }

    pub(super) fn has(&self, page: PageId) -> bool {
        self.by_page.contains_key(&page)
    }

    /// The pages in reading order.
    pub fn pages(&self) -> impl Iterator<Item = PageId> {
        self.entries.iter().filter_map(|entry| entry.page)
    }

    /// The titles of the groups that a page stands in, from the top down.
    pub fn groups_around(&self, page: PageId) -> Vec<&str> {
        self.trail(page).into_iter().skip(1).rev().map(|index| self.entries[index].title.as_str()).collect()
    }

    /// The pages before and after one in reading order.
    pub fn neighbours(&self, page: PageId) -> (Option<PageId>, Option<PageId>) {
        let Some(&index) = self.by_page.get(&page) else { return (None, None) };
        let other = |entry: &Entry| entry.page.filter(|&other| other != page);
        (self.entries[..index].iter().rev().find_map(other), self.entries[index + 1..].iter().find_map(other))
    }

    /// The sidebar of a page. Its size does not grow with the site's.
    pub fn view(&self, page: PageId) -> Vec<NavItem<'_>> {
        if self.entries.is_empty() { Vec::new() } else { self.items(0, &self.trail(page)) }
    }

    /// Stands for the sidebar of a page, and costs much less.
    pub fn digest(&self, page: PageId) -> Digest {
        let marks =
            self.marks.get_or_init(|| (0..self.entries.len()).map(|index| self.marks_under(index)).collect());
        let trail = self.trail(page);
        if self.is_whole() {
            return hash::of(&(marks, trail));
        }
        let level = |&parent: &usize| {
            let (shown, children) = (self.shown(parent, &trail), &marks[parent]);
            // The items for what is left out lead to the parent or, if that has no page, to their nearest entries.
            let reach = usize::from(self.entries[parent].href.is_empty());
            let near = &children[shown.start.saturating_sub(reach)..children.len().min(shown.end + reach)];
            (near, shown, children.len(), &self.entries[parent].href, self.entries[parent].place)
        };
        hash::of_each(trail.iter().chain([&0]).map(level))
    }

    /// A digest of how each entry under one can look.
    fn marks_under(&self, parent: usize) -> Vec<Digest> {
        let mark = |&index: &usize| {
            let entry = &self.entries[index];
            let inside = entry.stays_open().then(|| self.marks_under(index));
            hash::of(&(
                &entry.title,
                &entry.href,
                &entry.look,
                self.first_href(index),
                entry.children.is_empty(),
                inside,
            ))
        };
        self.entries[parent].children.iter().map(mark).collect()
    }

    fn is_whole(&self) -> bool {
        self.entries.len() <= WHOLE_SIDEBAR
    }

    /// The entries from the page's own up to the top, without the top.
    fn trail(&self, page: PageId) -> Vec<usize> {
        let parent = |&index: &usize| Some(self.entries[index].parent).filter(|&parent| parent > 0);
        std::iter::successors(self.by_page.get(&page).copied(), parent).collect()
    }

    /// Which of the entries under `parent` a page with this trail shows.
    fn shown(&self, parent: usize, trail: &[usize]) -> Range<usize> {
        let count = self.entries[parent].children.len();
        if self.is_whole() || count <= WINDOW + WINDOW / 2 {
            return 0..count;
        }
        let mut on_trail = trail.iter().map(|&index| &self.entries[index]);
        let centre = on_trail.find(|entry| entry.parent == parent).map_or(0, |entry| entry.place);
        let start = centre.saturating_sub(WINDOW / 2).min(count - WINDOW);
        start..start + WINDOW
    }

    fn items(&self, parent: usize, trail: &[usize]) -> Vec<NavItem<'_>> {
        let (children, shown) = (&self.entries[parent].children, self.shown(parent, trail));
        let item = |&index: &usize| {
            let (entry, is_open) = (&self.entries[index], trail.contains(&index));
            let shows_children = self.is_whole() || is_open || entry.stays_open();
            NavItem {
                title: &entry.title,
                look: entry.look(),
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
                look: &PLAIN,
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

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_digests_mean_equal_sidebars() {
        let mut known = HashMap::default();
        for seed in 0..300 {
            // Each differs from the others in a place or two.
            let (mut shape, mut rng) = (fastrand::Rng::with_seed(seed % 3), fastrand::Rng::with_seed(seed));
            let mut nav = Nav::new("/".into());
            for page in 0..[60, 150, 300][seed as usize % 3] {
                let parent = shape.usize(..nav.entries.len().min(4));
                match rng.u8(0..200) {
                    0 => {}
                    1 => _ = nav.add(parent, "Other", format!("/{page}/"), Some(page)),
                    2 => _ = nav.add(parent, "Title", String::new(), Some(page)),
                    3 => _ = nav.add(nav.entries.len() - 1, "Title", format!("/{page}/"), Some(page)),
                    _ => _ = nav.add(parent, "Title", format!("/{page}/"), Some(page)),
                }
                if page == 1 && seed % 2 == 0 {
                    nav.set_look(1, Look { is_collapsed: Some(false), ..Look::default() });
                }
            }
            for page in (0..150).step_by(7) {
                let view = format!("{:?}", nav.view(page));
                assert_eq!(*known.entry(nav.digest(page)).or_insert_with(|| view.clone()), view);
            }
        }
    }
}
