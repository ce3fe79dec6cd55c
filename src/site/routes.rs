//! Gives each page its place in the output, and settles conflicts.

use foldhash::HashMap;
use rayon::prelude::*;

use super::edition::Edition;
use super::model::{Alias, Site};
use super::page::{Page, PageId, PageKind};
use super::slug::slugify;
use super::source_page::{Name, is_index};
use super::sources::Sources;
use crate::config::{Config, Dialect, UrlCase, UrlStyle};
use crate::diagnostic::{Code, Diagnostic, Location};
use crate::source::path;
use crate::{hash, url};

/// The file in the output that a route is served from.
pub(crate) fn output_path(route: &str) -> String {
    [route.trim_start_matches('/'), if route.ends_with('/') { "index.html" } else { "" }].concat()
}

/// Two routes with the same identity are one file on macOS and Windows.
fn identity(route: &str) -> String {
    let mut path = output_path(route);
    if !path.is_ascii() {
        return path.to_lowercase();
    }
    path.make_ascii_lowercase();
    path
}

pub(super) fn is_same(route: &str, other: &str) -> bool {
    identity(route) == identity(other)
}

/// A name as one part of an address.
fn part_of(name: &str, config: &Config) -> String {
    let is_fit = !name.is_empty()
        && !name.starts_with('.')
        && !name.contains(|c: char| c == '\\' || c == ':' || c.is_control());
    if config.settings.urls.case == UrlCase::Keep && is_fit {
        path::nfc(name).into_owned()
    } else {
        slugify(name)
    }
}

/// The route of a folder, from its key.
pub(super) fn folder_route(prefix: &str, key: &str, config: &Config) -> String {
    let is_numbered = config.settings.markdown.dialect == Some(Dialect::Docusaurus);
    let part = |name| {
        part_of(if is_numbered || name == "_posts" { Name::read(name, config).rest } else { name }, config)
    };
    // Where a folder is mounted was typed as an address already.
    let mounts = config.plan.iter().flat_map(|plan| &plan.mounts[1..]);
    let mounted = mounts
        .filter_map(|mount| Some((mount.at.as_str(), path::below(&mount.at, key)?)))
        .max_by_key(|(at, _)| at.len());
    let (at, key) = mounted.unwrap_or(("", key));
    let start = if at.is_empty() { format!("{prefix}/") } else { format!("{prefix}/{at}/") };
    key.split('/').filter(|name| !name.is_empty()).fold(start, |route, name| route + &part(name) + "/")
}

/// Reads a `url` or an alias as typed.
fn typed_route(typed: &str, key: &str) -> Result<String, Diagnostic> {
    let decoded = url::decode(typed.trim());
    let decoded = path::nfc(&decoded);
    let parts: Vec<&str> = decoded.split('/').filter(|part| !part.is_empty() && *part != ".").collect();
    // Hidden names include `..`, `.git` and the output's own list of files.
    let is_unsafe = |part: &&str| {
        part.starts_with('.')
            || part.len() > 255
            || part.contains(|c: char| c == '\\' || c == ':' || c.is_control())
    };
    if parts.iter().any(is_unsafe) {
        let error = Diagnostic::error(
            Code::OutsideSite,
            format!("the {key} `{typed}` is not a place inside the output"),
        );
        return Err(error.with_hint("write a path from the site's root, like `/guide/start/`"));
    }
    let is_file = parts.last().is_some_and(|last| last.ends_with(".html")) && !decoded.ends_with('/');
    let route = parts.iter().fold(String::new(), |route, part| route + "/" + part);
    Ok(match route.strip_suffix("/index.html") {
        Some(folder) => format!("{folder}/"),
        None if is_file => route,
        None => route + "/",
    })
}

/// Who gets a route that several want; the lowest wins.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    /// Asked for in front matter.
    Asked,
    /// The file's name was already a slug.
    Exact,
    Derived,
}

