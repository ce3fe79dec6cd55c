//! Reads of the site's model: pages, their relations, lists and the sidebar.

use serde_json::{Map, Value};

use super::core::SiteView;
use crate::diagnostic::Location;
use crate::render::entries;
use crate::render::state::SiteState;
use crate::site::date::Date;
use crate::site::{Edition, NavItem, Page, PageId, PageKind, Term};
use crate::track::Key;

/// What a page says of itself. Its relations to other pages are reads of their own.
#[derive(Clone, Copy)]
pub(in crate::render) struct PageFacts<'a> {
    pub kind: PageKind,
    pub key: &'a str,
    pub route: &'a str,
    pub title: &'a str,
    pub date: Option<&'a Date>,
    state: &'a SiteState,
    id: PageId,
    page: &'a Page,
}

impl<'a> PageFacts<'a> {
    /// Its file's path in the site.
    pub fn file(self) -> Option<&'a str> {
        Some(&self.state.text(self.id)?.source.name)
    }

    pub fn language(self) -> LanguageFacts<'a> {
        LanguageFacts(self.state.site().edition(self.id))
    }

    pub fn meta(self) -> Option<&'a Map<String, Value>> {
        self.page.meta()
    }

    pub fn get(self, key: &str) -> Option<&'a Value> {
        self.page.get(key)
    }

    pub fn label(self) -> &'a str {
        self.page.label()
    }

    pub fn has_title_in_content(self) -> bool {
        self.page.has_title_in_content()
    }

    /// The name of the entry of data that it is made of.
    pub fn entry(self) -> Option<String> {
        Some(self.page.item()?.name())
    }

    pub fn is_draft(self) -> bool {
        self.page.is_draft
    }

    pub fn is_unlisted(self) -> bool {
        self.page.is_unlisted
    }

    pub fn updated(self) -> Option<&'a Date> {
        self.page.updated.as_ref()
    }

    /// The route and the language of the page that it stands in for.
    pub fn original(self) -> Option<(&'a str, LanguageFacts<'a>)> {
        let (site, id) = (self.state.site(), self.page.fallback_of?);
        Some((&site.pages[id].route, LanguageFacts(site.edition(id))))
    }

    pub fn markdown_route(self) -> Option<String> {
        self.state.site().markdown_route(self.id, self.state.config())
    }

    /// Where the text after the front matter starts.
    pub fn body_start(self) -> usize {
        self.page.source.as_ref().map_or(0, |source| source.head.body_start)
    }

    /// Where a front matter key's value stands.
    pub fn place(self, key: &str) -> Option<Location> {
        Some(self.page.source.as_ref()?.head.place(key))
    }
}

/// What the settings say of a language, in one version.
#[derive(Clone, Copy)]
pub(in crate::render) struct LanguageFacts<'a>(&'a Edition);

impl<'a> LanguageFacts<'a> {
    pub fn tag(self) -> &'a str {
        &self.0.language
    }

    pub fn name(self) -> &'a str {
        &self.0.name
    }

    /// An index into the setting `versions`.
    pub fn version(self) -> usize {
        self.0.version
    }

    pub fn direction(self) -> &'static str {
        self.0.direction()
    }

    pub fn description(self) -> Option<&'a str> {
        self.0.description.as_deref()
    }

    pub fn search_index_route(self) -> String {
        self.0.search_index_route()
    }
}

/// The pages around one.
pub(in crate::render) struct Relatives {
    pub previous: Option<PageId>,
    pub next: Option<PageId>,
    pub print: Option<PageId>,
    pub translations: Vec<PageId>,
}

/// A list that the site already holds, which may be too long to copy for each page.
#[derive(Clone, Copy, Debug)]
pub(in crate::render) enum PageList {
    /// What a section, taxonomy or term lists.
    Listed(PageId),
    Sections(PageId),
    Posts(PageId),
    PinnedFirst(PageId),
    /// Every page of the job's language.
    All,
    /// By the indexes of an edition, of a taxonomy in it, and of a term in that.
    InTerm(usize, usize, usize),
}

pub(in crate::render) struct TermFacts<'a> {
    pub name: &'a str,
    pub route: &'a str,
    pub pages: PageList,
}

