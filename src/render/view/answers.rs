//! The present answer to each key: a digest of all that the accessors which note it can return.

use std::sync::Arc;

use super::{rendered, surroundings};
use crate::diagnostic::Diagnostic;
use crate::hash::{self, Digest};
use crate::images::is_image;
use crate::render::state::{Inputs, SiteState};
use crate::site::{Edition, PageId, Site, Sources, Target};
use crate::source::Support;
use crate::track::{Answers, Key};

/// The answers for the jobs of one page.
pub(crate) struct PageAnswers<'a> {
    pub state: &'a Arc<SiteState>,
    pub page: PageId,
}

impl Answers for PageAnswers<'_> {
    fn answer(&self, key: Key) -> Option<Digest> {
        answer(self.state, self.page, key)
    }

    fn once(&self, name: Digest, make: &dyn Fn() -> Option<Digest>) -> Option<Digest> {
        self.state.found.answers.get_or_make(&name, make)
    }
}

fn answer(state: &Arc<SiteState>, own: PageId, key: Key) -> Option<Digest> {
    let Inputs { site, setup, templates, data, .. } = &state.inputs;
    let (catalog, config) = (&templates.catalog, state.config());
    let page = |route: &str| if route == site.pages[own].route { Some(own) } else { site.page_at(route) };
    let once = |make: &dyn Fn() -> Option<Digest>| state.found.answers.get_or_make(&hash::of(&key), make);
    Some(match key {
        Key::Setup => setup.digest,
        Key::Vocabulary => catalog.names_digest,
        Key::Template(name) => catalog.texts.find(name).map_or(0, |text| text.digest),
        Key::TemplateNames => {
            once(&|| Some(hash::of(&catalog.texts.layouts().collect::<std::collections::BTreeSet<_>>())))?
        }
        Key::ReservedId(id) => catalog.reserved_ids.contains(id).into(),
        Key::Styled(attribute) => once(&|| Some(hash::of(&state.styled_values(attribute))))?,
        Key::Data(path) => data.get(path).map_or(0, |(_, digest)| *digest),

        Key::OwnText => state.text(own).map_or(0, |text| text.digest),
        Key::Page(route) => site.pages[page(route)?].digest,
        Key::Relatives(route) => relatives(site, page(route)?),
        Key::Listing(route) => once(&|| {
            let listing = &site.pages[page(route)?];
            Some(hash::of(&(routes(site, &listing.pages), routes(site, &listing.sections))))
        })?,
        Key::Posts(route) => once(&|| {
            let id = page(route)?;
            Some(routes(site, site.posts(id).iter().chain(site.pinned_first(id))))
        })?,
        Key::Feeds(route) => {
            let owners = site.feed_owners(page(route)?, config);
            hash::of(&(
                routes(site, &owners),
                owners.iter().map(|&id| site.feed_title(id)).collect::<Vec<_>>(),
            ))
        }
        Key::Sidebar => {
            let nav = site.sidebar(own);
            let (previous, next) = nav.neighbours(own);
            hash::of(&(nav.digest(own), routes(site, &previous), routes(site, &next)))
        }
        Key::OtherVersions => {
            let others =
                (0..config.settings.versions.len()).filter_map(|version| site.in_version(own, version));
            routes(site, &others.collect::<Vec<_>>())
        }
        Key::Home(id) => {
            let edition = edition(site, id)?;
            hash::of(&(&edition.title, &site.pages[edition.root].route, routes(site, &edition.menu)))
        }
        Key::Pages(id) => once(&|| Some(routes(site, &edition(site, id)?.pages)))?,
        Key::Terms(id) => once(&|| {
            let taxonomies = edition(site, id)?.taxonomies.iter();
            let terms = taxonomies
                .map(|taxonomy| taxonomy.terms.iter().map(|term| (&term.name, &term.route)).collect());
            Some(hash::of(&terms.collect::<Vec<Vec<_>>>()))
        })?,
        Key::TermPages { edition: id, taxonomy, term } => once(&|| {
            let edition = edition(site, id)?;
            let terms = &edition.taxonomies.iter().find(|known| known.name == taxonomy)?.terms;
            let index = terms.binary_search_by(|known| edition.alphabet.order(&known.name, term)).ok()?;
            Some(routes(site, &terms[index].pages))
        })?,
        Key::PageOrder => {
            once(&|| Some(hash::of(&site.pages.iter().map(|page| &page.route).collect::<Vec<_>>())))?
        }
        Key::Link { path, file } => {
            let resolved = surroundings::resolve(state, own, path, file);
            let is_page = resolved.target.map(|target| matches!(target, Target::Page(_)));
            hash::of(&(is_page, surroundings::destination(state, resolved)))
        }
        Key::Wikilink { name, file } => hash::of(&surroundings::find_name(state, own, name, file)),
        Key::Model => once(&|| Some(model(state)))?,

        Key::Included(path) => match &*state.included(path) {
            Ok(text) => hash::of(&(text.digest, text.warning.as_ref().map(shown))),
            Err(error) => shown(&error.explain(path)),
        },
        Key::File(route) => {
            let Some(file) = site.file_at(route).and_then(|index| state.file(index)) else { return Some(0) };
            let content =
                if is_image(&file.name) { state.images.digest(file, route, &setup.cache)? } else { 0 };
            hash::of(&(&file.name, content))
        }
        Key::Delivery(part, name) => once(&|| {
            // The site's own are linked before the theme's.
            let is_own = catalog.texts.find(name).map(|text| Support::is_own(&text.source.name));
            Some(hash::of(&(is_own, state.delivery(part, name).digest())))
        })?,
        Key::SurveyedOutline(route) => hash::of(&rendered::survey(state, page(route)?).outline),
        Key::SurveyedBacklinks(route) => routes(site, rendered::surveyed_backlinks(state, page(route)?)),
        Key::Body(route) => state.body(page(route)?)?.digest,
        Key::Teaser(route) => state.body(page(route)?)?.teaser.digest(),
        Key::Backlinks(route) => routes(site, state.bodies.get()?.backlinks(site, page(route)?)),
        Key::Today => hash::of(&state.inputs.today.as_second()),
        Key::Unknowable => return None,
    })
}