fn wanted_route(
    page: &Page,
    edition: &Edition,
    config: &Config,
) -> Result<(Claim, String), (&'static str, Diagnostic)> {
    let (name, prefix) = (path::file_name(&page.key), edition.prefix.as_str());
    let is_index = page.item().is_none() && page.source.as_ref().is_some_and(|source| is_index(&source.path));
    let ending = if config.settings.urls.style == UrlStyle::Html && !is_index { ".html" } else { "/" };
    if let Some(url) = page.text("url") {
        // Jekyll allows placeholders here too.
        let filled = url
            .contains("/:")
            .then(|| fill(url, page, &slugify(Name::read(name, config).rest), config))
            .flatten();
        let route = typed_route(filled.as_deref().unwrap_or(url), "url").map_err(|error| ("url", error))?;
        return Ok((Claim::Asked, within(edition, page, &route)));
    }
    let id = || {
        page.text("id").filter(|_| {
            page.kind == PageKind::Page && config.settings.markdown.dialect == Some(Dialect::Docusaurus)
        })
    };
    let slug = match page.text("slug").or_else(id) {
        // Docusaurus writes whole paths as slugs.
        Some(typed) if typed.starts_with('/') => {
            return Ok((
                Claim::Asked,
                prefix.to_owned() + &typed_route(typed, "slug").map_err(|error| ("slug", error))?,
            ));
        }
        Some(typed) if typed.split(['/', '\\']).any(|part| part.trim() == "..") => {
            return Err(("slug", typed_route("..", "slug").unwrap_err()));
        }
        Some(typed) => typed
            .split('/')
            .filter(|part| !part.is_empty())
            .map(|part| part_of(part, config))
            .collect::<Vec<_>>()
            .join("/"),
        None if page.kind == PageKind::Section => {
            let folder = folder_route(prefix, &page.key, config);
            return Ok((Claim::Exact, [folder.trim_end_matches('/'), ending].concat()));
        }
        None if page.key == "404" => {
            return Ok((
                Claim::Exact,
                format!("{}/404.html", if edition.version == 0 { &edition.language_prefix } else { prefix }),
            ));
        }
        None => part_of(Name::read(name, config).rest, config),
    };
    let claim = if page.text("slug").is_some() {
        Claim::Asked
    } else if slug == name {
        Claim::Exact
    } else {
        Claim::Derived
    };
    let route = match permalink(page, &slug, config) {
        Some(pattern) => {
            prefix.to_owned() + &typed_route(&pattern, "permalink").map_err(|error| ("slug", error))?
        }
        None if page.key.is_empty() => format!("{prefix}/"),
        None if claim != Claim::Asked && is_index && is_mount(&page.key, config) => {
            folder_route(prefix, &page.key, config)
        }
        None if claim != Claim::Asked
            && config.settings.urls.case == UrlCase::Keep
            && Name::read(name, config).date.is_some() =>
        {
            folder_route(prefix, path::parent(&page.key), config) + &part_of(name, config) + ending
        }
        None => folder_route(prefix, path::parent(&page.key), config) + &slug + ending,
    };
    if !route.contains("/.") {
        Ok((claim, route))
    } else if claim == Claim::Asked {
        Ok((claim, typed_route(&route, "slug").map_err(|error| ("slug", error))?))
    } else {
        Ok((Claim::Derived, route.replace("/.", "/page.")))
    }
}

fn is_mount(key: &str, config: &Config) -> bool {
    config.plan.iter().flat_map(|plan| &plan.mounts).any(|mount| mount.at == key)
}

/// A route that front matter gives whole. A copy of its page, in an old version or as a fallback, cannot have the same.
fn within(edition: &Edition, page: &Page, route: &str) -> String {
    let (language, rest) =
        match route.strip_prefix(&edition.language_prefix).filter(|rest| rest.starts_with('/')) {
            Some(rest) => (edition.language_prefix.as_str(), rest),
            None => (if page.fallback_of.is_some() { edition.language_prefix.as_str() } else { "" }, route),
        };
    let has_version = rest.strip_prefix(&edition.version_url).is_some_and(|rest| rest.starts_with('/'));
    [language, if has_version { "" } else { &edition.version_url }, rest].concat()
}

/// Jekyll also writes them as one text.
fn categories(page: &Page, config: &Config) -> String {
    let mut names: Vec<&str> = page.texts("categories").collect();
    names.extend(
        page.text("categories").into_iter().flat_map(str::split_whitespace).chain(page.text("category")),
    );
    names.into_iter().map(|name| part_of(&name.replace('/', " "), config)).collect::<Vec<_>>().join("/")
}

/// The pattern of the deepest folder around the page, filled in. A page without the date that it needs gets none.
fn permalink(page: &Page, slug: &str, config: &Config) -> Option<String> {
    let folder = path::parent(&page.key).replace("_posts", "posts");
    let applies = |(key, _): &(&String, _)| {
        page.kind == PageKind::Page
            && path::below(key.replace("_posts", "posts").trim_matches('/'), &folder).is_some()
    };
    let (_, pattern) = config.settings.permalinks.iter().filter(applies).max_by_key(|(key, _)| key.len())?;
    fill(pattern, page, slug, config)
}

