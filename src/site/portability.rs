//! Reports the addresses that a file system cannot hold.

use super::model::Site;
use super::page::{Page, PageKind};
use crate::diagnostic::{Code, Diagnostic, Location};

const LONGEST_NAME: usize = 255;

impl Site {
    pub(super) fn check_portability(&mut self) {
        for page in &self.pages {
            let key = if page.text("url").is_some() { "url" } else { "slug" };
            let fault = fault_in(&page.route, page).map(|fault| fault.at(self.origin_of(page, key)));
            self.diagnostics.extend(fault);
        }
        for alias in &self.aliases {
            let page = &self.pages[alias.page];
            let fault = fault_in(&alias.route, page).map(|fault| fault.at(self.origin_of(page, "aliases")));
            self.diagnostics.extend(fault);
        }
    }

    /// A term's page comes from the first page that has the term.
    fn origin_of(&self, page: &Page, key: &str) -> Option<Location> {
        let author = if page.kind == PageKind::Term { &self.pages[*page.pages.first()?] } else { page };
        Some(page.source.as_ref().or(author.source.as_ref())?.head.place(key))
    }
}

fn fault_in(route: &str, page: &Page) -> Option<Diagnostic> {
    let advice =
        if page.kind == PageKind::Term { "spell the term another way" } else { "choose another address" };
    if let Some(name) = route.split('/').find(|name| name.len() > LONGEST_NAME) {
        let start: String = name.chars().take(20).collect();
        let message =
            format!("`{start}…` has {} bytes, and a file's name can have {LONGEST_NAME}", name.len());
        return Some(Diagnostic::error(Code::Address, message).with_hint(advice));
    }
    let name = route.split('/').find(|name| is_barred_on_windows(name))?;
    // If its source has such a name too, the site has never been on Windows.
    let source = page.source.as_ref().map_or(page.key.as_str(), |source| &source.path);
    if page.kind != PageKind::Term && source.split('/').any(is_barred_on_windows) {
        return None;
    }
    let message = format!("Windows cannot open `{name}`, which is a part of the address `{route}`");
    Some(Diagnostic::warning(Code::Address, message).with_hint(advice))
}

fn is_barred_on_windows(name: &str) -> bool {
    let stem = name.split('.').next().unwrap_or_default();
    let is_device =
        |devices: &[&str], stem: &str| devices.iter().any(|device| stem.eq_ignore_ascii_case(device));
    name.ends_with(['.', ' '])
        || name.contains(['<', '>', ':', '"', '|', '?', '*'])
        || is_device(&["con", "prn", "aux", "nul"], stem)
        || stem.strip_suffix(|c| matches!(c, '1'..='9')).is_some_and(|port| is_device(&["com", "lpt"], port))
}