impl SiteView {
    pub fn own(&self) -> PageFacts<'_> {
        self.page(self.id)
    }

    pub fn page(&self, id: PageId) -> PageFacts<'_> {
        // Another page's fields can depend on the job too: on its kind, and on whether the page is its own.
        self.see_own();
        let page = &self.site().pages[id];
        if id != self.id {
            self.note_other(Key::Page(&page.route));
        }
        PageFacts {
            kind: page.kind,
            key: &page.key,
            route: &page.route,
            title: &page.title,
            date: page.date.as_ref(),
            state: &self.state,
            id,
            page,
        }
    }

    /// The language of the job's page. All pages that share a partial have the same.
    pub fn language(&self) -> LanguageFacts<'_> {
        LanguageFacts(self.site().edition(self.id))
    }

    pub fn languages(&self) -> impl Iterator<Item = LanguageFacts<'_>> {
        let version = self.language().version();
        self.site().editions.iter().filter(move |edition| edition.version == version).map(LanguageFacts)
    }

    pub fn site_title(&self) -> &str {
        &self.home_in(self.site().pages[self.id].edition).title
    }

    /// The home page of the job's language, and its route.
    pub fn home(&self) -> (PageId, &str) {
        let root = self.home_in(self.site().pages[self.id].edition).root;
        (root, self.route_of(root))
    }

    pub fn menu(&self) -> &[PageId] {
        &self.home_in(self.site().pages[self.id].edition).menu
    }

    /// The route of the job's page in the language at `index`, or else that of its home page.
    pub fn route_in_language(&self, index: usize) -> &str {
        self.note_other(Key::Relatives(self.own().route));
        let index = self.site().edition(self.id).original + index;
        let (site, root) = (self.site(), self.home_in(index).root);
        let translated = site.translated(self.id, index);
        let is_fit = site.pages[translated].edition == index && site.may_lead(self.id, translated);
        self.route_of(if is_fit { translated } else { root })
    }

    /// The route of the job's page in a version, or else that of its home page. `None` if it is only a link.
    pub fn route_in_version(&self, version: usize) -> Option<&str> {
        self.note_other(Key::OtherVersions);
        Some(self.route_of(self.site().in_version(self.own_id(), version)?))
    }

    /// What the expressions of a generated page see. The page's digest stands for it.
    pub fn item_variables(&self, id: PageId) -> Option<[(&'static str, minijinja::Value); 4]> {
        let steps = &self.page(id).page.item()?.steps;
        Some(entries::variables(steps, &self.state.inputs.data))
    }

    fn home_in(&self, index: usize) -> &Edition {
        let edition = &self.site().editions[index];
        self.note_other(Key::Home(&edition.id));
        edition
    }

    pub fn relatives(&self, id: PageId) -> Relatives {
        let page = &self.site().pages[id];
        self.note_other(Key::Relatives(&page.route));
        Relatives {
            previous: page.previous,
            next: page.next,
            print: page.print,
            translations: self.site().true_translations(id).collect(),
        }
    }

    pub fn ancestors(&self, id: PageId) -> Vec<PageId> {
        self.note_other(Key::Relatives(self.route_of(id)));
        self.site().ancestors(id)
    }

    /// A page's terms in the taxonomy at an index of the setting `taxonomies`.
    pub fn terms_of(&self, id: PageId, taxonomy: usize) -> impl Iterator<Item = TermFacts<'_>> {
        let page = &self.site().pages[id];
        self.note_other(Key::Relatives(&page.route));
        let own = page.terms.iter().filter(move |(known, _)| *known == taxonomy);
        own.map(move |&(_, term)| self.term_facts(page.edition, taxonomy, term))
    }

    pub fn term_count(&self, taxonomy: usize) -> usize {
        let edition = self.site().edition(self.id);
        self.note_other(Key::Terms(&edition.id));
        edition.taxonomies[taxonomy].terms.len()
    }

    /// One of all the terms of a taxonomy in the job's language.
    pub fn term(&self, taxonomy: usize, index: usize) -> Option<TermFacts<'_>> {
        let edition = self.site().pages[self.id].edition;
        (index < self.term_count(taxonomy)).then(|| self.term_facts(edition, taxonomy, index))
    }

    fn term_facts(&self, edition: usize, taxonomy: usize, index: usize) -> TermFacts<'_> {
        let Term { name, route, .. } = &self.site().editions[edition].taxonomies[taxonomy].terms[index];
        TermFacts { name, route, pages: PageList::InTerm(edition, taxonomy, index) }
    }

    pub fn list(&self, list: PageList) -> &[PageId] {
        let site = self.site();
        let (key, pages) = match list {
            PageList::Listed(id) => (Key::Listing(self.route_of(id)), site.pages[id].pages.as_slice()),
            PageList::Sections(id) => (Key::Listing(self.route_of(id)), site.pages[id].sections.as_slice()),
            PageList::Posts(id) => (Key::Posts(self.route_of(id)), site.posts(id)),
            PageList::PinnedFirst(id) => (Key::Posts(self.route_of(id)), site.pinned_first(id)),
            PageList::All => {
                let edition = site.edition(self.id);
                (Key::Pages(&edition.id), edition.pages.as_slice())
            }
            PageList::InTerm(edition, taxonomy, term) => {
                let edition = &site.editions[edition];
                let taxonomy = &edition.taxonomies[taxonomy];
                let Term { name, pages, .. } = &taxonomy.terms[term];
                (
                    Key::TermPages { edition: &edition.id, taxonomy: &taxonomy.name, term: name },
                    pages.as_slice(),
                )
            }
        };
        self.note_other(key);
        pages
    }

    /// The route and the title of each page whose feeds this one should announce, and whether it is the home page.
    pub fn feeds(&self, id: PageId) -> Vec<(&str, String, bool)> {
        self.note_other(Key::Feeds(self.route_of(id)));
        let owners = self.site().feed_owners(id, self.config());
        owners
            .into_iter()
            .map(|owner| {
                (
                    self.route_of(owner),
                    self.site().feed_title(owner),
                    self.site().pages[owner].parent.is_none(),
                )
            })
            .collect()
    }

    pub fn sidebar(&self) -> Vec<NavItem<'_>> {
        self.note_other(Key::Sidebar);
        self.site().sidebar(self.id).view(self.own_id())
    }

    /// The pages before and after the job's own in the sidebar.
    pub fn sidebar_neighbours(&self) -> (Option<PageId>, Option<PageId>) {
        self.note_other(Key::Sidebar);
        self.site().sidebar(self.id).neighbours(self.own_id())
    }

    pub fn compare(&self, first: PageId, second: PageId) -> std::cmp::Ordering {
        if first != second {
            self.note(Key::PageOrder);
        }
        first.cmp(&second)
    }

    /// Notes a read that can bring other authors' text into the job.
    pub(super) fn note_other(&self, key: Key) {
        self.see_others();
        self.note(key);
    }
}
