//! The old addresses that pages give in their front matter.

use super::address::{given_route, identity};
use super::model::{Alias, Site};
use super::page::Page;
use super::routes::{Owners, place, within};
use crate::config::{AliasRule, Config};
use crate::diagnostic::{Code, Diagnostic};
use crate::source::path;

impl Site {
    pub(super) fn route_aliases(&mut self, owners: &mut Owners, config: &Config) {
        if config.settings.urls.aliases == AliasRule::Names {
            return;
        }
        let (mut spare, mut replaced) = (Vec::new(), Vec::new());
        let pages = self.pages.iter().enumerate().filter(|(_, page)| page.fallback_of.is_none());
        for (id, page, typed) in
            pages.flat_map(|(id, page)| page.texts("aliases").map(move |typed| (id, page, typed)))
        {
            let wanted = alias_routes(typed, page, &self.editions[page.edition].language_prefix, config).map(
                |(route, further)| {
                    let edition = &self.editions[page.edition];
                    let route = if edition.version == 0 { route } else { within(edition, page, &route) };
                    spare.extend(further.filter(|_| edition.version == 0).map(|route| Alias::new(route, id)));
                    (owners.get(&route), route)
                },
            );
            let fault = match wanted {
                Ok((None, route)) => {
                    owners.take_or_vary(&route, "", id);
                    self.aliases.push(Alias::new(route, id));
                    continue;
                }
                Ok((Some(owner), _)) if owner == id => continue,
                // Other tools make no listing of a folder, and leave its address free.
                Ok((Some(owner), route))
                    if config.settings.lenient
                        && self.pages[owner].source.is_none()
                        && self.pages[owner].route == route
                        && !replaced.contains(&owner) =>
                {
                    replaced.push(owner);
                    self.aliases.push(Alias::new(route, id));
                    continue;
                }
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
        for listing in replaced {
            self.pages[listing].is_redirected = true;
        }
        for alias in spare {
            if owners.get(&alias.route).is_none() {
                owners.take_or_vary(&alias.route, "", alias.page);
                self.aliases.push(alias);
            }
        }
    }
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
