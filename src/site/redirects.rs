//! The setting `redirects`, the pages that redirect, and the way from the root to a home page that lies elsewhere.

use super::address::{is_same, output_path};
use super::aliases::old_route;
use super::model::{Alias, Site, Target};
use super::page::PageId;
use super::routes::Owners;
use super::sources::Sources;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Location, suggest};
use crate::source::path;
use crate::url;

impl Site {
    /// Needs the indexes, because a redirect's target is written like a link.
    pub(super) fn route_redirects(&mut self, sources: &Sources, owners: &mut Owners) {
        let config = sources.config;
        for id in 0..self.pages.len() {
            if self.pages[id].is_redirected && self.pages[id].source.is_some() {
                self.redirect_page(id, config);
            }
        }
        for from in config.settings.redirects.keys() {
            let key = format!("redirects.{from}");
            let made = self.free_route(from, sources, owners).and_then(|route| {
                let typed = final_target(from, config)?;
                self.alias_to(route, typed, config).map_err(|fault| fault.at(config.place(&key)))
            });
            match made {
                Ok(alias) => {
                    match owners.get(&alias.route) {
                        Some(listing) => self.pages[listing].is_redirected = true,
                        None => _ = owners.take_or_vary(&alias.route, from, alias.page),
                    }
                    self.aliases.push(alias);
                }
                Err(fault) => self.diagnostics.push(fault.or_at(config.place_of_key(&key))),
            }
        }
        let current = self.editions.iter().filter(|edition| edition.version == 0);
        let tops = current.map(|edition| (format!("{}/", edition.language_prefix), edition.root));
        for (route, home) in tops.chain([("/".to_owned(), self.editions[0].root)]) {
            if owners.get(&route).is_none() && self.file_at(&format!("{route}index.html")).is_none() {
                self.aliases.push(Alias::new(owners.take_or_vary(&route, "", home), home));
            }
        }
    }

    /// One whose target is faulty stays a page.
    fn redirect_page(&mut self, id: PageId, config: &Config) {
        let page = &self.pages[id];
        let typed = page.text("redirect").unwrap_or_default();
        let folder = page.source.as_ref().map_or("", |source| path::parent(&source.path));
        let to = |target: &str| self.alias_to(page.route.clone(), target, config);
        // A path counts from the page's own folder, as a link's does, or else from the content folder.
        let alias = if typed.starts_with('/') || url::is_absolute(typed) {
            to(typed)
        } else {
            to(&path::join(folder, typed)).or_else(|_| to(typed))
        };
        match alias {
            Ok(alias) if alias.url.is_some() || alias.page != id => return self.aliases.push(alias),
            Ok(_) => {}
            Err(fault) => {
                self.diagnostics.push(fault.at(page.source.as_ref().map(|source| source.head.place(""))))
            }
        }
        self.pages[id].is_redirected = false;
    }

    /// The route of a redirect. It may take the place of a listing that has no file.
    fn free_route(&self, from: &str, sources: &Sources, owners: &Owners) -> Result<String, Diagnostic> {
        let route = old_route(from, "redirect", sources.config)?;
        let page = owners.get(&route).map(|id| &self.pages[id]);
        let page = page.filter(|page| page.source.is_some() || page.is_redirected || page.route != route);
        let file = self.file_at(&format!("/{}", output_path(&route)));
        let other = match (page, file) {
            (None, None) => return Ok(route),
            (Some(page), _) if is_same(&page.route, &route) => {
                page.source.as_ref().map(|it| it.head.place("url"))
            }
            (Some(page), _) => {
                page.get("aliases").and(page.source.as_ref()).map(|it| it.head.place("aliases"))
            }
            (None, Some(index)) => Some(Location::of_file(sources.name_of(&self.files[index].origin))),
        };
        let error = Diagnostic::error(
            Code::UrlConflict,
            format!("`{route}` is a redirect, and the address of something else"),
        );
        Err(error.with_hint("remove the redirect, or move the other").with_trace("this is there", other))
    }

    /// The fault has no place yet.
    fn alias_to(&self, route: String, typed: &str, config: &Config) -> Result<Alias, Diagnostic> {
        let home = self.editions[0].root;
        if url::is_absolute(typed) {
            if !url::is_web(typed) {
                let error = Diagnostic::error(Code::UnsafeUrl, format!("`{typed}` is no web address"));
                return Err(error.with_hint("start it with `https://`"));
            }
            return Ok(Alias { url: Some(typed.to_owned()), ..Alias::new(route, home) });
        }
        let (target, rest) = url::split_path(typed);
        let mut resolved =
            self.resolve(target, &path::join(config.content_folder(), "index.md"), home, config);
        if resolved.target.is_none() {
            resolved = self.resolve(&format!("/{}", target.trim_start_matches('/')), "", home, config);
        }
        // Feeds and their kin have no place yet.
        let may_be_generated =
            path::has_extension(target, &["xml", "json", "txt"]) || target.contains("/page/");
        let is_alias = |route: &String| {
            self.aliases.iter().any(|alias| alias.route.trim_end_matches('/') == route.trim_end_matches('/'))
        };
        let found =
            resolved.route.filter(|route| resolved.target.is_some() || may_be_generated || is_alias(route));
        let Some(found) = found else {
            let known = self.source_paths().chain(self.pages.iter().map(|page| &*page.route));
            let warning = Diagnostic::warning(
                Code::BrokenLink,
                format!("`{typed}` leads nowhere, so this redirect is left out"),
            );
            return Err(warning.suggesting(
                suggest::nearest(target, known),
                "give a path in the content folder, or an address",
            ));
        };
        let page = if let Some(Target::Page(id)) = resolved.target { id } else { home };
        let is_plain = rest.is_empty() && found == self.pages[page].route;
        Ok(Alias { url: (!is_plain).then(|| config.base_url.href(&found) + rest), ..Alias::new(route, page) })
    }
}

/// Follows redirects that lead to redirects, so that a reader takes one step.
fn final_target<'a>(from: &str, config: &'a Config) -> Result<&'a str, Diagnostic> {
    let redirects = &config.settings.redirects;
    let mut target = redirects[from].as_str();
    for _ in 0..crate::limits::CALLS {
        let bare = target.trim_end_matches('/');
        let next =
            [target, bare, &format!("{bare}/")].into_iter().find_map(|spelling| redirects.get(spelling));
        match next {
            Some(next) if target.starts_with('/') => target = next,
            _ => return Ok(target),
        }
    }
    Err(Diagnostic::error(Code::UrlConflict, format!("the redirect from `{from}` leads in a circle"))
        .with_hint("let it end at a page"))
}
