//! The setting `redirects`, and the one from the root to a current version that lies elsewhere.

use super::model::{Alias, Site, Target};
use super::routes::{self, Owners};
use super::sources::Sources;
use crate::config::Config;
use crate::diagnostic::{Code, Diagnostic, Location, suggest};
use crate::source::path;
use crate::url;

impl Site {
    /// Needs the indexes, because a redirect's target is written like a link.
    pub(super) fn route_redirects(&mut self, sources: &Sources, owners: &mut Owners) {
        let config = sources.config;
        for from in config.settings.redirects.keys() {
            let place = config.place_of_key(&format!("redirects.{from}"));
            match self.redirect(from, sources, owners) {
                Ok(alias) => {
                    owners.take_or_vary(&alias.route, from, alias.page);
                    self.aliases.push(alias);
                }
                Err(fault) => self.diagnostics.push(fault.or_at(place)),
            }
        }
        for edition in self.editions.iter().filter(|edition| edition.version == 0) {
            let route = format!("{}/", edition.language_prefix);
            if owners.get(&route).is_none() && self.file_at(&format!("{route}index.html")).is_none() {
                self.aliases.push(Alias::new(route, edition.root));
            }
        }
    }

    fn redirect(&self, from: &str, sources: &Sources, owners: &Owners) -> Result<Alias, Diagnostic> {
        let (config, home) = (sources.config, self.editions[0].root);
        let route = routes::old_route(from, "redirect")?;
        let page = owners.get(&route).map(|id| &self.pages[id]);
        let file = self
            .file_at(&format!("/{}", routes::output_path(&route)))
            .map(|index| sources.name_of(&self.files[index].origin));
        if page.is_some() || file.is_some() {
            let other = match page
                .filter(|page| routes::is_same(&page.route, &route) || page.get("aliases").is_some())
            {
                Some(page) => page
                    .source
                    .as_ref()
                    .map(|source| source.head.place(if page.route == route { "url" } else { "aliases" })),
                None => file.map(Location::of_file),
            };
            let error = Diagnostic::error(
                Code::UrlConflict,
                format!("`{route}` is a redirect, and the address of something else"),
            );
            return Err(error
                .with_hint("remove the redirect, or move the other")
                .with_trace("this is there", other));
        }
        let typed = final_target(from, config)?;
        let fault = |severity: fn(Code, String) -> Diagnostic, code, message| {
            severity(code, message).at(config.place(&format!("redirects.{from}")))
        };
        if url::is_absolute(typed) {
            if !matches!(url::scheme(typed).as_deref(), Some("http" | "https")) {
                let error = fault(Diagnostic::error, Code::UnsafeUrl, format!("`{typed}` is no web address"));
                return Err(error.with_hint("start it with `https://`"));
            }
            return Ok(Alias { url: Some(typed.to_owned()), ..Alias::new(route, home) });
        }
        let (target, rest) = url::split_path(typed);
        let resolved = self.resolve(target, &path::join(config.content_folder(), "index.md"), home, config);
        // Feeds and their kin have no place yet.
        let may_be_generated =
            path::has_extension(target, &["xml", "json", "txt"]) || target.contains("/page/");
        let Some(found) = resolved.route.filter(|_| resolved.target.is_some() || may_be_generated) else {
            let nearest = suggest::nearest(
                target,
                self.source_paths().chain(self.pages.iter().map(|page| &*page.route)),
            );
            let warning = fault(
                Diagnostic::warning,
                Code::BrokenLink,
                format!("`{typed}` leads nowhere, so this redirect is left out"),
            );
            return Err(warning.suggesting(nearest, "give a path in the content folder, or an address"));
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
        match next.filter(|_| target.starts_with('/')) {
            Some(next) => target = next,
            None => return Ok(target),
        }
    }
    Err(Diagnostic::error(Code::UrlConflict, format!("the redirect from `{from}` leads in a circle"))
        .with_hint("let it end at a page"))
}
