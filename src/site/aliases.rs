//! The old addresses that pages give in their front matter.

use foldhash::{HashMap, HashSet};

use super::address::{given_route, identity};
use super::model::{Alias, Site};
use super::page::{Page, PageId};
use super::routes::{Owners, place, within};
use crate::config::{AliasRule, Config};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::path;

impl Site {
    pub(super) fn route_aliases(&mut self, owners: &mut Owners, config: &Config) {
        if config.settings.urls.aliases == AliasRule::Names {
            return;
        }
        let shared = self.shared_aliases();
        for id in 0..self.pages.len() {
            if self.pages[id].fallback_of.is_some() {
                continue;
            }
            for typed in self.pages[id].texts("aliases").map(str::to_owned).collect::<Vec<_>>() {
                let is_shared = shared.contains(&(self.pages[id].key.clone(), typed.clone()));
                if let Err(fault) = self.route_alias(id, &typed, is_shared, owners, config) {
                    self.diagnostics.push(fault.at(place(&self.pages[id], "aliases")));
                }
            }
        }
    }

    /// The aliases that a page has in several languages, each with that page's key.
    fn shared_aliases(&self) -> HashSet<(String, String)> {
        let (mut languages, mut shared) = (HashMap::default(), HashSet::default());
        for (id, page) in self.pages.iter().enumerate().filter(|(_, page)| page.fallback_of.is_none()) {
            let language = &self.edition(id).language;
            for typed in page.texts("aliases") {
                if *languages.entry((&page.key, typed)).or_insert(language) != language {
                    shared.insert((page.key.clone(), typed.to_owned()));
                }
            }
        }
        shared
    }

    fn route_alias(
        &mut self,
        id: PageId,
        typed: &str,
        is_shared: bool,
        owners: &mut Owners,
        config: &Config,
    ) -> Result<(), Diagnostic> {
        let (page, edition) = (&self.pages[id], self.edition(id));
        let mut route = alias_route(typed, is_shared, page, &edition.language_prefix, config)?;
        if edition.version > 0 {
            route = within(edition, page, &route);
        }
        match owners.get(&route) {
            Some(owner) if owner == id => return Ok(()),
            Some(owner) => {
                let other = &mut self.pages[owner];
                // Other tools make no listing of a folder, and leave its address free.
                let is_listing = other.source.is_none() && other.route == route && !other.is_redirected;
                if !config.settings.lenient || !is_listing {
                    return Err(conflict(&route, other));
                }
                other.is_redirected = true;
            }
            None => drop(owners.take_or_vary(&route, "", id)),
        }
        self.aliases.push(Alias::new(route, id));
        Ok(())
    }
}

fn conflict(route: &str, other: &Page) -> Diagnostic {
    let is_alias = identity(&other.route) != identity(route);
    let fault = if is_alias || other.text("url").is_some() {
        Diagnostic::error(Code::UrlConflict, format!("two pages ask for the URL `{route}`"))
    } else {
        Diagnostic::warning(
            Code::UrlConflict,
            format!("the alias `{route}` is left out, because a page is there"),
        )
    };
    let other = place(other, if is_alias { "aliases" } else { "url" });
    fault.with_hint("remove this alias").with_trace("the other page", other)
}

/// The route of an alias or of a redirect, which `what` names.
pub(super) fn old_route(typed: &str, what: &str, config: &Config) -> Result<String, Diagnostic> {
    if let Some(sign) = typed.chars().find(|sign| matches!(sign, '?' | '#')) {
        let message =
            format!("the {what} `{typed}` is left out, because a host never looks for a file past `{sign}`");
        return Err(
            Diagnostic::warning(Code::Address, message).with_hint("use the redirect rules of your host")
        );
    }
    if what == "redirect" && typed.contains('*') {
        let message =
            format!("the redirect `{typed}` is left out, because a file cannot stand for many addresses");
        return Err(Diagnostic::warning(Code::Address, message)
            .with_hint("list each, or use the redirect rules of your host"));
    }
    given_route(typed, what, config)
}

/// `language` is what the addresses in the page's language start with.
fn alias_route(
    typed: &str,
    is_shared: bool,
    page: &Page,
    language: &str,
    config: &Config,
) -> Result<String, Diagnostic> {
    let (follows_page, is_bare) = (config.settings.urls.aliases == AliasRule::Page, !typed.starts_with('/'));
    let is_relative = typed.starts_with("./") || typed.starts_with("../") || (follows_page && is_bare);
    let in_root = format!("/{}", typed.trim_start_matches('/'));
    let wanted = if is_relative {
        path::join(path::parent(page.route.trim_end_matches('/')), typed)
    } else if (follows_page || (is_shared && is_bare)) && !in_root.starts_with(&format!("{language}/")) {
        format!("{language}{in_root}")
    } else {
        typed.to_owned()
    };
    // A message shows the alias as it was typed.
    let is_faulty = typed.contains(['?', '#']) || path::climbs_out(&wanted);
    old_route(if is_faulty { typed } else { &wanted }, "alias", config)
}
