//! Fills one sidebar, from entries of the settings or from the folders.

use serde_json::Value;

use super::model::{Site, Target};
use super::nav::{Look, Nav};
use super::page::{Page, PageId, PageKind};
use crate::config::{Config, Either, NavEntry, NavFields};
use crate::diagnostic::{Code, Diagnostic, Location, suggest};
use crate::source::path;
use crate::source::publication::switch;
use crate::url;

const VARIANTS: [&str; 5] = ["note", "tip", "success", "caution", "danger"];

/// What the sidebars of an edition have found, beside their entries.
#[derive(Default)]
pub(super) struct Findings {
    pub diagnostics: Vec<Diagnostic>,
    /// The titles that entries give to pages.
    pub titles: Vec<(PageId, String)>,
    pub icons: Vec<(String, Option<Location>)>,
}

pub(super) struct Sidebar<'a> {
    pub site: &'a Site,
    pub nav: Nav,
    pub edition: usize,
    /// The folder that paths count from, in its version.
    pub folder: &'a str,
    pub config: &'a Config,
    /// Whether the entries were written for another version, and so may name pages that this one lacks.
    pub is_borrowed: bool,
    pub findings: &'a mut Findings,
}

/// A yes or no under `sidebar` in the front matter.
pub(super) fn flag(page: &Page, key: &str) -> Option<bool> {
    switch(page.get("sidebar")?.get(key)?)
}

