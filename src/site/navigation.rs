//! Makes each edition's sidebars, and gives each page one.
//!
//! The first is that of the whole edition: from the setting `nav`, from `SUMMARY.md`, or else from the folders. The others
//! are those of its parts, which `nav` names by address, or which a section asks for in its front matter.

use super::model::Site;
use super::nav::Nav;
use super::page::{Page, PageId, PageKind};
use super::sidebar::{Findings, Sidebar, flag};
use super::sources::{SUMMARY_FILE, Sources};
use super::summary_file;
use crate::config::{Either, NavEntry};
use crate::diagnostic::{Code, Diagnostic, suggest};
use crate::source::path;
use crate::url;

struct Part {
    /// What its routes start with, without the last slash. One that has only a name is for the pages that it lists.
    start: Option<String>,
    /// As the settings name it.
    typed: Option<String>,
    /// Without entries it shows this section's contents.
    section: Option<PageId>,
    entries: Vec<NavEntry>,
}

impl Part {
    fn holds(&self, route: &str) -> bool {
        self.start
            .as_ref()
            .and_then(|start| route.strip_prefix(start))
            .is_some_and(|rest| rest.starts_with('/') || rest == ".html")
    }
}

impl Site {
    pub(super) fn build_navigation(&mut self, sources: &Sources) {
        let mut by_edition = vec![Vec::new(); self.editions.len()];
        self.pages.iter().enumerate().for_each(|(id, page)| by_edition[page.edition].push(id));
        for (edition, pages) in by_edition.iter().enumerate() {
            let (own, config) = (&self.editions[edition], sources.config);
            let summary_in = |folder| {
                Some((
                    folder,
                    sources.content.text(&path::join(&own.folder, &path::join(folder, SUMMARY_FILE)))?,
                ))
            };
            let summary = if own.nav_setting.is_empty() {
                summary_in(&own.code).or_else(|| summary_in(""))
            } else {
                None
            };
            let parts = self.parts(edition, pages, summary.map(|(_, text)| summary_file::entries(text)));
            let is_borrowed =
                own.version > 0 && summary.is_none() && config.settings.versions[own.version].nav.is_none();
            let (mut findings, mut sidebars) = (Findings::default(), Vec::new());
            for part in &parts {
                let nav = Nav::new(config.base_url.href(&self.pages[part.section.unwrap_or(own.root)].route));
                let folder = summary.map_or("", |(folder, _)| folder);
                let mut sidebar = Sidebar {
                    site: self,
                    nav,
                    edition,
                    folder,
                    config,
                    is_borrowed,
                    findings: &mut findings,
                };
                sidebar.add_entries(0, &part.entries);
                if part.entries.is_empty()
                    && let Some(section) = part.section
                {
                    sidebar.add_section(0, section);
                }
                sidebars.push(sidebar.nav);
            }
            // The summary is a page too, and the link check reports its broken links at their lines.
            if summary.is_some() {
                findings.diagnostics.clear();
            }
            if edition == 0 {
                findings
                    .diagnostics
                    .extend(parts.iter().filter_map(|part| self.refuse_empty(part, pages, sources)));
            }
            self.take(findings);
            self.choose_sidebars(pages, &parts, &sidebars);
            self.link_neighbours(edition, pages, &parts, &sidebars);
            self.editions[edition].sidebars = sidebars;
        }
    }

