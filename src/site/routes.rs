//! Gives each page its place in the output, and settles conflicts.

use foldhash::HashMap;
use rayon::prelude::*;

use super::address::{folder_route, given_route, identity, part_of, split_mount, typed_route};
use super::edition::Edition;
use super::model::Site;
use super::page::{Page, PageId, PageKind};
use super::permalink;
use super::source_page::Name;
use super::sources::Sources;
use crate::config::{Config, UrlStyle};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::hash;
use crate::source::path;

/// Who gets a route that several want; the lowest wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    /// Asked for in front matter.
    Asked,
    /// The file's name was already a slug.
    Exact,
    Derived,
}

/// A fault comes with the key of the front matter that has it.
type Wanted = Result<(Claim, String), (&'static str, Diagnostic)>;

fn wanted_route(page: &Page, edition: &Edition, config: &Config) -> Wanted {
    let (name, prefix, urls) = (path::file_name(&page.key), edition.prefix.as_str(), &config.settings.urls);
    let ending = if urls.style == UrlStyle::Html && !page.is_index { ".html" } else { "/" };
    let in_slug = |error| ("slug", error);
    let undated = || part_of(Name::read(name, config).rest, config);
    if let Some(url) = page.text("url") {
        let filled =
            if url.contains("/:") { permalink::fill(url, page, &undated(), &page.key, config) } else { None };
        let route =
            given_route(filled.as_deref().unwrap_or(url), "url", config).map_err(|error| ("url", error))?;
        return Ok((Claim::Asked, within(edition, page, &route)));
    }
    let id = if urls.ids && !page.is_index { page.text("id") } else { None };
    let slug = match page.text("slug").or(id) {
        Some(typed) if typed.starts_with('/') => {
            let mount = if edition.version == 0 { split_mount(&page.key, config).0 } else { "" };
            let ending = if typed == "/" || typed.ends_with(".html") { "" } else { ending };
            let whole = format!("{mount}/{}{ending}", typed.trim_matches('/'));
            let route =
                typed_route(typed, "slug").and_then(|_| typed_route(&whole, "slug")).map_err(in_slug)?;
            return Ok((Claim::Asked, prefix.to_owned() + &route));
        }
        Some(typed) if typed.split(['/', '\\']).any(|part| part.trim() == "..") => {
            return typed_route("..", "slug").map(|route| (Claim::Asked, route)).map_err(in_slug);
        }
        Some(typed) => {
            let parts = typed.split('/').filter(|part| !part.is_empty());
            parts.map(|part| part_of(part, config)).collect::<Vec<_>>().join("/")
        }
        None if page.key == "404" && page.kind == PageKind::Page => {
            return Ok((Claim::Exact, edition.not_found_route()));
        }
        None => undated(),
    };
    let is_named = page.text("slug").or(id).is_some();
    let claim = if page.text("slug").is_some() {
        Claim::Asked
    } else if slug == name || page.kind == PageKind::Section {
        Claim::Exact
    } else {
        Claim::Derived
    };
    let beside = |part: &str| folder_route(prefix, path::parent(&page.key), config) + part + ending;
    let route = match permalink::of_page(page, &slug, config) {
        Some(pattern) => prefix.to_owned() + &given_route(&pattern, "permalink", config).map_err(in_slug)?,
        None if page.key.is_empty() => format!("{prefix}/"),
        None if is_named => beside(&slug),
        None if page.kind == PageKind::Section
            || (page.is_index && split_mount(&page.key, config).1.is_empty()) =>
        {
            [folder_route(prefix, &page.key, config).trim_end_matches('/'), ending].concat()
        }
        None if urls.keeps_dates() && Name::read(name, config).date.is_some() => {
            beside(&part_of(name, config))
        }
        None => beside(&slug),
    };
    if !route.contains("/.") {
        Ok((claim, route))
    } else if claim == Claim::Asked {
        Ok((claim, typed_route(&route, "slug").map_err(in_slug)?))
    } else {
        Ok((Claim::Derived, route.replace("/.", "/page.")))
    }
}

/// A route that front matter gives whole. A copy of its page, in an old version or as a fallback, cannot have the same.
pub(super) fn within(edition: &Edition, page: &Page, route: &str) -> String {
    let (language, rest) =
        match route.strip_prefix(&edition.language_prefix).filter(|rest| rest.starts_with('/')) {
            Some(rest) => (edition.language_prefix.as_str(), rest),
            None => (if page.fallback_of.is_some() { edition.language_prefix.as_str() } else { "" }, route),
        };
    let has_version = rest.strip_prefix(&edition.version_url).is_some_and(|rest| rest.starts_with('/'));
    [language, if has_version { "" } else { &edition.version_url }, rest].concat()
}

/// Which page has each place in the output.
#[derive(Default)]
pub(super) struct Owners(HashMap<String, PageId>);

impl Owners {
    pub fn get(&self, route: &str) -> Option<PageId> {
        self.0.get(&identity(route)).copied()
    }

    /// Gives a page `route` or, if that is taken, one with a suffix made from `seed`, which stays the same as the site grows.
    pub fn take_or_vary(&mut self, route: &str, seed: &str, id: PageId) -> String {
        let (stem, end) =
            route.strip_suffix(".html").map_or((route.trim_end_matches('/'), "/"), |stem| (stem, ".html"));
        let stem = if stem.is_empty() { "/index" } else { stem };
        let varied =
            (0u32..).map(|attempt| format!("{stem}-{}{end}", hash::suffix(seed, &attempt.to_le_bytes())));
        let claims = |route: &String| *self.0.entry(identity(route)).or_insert(id) == id;
        std::iter::once(route.to_owned()).chain(varied).find(claims).unwrap_or_default()
    }
}

pub(super) fn place(page: &Page, key: &str) -> Option<Location> {
    page.source.as_ref().map(|source| source.head.place(key))
}

/// For a page that did not get `route`, and the other that did.
fn conflict(
    claim: Claim,
    pages: [Option<&Page>; 2],
    route: &str,
    given: &str,
    sources: &Sources,
) -> Diagnostic {
    let file = |page: &Page| Some(&*sources.content.entries[page.source.as_ref()?.index].file.name);
    let is_plain = |page: &Page| {
        let is_in_content = file(page)
            .zip(page.source.as_ref())
            .is_none_or(|(name, it)| name == path::join(sources.config.content_folder(), &it.path));
        is_in_content && page.fallback_of.is_none()
    };
    let name = |page: Option<&Page>| match page.and_then(Page::item) {
        Some(item) => format!("the entry `{}`", item.name()),
        None => format!("`{}`", page.and_then(file).unwrap_or_default()),
    };
    let conflict = if !pages.into_iter().flatten().all(is_plain) {
        Diagnostic::error(
            Code::UrlConflict,
            format!("{} and {} are both at `{route}`", name(pages[1]), name(pages[0])),
        )
        .with_hint("give one of them another `slug`")
    } else if claim == Claim::Asked {
        Diagnostic::error(Code::UrlConflict, format!("two pages ask for the URL `{route}`"))
            .with_hint("give one of them another")
    } else {
        Diagnostic::warning(Code::UrlConflict, format!("`{route}` is taken, so this page is at `{given}`"))
            .with_hint("rename the file, or give it a `slug`")
    };
    let [own, other] = pages.map(|page| {
        page.and_then(|page| place(page, if page.text("url").is_some() { "url" } else { "slug" }))
    });
    conflict.at(own).with_trace("the other page", other)
}

impl Site {
    /// The error for a version without a home page, whose address is that of another version's page.
    pub(super) fn version_in_the_way(
        &self,
        home: &Page,
        owners: &Owners,
        config: &Config,
    ) -> Option<Diagnostic> {
        let (other, version) = (owners.get(&home.route)?, self.editions[home.edition].version);
        let message = format!(
            "the version `{}` and a page are both at `{}`",
            config.settings.versions.get(version)?.name,
            home.route
        );
        let error =
            Diagnostic::error(Code::UrlConflict, message).at(config.place(&format!("versions.{version}")));
        (self.edition(other).version != version).then(|| {
            error
                .with_hint("give the version another `url`")
                .with_trace("the page", place(&self.pages[other], "url"))
        })
    }

    /// Gives the pages that have a source their routes.
    pub(super) fn route_pages(&mut self, sources: &Sources) -> Owners {
        let config = sources.config;
        let wanted: Vec<_> = self
            .pages
            .par_iter()
            .with_min_len(256)
            .map(|page| wanted_route(page, &self.editions[page.edition], config))
            .collect();
        let mut claims = Vec::with_capacity(wanted.len());
        for (id, wanted) in wanted.into_iter().enumerate() {
            claims.push(wanted.map(|(claim, route)| (claim, id, route)).unwrap_or_else(|(key, error)| {
                self.diagnostics.push(error.at(place(&self.pages[id], key)));
                (Claim::Derived, id, format!("/page-{id}/"))
            }));
        }
        claims.sort_unstable_by_key(|&(claim, id, _)| (self.pages[id].fallback_of.is_some(), claim, id));
        let mut owners = Owners(HashMap::with_capacity_and_hasher(claims.len(), Default::default()));
        for (claim, id, route) in claims {
            let seed = self.pages[id].source.as_ref().map_or("", |source| &source.path);
            let given = owners.take_or_vary(&route, seed, id);
            if given != route {
                let other = owners.get(&route).map(|other| &self.pages[other]);
                self.diagnostics.push(conflict(
                    claim,
                    [Some(&self.pages[id]), other],
                    &route,
                    &given,
                    sources,
                ));
            }
            self.pages[id].route = given;
        }
        owners
    }

    /// The page at `route`, made a page of `kind`, or else a new page there.
    pub(super) fn adopt_or_add(&mut self, generated: Page, owners: &mut Owners) -> PageId {
        let kind = generated.kind;
        if let Some(id) = owners.get(&generated.route).filter(|&id| self.pages[id].source.is_some())
            && (self.pages[id].kind == PageKind::Page
                || (kind == PageKind::Taxonomy && self.pages[id].kind == PageKind::Section))
        {
            self.pages[id].kind = kind;
            return id;
        }
        let route = owners.take_or_vary(&generated.route, &generated.key, self.pages.len());
        self.pages.push(Page { route, ..generated });
        self.pages.len() - 1
    }
}