impl Sidebar<'_> {
    fn add_page(&mut self, parent: usize, id: PageId, fields: &NavFields) -> usize {
        let page = &self.site.pages[id];
        let title = fields.title.as_deref().unwrap_or(page.label());
        // Previous and next would go round in a circle through a section that redirects to its first page.
        let index = if page.is_redirected && page.kind == PageKind::Section {
            self.nav.add(parent, title, String::new(), None)
        } else {
            self.nav.add(parent, title, self.config.base_url.href(&page.route), Some(id))
        };
        self.dress(index, fields, Some(page));
        index
    }

    /// The settings win over the page's front matter.
    fn dress(&mut self, index: usize, fields: &NavFields, page: Option<&Page>) {
        let own = page.and_then(|page| page.get("sidebar")).unwrap_or(&Value::Null);
        if own.is_null() && fields.badge.is_none() && fields.icon.is_none() && fields.collapsed.is_none() {
            return;
        }
        let text = |value: &Value| {
            value.as_str().map(str::to_owned).or_else(|| value.as_number().map(ToString::to_string))
        };
        let (badge, variant) = match &fields.badge {
            Some(Either::Short(text)) => (Some(text.clone()), None),
            Some(Either::Map(badge)) => (Some(badge.text.clone()), badge.variant.clone()),
            None => {
                (text(&own["badge"]).or_else(|| text(&own["badge"]["text"])), text(&own["badge"]["variant"]))
            }
        };
        if let Some(typed) = &variant
            && let Some(meant) = suggest::slip(typed, VARIANTS)
        {
            let in_page = || Some(page?.source.as_ref()?.head.place("sidebar"));
            let place = if fields.badge.is_some() { self.config.place_of_text(typed) } else { in_page() };
            let warning = Diagnostic::warning(Code::UnknownName, format!("a badge has no variant `{typed}`"));
            self.findings.diagnostics.push(warning.at(place).suggesting(Some(meant), ""));
        }
        let icon = fields.icon.clone().or_else(|| text(&own["icon"]));
        if let Some(name) = &icon {
            let in_page = || Some(page?.source.as_ref()?.head.place("sidebar"));
            let place = if fields.icon.is_some() { self.config.place_of_text(name) } else { in_page() };
            self.findings.icons.push((name.clone(), place));
        }
        let is_collapsed = fields.collapsed.or_else(|| flag(page?, "collapsed"));
        self.nav.set_look(index, Look { badge, variant, icon, is_collapsed });
    }

    /// Adds a section's own page, if it has one, and then beside it what it holds.
    pub fn add_section(&mut self, parent: usize, section: PageId) {
        let page = &self.site.pages[section];
        if page.source.is_some() && !page.is_redirected {
            self.add_page(parent, section, &NavFields::default());
        }
        self.add_contents(parent, section);
    }

    /// Adds what a section holds, with its folders and its pages in one order.
    fn add_contents(&mut self, parent: usize, section: PageId) {
        let pages = &self.site.pages;
        let mut children = [pages[section].pages.as_slice(), &pages[section].sections].concat();
        if !pages[section].sections.is_empty() {
            children.sort_by(|&a, &b| self.site.by_order(a, b));
        }
        children.retain(|&id| !self.is_hidden(id));
        for id in children {
            let entry = self.add_page(parent, id, &NavFields::default());
            if flag(&pages[id], "separate") != Some(true) {
                self.add_contents(entry, id);
            }
        }
    }

    /// A folder without a page of its own is hidden if all in it is.
    fn is_hidden(&self, id: PageId) -> bool {
        let page = &self.site.pages[id];
        let mut children = page.pages.iter().chain(&page.sections).peekable();
        flag(page, "hidden") == Some(true)
            || (page.source.is_none()
                && children.peek().is_some()
                && children.all(|&child| self.is_hidden(child)))
    }

    pub fn add_entries(&mut self, parent: usize, entries: &[NavEntry]) {
        for entry in entries {
            let fields = match entry {
                NavEntry::Short(path) => &NavFields { page: Some(path.clone()), ..NavFields::default() },
                NavEntry::Map(fields) => fields,
            };
            let merged = self.merged(fields);
            let fields = merged.as_ref().unwrap_or(fields);
            if let Some(folder) = fields.page.as_ref().and_then(|path| path.strip_suffix('*')) {
                if let Some(section) = self.find(folder.trim_end_matches('/')) {
                    self.add_section(parent, section);
                }
                continue;
            }
            let found = fields.page.as_ref().and_then(|path| self.find(path));
            let found =
                found.filter(|&id| !self.site.pages[id].is_unlisted || self.site.pages[id].is_redirected);
            if found.is_none()
                && fields.page.is_some()
                && fields.pages.is_empty()
                && self.config.settings.lenient
            {
                continue;
            }
            let added = match (found.or_else(|| self.at_url(fields.url.as_ref()?)), &fields.title) {
                (Some(id), _) => self.add_page(parent, id, fields),
                (None, Some(title)) => {
                    self.findings
                        .diagnostics
                        .extend(fields.url.as_ref().and_then(|typed| self.dead_end(typed)));
                    let href = fields.url.as_deref().map(|href| self.typed_href(href)).unwrap_or_default();
                    let index = self.nav.add(parent, title, href, None);
                    self.dress(index, fields, None);
                    index
                }
                (None, None) => parent,
            };
            self.findings.titles.extend(found.zip(fields.title.clone()));
            // A folder's path stands for all that is in it.
            let names_folder =
                fields.pages.is_empty() && !fields.page.as_deref().is_some_and(path::is_markdown);
            match found {
                Some(section) if names_folder => self.add_contents(added, section),
                _ => self.add_entries(added, &fields.pages),
            }
            // The title of what is held back may give it away.
            let was_for_pages = self.is_borrowed || fields.page.is_some() || !fields.pages.is_empty();
            if was_for_pages && added != parent {
                self.nav.drop_if_empty(added);
            }
        }
    }

    /// A group that holds only a folder of its own name is that folder.
    fn merged(&self, group: &NavFields) -> Option<NavFields> {
        let ([NavEntry::Short(folder)], None, None) = (&group.pages[..], &group.page, &group.url) else {
            return None;
        };
        let edition = &self.site.editions[self.edition];
        let Target::Page(id) =
            self.site.find_source(&path::join(&edition.folder, &path::join(self.folder, folder)))?
        else {
            return None;
        };
        let (page, title) = (&self.site.pages[id], group.title.as_ref()?.to_lowercase());
        let is_namesake =
            [page.label(), path::file_name(&page.key)].iter().any(|name| name.to_lowercase() == title);
        (is_namesake && page.kind == PageKind::Section && !path::is_markdown(folder)).then(|| NavFields {
            page: Some(folder.clone()),
            pages: Vec::new(),
            ..group.clone()
        })
    }

    /// The page at an address, if that names nothing more than a page.
    fn at_url(&self, typed: &str) -> Option<PageId> {
        let is_own = typed.starts_with('/') || path::is_markdown(typed);
        if !is_own || url::is_absolute(typed) || typed.contains(['#', '?']) {
            return None;
        }
        let Target::Page(id) = self.target_of(typed)? else { return None };
        Some(self.site.translated(id, self.edition))
    }

    fn target_of(&self, path: &str) -> Option<Target> {
        let from_root = format!("/{}", path.trim_start_matches('/'));
        self.site.resolve(&from_root, "", self.site.editions[self.edition].root, self.config).target
    }

    /// Another program may serve an address on the same host, so only a near miss is a warning.
    fn dead_end(&self, typed: &str) -> Option<Diagnostic> {
        let path = url::split_path(typed).0;
        let may_be_generated = path::has_extension(path, &["xml", "json", "txt"]);
        if self.is_borrowed || url::is_absolute(typed) || may_be_generated || self.target_of(path).is_some() {
            return None;
        }
        let route = format!("/{}/", path.trim_matches('/'));
        if self.site.aliases.iter().any(|alias| alias.route.trim_matches('/') == path.trim_matches('/')) {
            return None;
        }
        let meant = suggest::slip(&route, self.site.pages.iter().map(|page| &*page.route));
        let message = format!("the sidebar links to `{typed}`, which this site does not have");
        let fault = if meant.is_some() || path::is_markdown(path) {
            Diagnostic::warning(Code::BrokenLink, message)
        } else {
            Diagnostic::advice(Code::BrokenLink, message)
        };
        Some(fault.at(self.config.place_of_text(typed)).suggesting(meant, "name a page's file with `page`"))
    }

    fn typed_href(&self, href: &str) -> String {
        if url::is_absolute(href) {
            return href.to_owned();
        }
        let (edition, href) = (&self.site.editions[self.edition], href.trim_start_matches('/'));
        let has_own =
            self.site.page_at(&format!("{}/{}", edition.version_url, url::split_path(href).0)).is_some();
        format!(
            "{}{}/{href}",
            self.config.base_url.path(),
            url::encode_path(if has_own { &edition.version_url } else { "" })
        )
    }

    fn find(&mut self, typed: &str) -> Option<PageId> {
        let edition = &self.site.editions[self.edition];
        let path = path::join(self.folder, &path::nfc(typed));
        let tops = ["", &edition.code, &self.site.editions[edition.original].code];
        let in_content = tops.map(|top| path::join(&edition.folder, &path::join(top, &path)));
        // A mounted page may be named by its file too.
        // An old version that has the site's sidebar holds only the part that has versions.
        let mounted = match edition.version {
            0 => self.config.in_content(&path),
            _ => path::below(&self.site.editions[0].versioned_folder, &path)
                .map(|below| path::join(&edition.folder, below)),
        };
        if let Some(Target::Page(id)) =
            in_content.iter().chain(&mounted).find_map(|path| self.site.find_source(path))
        {
            return Some(self.site.translated(id, self.edition));
        }
        if !self.is_borrowed {
            let warning = Diagnostic::warning(
                Code::BrokenLink,
                format!("the sidebar names `{typed}`, which is not a page"),
            )
            .at(self.config.place_of_text(typed).or_else(|| self.config.place("nav")));
            let known = self.site.source_paths().filter_map(|path| path::below(&edition.folder, path));
            let nearest = suggest::nearest(&path, known.flat_map(|path| [path, path::parent(path)]));
            self.findings.diagnostics.push(warning.suggesting(nearest, "give a path in the content folder"));
        }
        None
    }
}