fn fill(pattern: &str, page: &Page, slug: &str, config: &Config) -> Option<String> {
    let mut filled = pattern.to_owned();
    for (name, format) in [(":year", "%Y"), (":month", "%m"), (":day", "%d")]
        .into_iter()
        .filter(|(name, _)| pattern.contains(name))
    {
        filled = filled.replace(name, &page.date.as_ref()?.zoned.strftime(format).to_string());
    }
    Some(
        filled
            .replace(":categories", &categories(page, config))
            .replace(":filename", &part_of(path::file_name(&page.key), config))
            .replace(":slug", slug)
            .replace(":title", &slugify(page.typed_title()))
            .replace(":section", &folder_route("", path::parent(&page.key), config)),
    )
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
        let is_taken = |route: &String| *self.0.entry(identity(route)).or_insert(id) == id;
        std::iter::once(route.to_owned()).chain(varied).find(is_taken).unwrap_or_default()
    }
}

fn place(page: &Page, key: &str) -> Option<Location> {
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

    pub(super) fn route_aliases(&mut self, owners: &mut Owners, config: &Config) {
        // In Obsidian an alias is another name for wikilinks, not an address.
        if config.settings.markdown.dialect == Some(Dialect::Obsidian) {
            return;
        }
        let mut spare = Vec::new();
        let pages = self.pages.iter().enumerate().filter(|(_, page)| page.fallback_of.is_none());
        for (id, page, typed) in
            pages.flat_map(|(id, page)| page.texts("aliases").map(move |typed| (id, page, typed)))
        {
            let wanted = alias_routes(typed, page).map(|(route, further)| {
                let edition = &self.editions[page.edition];
                let route = if edition.version == 0 { route } else { within(edition, page, &route) };
                spare.extend(further.filter(|_| edition.version == 0).map(|route| Alias::new(route, id)));
                (owners.get(&route), route)
            });
            let fault = match wanted {
                Ok((None, route)) => {
                    owners.0.insert(identity(&route), id);
                    self.aliases.push(Alias::new(route, id));
                    continue;
                }
                Ok((Some(owner), _)) if owner == id => continue,
                Ok((Some(owner), route)) => {
                    let other = &self.pages[owner];
                    let is_alias = identity(&other.route) != identity(&route);
                    let conflict = if is_alias || other.text("url").is_some() {
                        Diagnostic::error(Code::UrlConflict, format!("two pages ask for the URL `{route}`"))
                    } else {
                        Diagnostic::warning(
                            Code::UrlConflict,
                            format!("the alias `{route}` is left out, because a page is there"),
                        )
                    };
                    let other = place(other, if is_alias { "aliases" } else { "url" });
                    conflict.with_hint("remove this alias").with_trace("the other page", other)
                }
                Err(error) => error,
            };
            self.diagnostics.push(fault.at(place(page, "aliases")));
        }
        for alias in spare {
            if owners.get(&alias.route).is_none() {
                owners.0.insert(identity(&alias.route), alias.page);
                self.aliases.push(alias);
            }
        }
    }
}

/// The route of an alias or of a redirect, which `what` names.
pub(super) fn old_route(typed: &str, what: &str) -> Result<String, Diagnostic> {
    if let Some(sign) = typed.chars().find(|sign| matches!(sign, '?' | '#')) {
        let message =
            format!("the {what} `{typed}` is left out, because a host never looks for a file past `{sign}`");
        return Err(
            Diagnostic::warning(Code::Address, message).with_hint("use the redirect rules of your host")
        );
    }
    typed_route(typed, what)
}

/// The route of an alias, and a further one that it gets if that is free.
fn alias_routes(typed: &str, page: &Page) -> Result<(String, Option<String>), Diagnostic> {
    let from_root = old_route(typed, "alias");
    if typed.contains(['?', '#']) {
        return Ok((from_root?, None));
    }
    if !typed.starts_with("./") && !typed.starts_with("../") {
        return Ok((from_root?, None));
    }
    let beside = path::join(path::parent(page.route.trim_end_matches('/')), typed);
    if path::climbs_out(&beside) {
        return Ok((from_root?, None));
    }
    // Such an alias has counted from the root, and sites have been published that way.
    Ok((typed_route(&beside, "alias")?, from_root.ok()))
}
