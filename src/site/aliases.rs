//! The old addresses that pages give in their front matter.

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
        let mut spare = Vec::new();
        for id in 0..self.pages.len() {
            if self.pages[id].fallback_of.is_some() {
                continue;
            }
            for typed in self.pages[id].texts("aliases").map(str::to_owned).collect::<Vec<_>>() {
                if let Err(fault) = self.route_alias(id, &typed, owners, &mut spare, config) {
                    self.diagnostics.push(fault.at(place(&self.pages[id], "aliases")));
                }
            }
        }
        for alias in spare {
            if owners.get(&alias.route).is_none() {
                owners.take_or_vary(&alias.route, "", alias.page);
                self.aliases.push(alias);
            }
        }
    }

    /// Adds to `spare` the routes that the page gets only if nothing else asks for them.
    fn route_alias(
        &mut self,
        id: PageId,
        typed: &str,
        owners: &mut Owners,
        spare: &mut Vec<Alias>,
        config: &Config,
    ) -> Result<(), Diagnostic> {
        let (page, edition) = (&self.pages[id], self.edition(id));
        let (mut route, further) = alias_routes(typed, page, &edition.language_prefix, config)?;
        if edition.version == 0 {
            spare.extend(further.map(|route| Alias::new(route, id)));
        } else {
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

/// The route of an alias, and a further one that it gets if that is free.
fn alias_routes(
    typed: &str,
    page: &Page,
    language: &str,
    config: &Config,
) -> Result<(String, Option<String>), Diagnostic> {
    let from_root = old_route(typed, "alias", config);
    let follows_page = config.settings.urls.aliases == AliasRule::Page;
    let is_relative =
        typed.starts_with("./") || typed.starts_with("../") || (follows_page && !typed.starts_with('/'));
    let beside = path::join(path::parent(page.route.trim_end_matches('/')), typed);
    let wanted = if typed.contains(['?', '#']) || (is_relative && path::climbs_out(&beside)) {
        return Ok((from_root?, None));
    } else if is_relative {
        beside
    } else if follows_page && !typed.starts_with(&format!("{language}/")) {
        format!("{language}{typed}")
    } else {
        return Ok((from_root?, None));
    };
    // Such an alias has counted from the root, and sites have been published that way.
    Ok((given_route(&wanted, "alias", config)?, from_root.ok()))
}