    fn parts(&self, edition: usize, pages: &[PageId], summary: Option<Vec<NavEntry>>) -> Vec<Part> {
        let own = &self.editions[edition];
        let mut parts = vec![Part {
            start: Some(own.prefix.clone()),
            typed: None,
            section: Some(own.root),
            entries: summary.unwrap_or_default(),
        }];
        match &own.nav_setting {
            Either::Short(entries) => parts[0].entries.extend_from_slice(entries),
            Either::Map(named) => {
                for (typed, entries) in named {
                    if !typed.contains('/') {
                        parts.push(Part {
                            start: None,
                            typed: None,
                            section: None,
                            entries: entries.clone(),
                        });
                        continue;
                    }
                    let whole = path::join("", &url::decode(typed));
                    let part = if own.version > 0 { self.editions[0].versioned_folder.as_str() } else { "" };
                    let below =
                        path::below(own.prefix.trim_start_matches('/'), &whole).or(path::below(part, &whole));
                    let below = below.unwrap_or(&whole);
                    if below.is_empty() {
                        parts[0].entries.clone_from(entries);
                        continue;
                    }
                    let start = format!("{}/{below}", own.prefix);
                    let section = self.page_at(&format!("{start}/"));
                    parts.push(Part {
                        start: Some(start),
                        typed: Some(typed.clone()),
                        section,
                        entries: entries.clone(),
                    });
                }
            }
        }
        for &id in
            pages.iter().filter(|&&id| id != own.root && flag(&self.pages[id], "separate") == Some(true))
        {
            let start = Some(self.pages[id].route.trim_end_matches(".html").trim_end_matches('/').to_owned());
            if parts.iter().all(|part| part.start != start) {
                parts.push(Part { start, typed: None, section: Some(id), entries: Vec::new() });
            }
        }
        parts
    }

    fn refuse_empty(&self, part: &Part, pages: &[PageId], sources: &Sources) -> Option<Diagnostic> {
        let typed = part.typed.as_ref()?;
        if pages.iter().any(|&id| part.holds(&self.pages[id].route)) {
            return None;
        }
        let sections = pages.iter().map(|&id| &self.pages[id]).filter(|page| page.kind == PageKind::Section);
        let warning = Diagnostic::warning(Code::Settings, format!("no page's address starts with `{typed}`"));
        let warning = warning.at(sources.config.place_of_key(&format!("nav.{typed}")));
        Some(warning.suggesting(
            suggest::nearest(typed, sections.map(|page| &*page.route)),
            "name a part of the site like `/guide/`",
        ))
    }

    fn take(&mut self, Findings { diagnostics, titles, icons }: Findings) {
        self.diagnostics.extend(diagnostics);
        self.icons.extend(icons);
        for (id, title) in titles {
            let page = &mut self.pages[id];
            if page.text("title").is_none() && !page.has_title_in_content() {
                page.title = title;
            }
        }
    }

    /// That of the innermost part around the page, or else that of a part which lists it, or else the first.
    fn choose_sidebars(&mut self, pages: &[PageId], parts: &[Part], sidebars: &[Nav]) {
        if parts.len() == 1 {
            return;
        }
        for &id in pages {
            let around = (1..parts.len()).filter(|&index| parts[index].holds(&self.pages[id].route));
            let is_in_first = sidebars[0].has(id) && !parts[0].entries.is_empty();
            let listing = || (1..parts.len()).find(|&index| !is_in_first && sidebars[index].has(id));
            self.pages[id].sidebar = around
                .max_by_key(|&index| parts[index].start.as_ref().map(String::len))
                .or_else(listing)
                .unwrap_or(0);
        }
    }

    /// Sets `previous` and `next`: by the page's sidebar if the site gives that, else within its section.
    fn link_neighbours(&mut self, edition: usize, pages: &[PageId], parts: &[Part], sidebars: &[Nav]) {
        let is_given = |index: usize| !parts[index].entries.is_empty();
        let given = (0..parts.len())
            .filter(|&index| is_given(index))
            .map(|index| (Some(index), sidebars[index].pages().collect()));
        let sections = pages.iter().map(|&id| &self.pages[id]).filter(|page| page.kind == PageKind::Section);
        let runs: Vec<(Option<usize>, Vec<PageId>)> =
            given.chain(sections.map(|section| (None, section.pages.clone()))).collect();
        for (sidebar, run) in runs {
            // A sidebar may list a page of another language, which has neighbours of its own.
            let follows = |page: &Page| {
                page.edition == edition && is_given(page.sidebar).then_some(page.sidebar) == sidebar
            };
            for pair in run.windows(2) {
                if follows(&self.pages[pair[0]]) {
                    self.pages[pair[0]].next = Some(pair[1]);
                }
                if follows(&self.pages[pair[1]]) {
                    self.pages[pair[1]].previous = Some(pair[0]);
                }
            }
        }
    }
}
