//! Tags and other front matter keys that group pages.

use std::collections::BTreeMap;

use serde_json::Value;

use super::address::slug_of;
use super::edition::{Taxonomy, Term};
use super::model::Site;
use super::page::{Page, PageId, PageKind};
use super::routes::Owners;
use super::slug::{heading_from, slugify};
use super::sources::Sources;
use crate::config::{self, Config, SlugRule};
use crate::source::path;

/// `C`, `C#` and `C++` get slugs that tell them apart.
fn term_slug(name: &str) -> String {
    let spelled = || name.trim_start_matches(['#', '.']).replace('#', " sharp ").replace('+', " plus ");
    emoji_slug(name).unwrap_or_else(|| slugify(&spelled()))
}

/// A term's address below its taxonomy's.
fn term_path(name: &str, config: &Config) -> String {
    match config.settings.urls.slugs {
        SlugRule::Words => term_slug(name),
        SlugRule::Path
            if name.split('/').all(|part| part.contains(char::is_alphanumeric) && !part.starts_with('.')) =>
        {
            name.split('/').map(|part| slug_of(part, config)).collect::<Vec<_>>().join("/")
        }
        _ => slug_of(name, config),
    }
}

/// `🎉` as `tada`.
fn emoji_slug(name: &str) -> Option<String> {
    let emoji = emojis::get(name)?;
    let has_letters = name.contains(|c: char| c.is_alphanumeric());
    (!has_letters).then(|| slugify(emoji.shortcode().unwrap_or(emoji.name())))
}

/// The terms that a page gives.
fn names_in<'a>(page: &'a Page, taxonomy: &config::Taxonomy) -> Vec<&'a str> {
    // They may stand in a table of their own.
    let in_table = page.get("taxonomies").and_then(|table| table.get(taxonomy.name())?.as_array());
    let mut names: Vec<&str> = in_table.into_iter().flatten().filter_map(Value::as_str).collect();
    if taxonomy.keys().is_empty() {
        names.splice(0..0, page.texts(taxonomy.name()));
    } else if let Some(given) = taxonomy.keys().iter().find_map(|key| page.get(key)) {
        let values = given.as_array().map_or(std::slice::from_ref(given), Vec::as_slice);
        let typed = values.iter().filter_map(|value| value.as_str().or(value["name"].as_str()));
        // A name with a link of its own needs no page here.
        names.extend(typed.map(str::trim).filter(|name| !name.is_empty() && !name.contains("](")));
    }
    names
}

impl Site {
    pub(super) fn build_taxonomies(&mut self, sources: &Sources, owners: &mut Owners) {
        for edition in 0..self.editions.len() {
            for taxonomy in &sources.config.settings.taxonomies {
                self.build_taxonomy(edition, taxonomy, sources, owners);
            }
        }
    }

    fn build_taxonomy(
        &mut self,
        edition: usize,
        taxonomy: &config::Taxonomy,
        sources: &Sources,
        owners: &mut Owners,
    ) {
        let (name, root) = (taxonomy.name(), self.editions[edition].root);
        let place = taxonomy.url().map_or_else(|| slugify(name), |url| path::join("", url));
        let route = format!("{}/{place}/", self.editions[edition].prefix).replace("//", "/");
        let mut terms = self.gather_terms(edition, taxonomy, &route, sources.config);
        let mut overview = None;
        if !terms.is_empty() && sources.has_layout(PageKind::Taxonomy) {
            let (key, title, route) = (name.to_owned(), heading_from(name), route.clone());
            let page = Page { kind: PageKind::Taxonomy, key, title, route, ..Page::default() };
            overview = Some(self.add_listing(page, root, owners));
        }
        if sources.has_layout(PageKind::Term) {
            // A term that is already a slug has the first claim on it.
            let mut claims: Vec<&mut Term> = terms.iter_mut().collect();
            claims.sort_by_key(|term| {
                (emoji_slug(&term.name).is_some(), term_slug(&term.name) != term.name.to_lowercase())
            });
            for term in claims {
                let key = format!("{name}/{}", term.name.to_lowercase());
                self.add_term_page(term, &key, overview.unwrap_or(root), owners, sources.config);
            }
        }
        if let Some(overview) = overview {
            self.pages[overview].pages = terms.iter().filter_map(|term| term.page).collect();
        }
        let index = self.editions[edition].taxonomies.len();
        for (place, term) in terms.iter().enumerate() {
            for &id in &term.pages {
                self.pages[id].terms.push((index, place));
            }
        }
        self.editions[edition].taxonomies.push(Taxonomy { name: name.to_owned(), terms });
    }

    fn add_term_page(
        &mut self,
        term: &mut Term,
        key: &str,
        parent: PageId,
        owners: &mut Owners,
        config: &Config,
    ) {
        // Other tools describe a term in a section of its name.
        if let Some(own) = owners.get(&term.route).map(|id| &mut self.pages[id])
            && config.settings.lenient
            && own.kind == PageKind::Section
            && own.pages.is_empty()
            && own.sections.is_empty()
        {
            own.kind = PageKind::Page;
        }
        let (key, title, route) = (key.to_owned(), term.name.clone(), term.route.clone());
        let id = self.add_listing(
            Page { kind: PageKind::Term, key, title, route, ..Page::default() },
            parent,
            owners,
        );
        self.pages[id].pages.clone_from(&term.pages);
        (term.route, term.page) = (self.pages[id].route.clone(), Some(id));
    }

    /// Adds a generated page under `parent`, which no section lists.
    fn add_listing(&mut self, page: Page, parent: PageId, owners: &mut Owners) -> PageId {
        let id = match owners
            .get(&page.route)
            .filter(|&id| self.pages[id].kind == PageKind::Section && self.pages[id].source.is_none())
        {
            // The folder `tags/` is there only to describe some terms.
            Some(folder) => folder,
            None => self.adopt_or_add(
                Page { edition: self.pages[parent].edition, route: page.route.clone(), ..page },
                owners,
            ),
        };
        self.pages[id].kind = page.kind;
        if let Some(old) = self.pages[id].parent.replace(parent) {
            self.pages[old].pages.retain(|&other| other != id);
            self.pages[old].sections.retain(|&other| other != id);
        }
        id
    }

    fn gather_terms(
        &self,
        edition: usize,
        taxonomy: &config::Taxonomy,
        route: &str,
        config: &Config,
    ) -> Vec<Term> {
        let mut terms: BTreeMap<String, Term> = BTreeMap::new();
        for &id in &self.editions[edition].pages {
            let page = &self.pages[id];
            for name in names_in(page, taxonomy) {
                let new = || Term {
                    name: name.to_owned(),
                    route: format!("{route}{}/", term_path(name, config)),
                    pages: Vec::new(),
                    page: None,
                };
                let term = terms.entry(path::nfc(&name.to_lowercase()).into_owned()).or_insert_with(new);
                if term.pages.last() != Some(&id) {
                    term.pages.push(id);
                }
            }
        }
        let mut terms: Vec<Term> = terms.into_values().collect();
        terms.sort_by(|a, b| self.editions[edition].alphabet.order(&a.name, &b.name));
        terms
    }
}