fn edition<'a>(site: &'a Site, id: &str) -> Option<&'a Edition> {
    site.editions.iter().find(|edition| edition.id == id)
}

/// Stands for some pages, in order.
fn routes<'a>(site: &Site, ids: impl IntoIterator<Item = &'a PageId>) -> Digest {
    hash::of_each(ids.into_iter().map(|&id| &site.pages[id].route))
}

fn relatives(site: &Site, id: PageId) -> Digest {
    let page = &site.pages[id];
    let terms = page.terms.iter().map(|&(taxonomy, term)| {
        let term = &site.edition(id).taxonomies[taxonomy].terms[term];
        (taxonomy, &term.name, &term.route)
    });
    let translations = page.translations.iter().map(|&other| {
        let other = &site.pages[other];
        (other.edition, &other.route, other.fallback_of.is_some(), other.is_unlisted, other.is_redirected)
    });
    hash::of(&[
        routes(site, &page.previous),
        routes(site, &page.next),
        routes(site, &page.print),
        routes(site, &site.ancestors(id)),
        hash::of_each(translations),
        hash::of_each(terms),
    ])
}

/// The model follows from its sources, from which drafts it has, and from the name of the site's folder.
fn model(state: &SiteState) -> Digest {
    let Inputs { content, heads, support, site, .. } = &state.inputs;
    let sources = Sources { config: state.config(), content, heads, support };
    let titles = hash::of_each(site.editions.iter().map(|edition| &edition.title));
    hash::of(&(sources.digest(), hash::of_each(site.pages.iter().map(|page| page.digest)), titles))
}

fn shown(diagnostic: &Diagnostic) -> Digest {
    hash::of(&diagnostic.to_string())
}
