//! Checks every internal link, anchor and image against what the build has made.

use std::cell::OnceCell;
use std::sync::Arc;

use foldhash::{HashMap, HashSet};

use super::copies;
use super::nearest::{Effort, Names};
use super::output_paths::OutputPaths;
use super::page_output::PageOutput;
use crate::diagnostic::{Code, Diagnostic};
use crate::render::SiteState;
use crate::site::{PageId, Target};
use crate::source::{Entry, path};
use crate::transform::Link;
use crate::tree::html;

pub(super) fn run(
    state: &SiteState,
    pages: &[Arc<PageOutput>],
    paths: &OutputPaths,
    diagnostics: &mut Vec<Diagnostic>,
) {
    if !state.config().settings.links.check {
        return;
    }
    let mut checker = Checker { pages, ..Checker::new(state, paths) };
    for (id, output) in pages.iter().enumerate() {
        let links =
            state.body(id).into_iter().flat_map(|body| &body.effects.links).chain(&output.effects.links);
        // A fallback's links lead to translations, whose anchors its author could not know.
        let is_fallback = state.site().pages[id].fallback_of.is_some();
        let faults = links.filter_map(|link| checker.check(link));
        diagnostics.extend(faults.filter(|fault| !is_fallback || fault.code() != Code::BrokenAnchor));
    }
}

/// Reports the wikilinks that have no target, which is all that can be known of one document alone.
pub(super) fn wikilinks_only(state: &SiteState, links: &[Link]) -> Vec<Diagnostic> {
    let paths = OutputPaths::default();
    let mut checker = Checker::new(state, &paths);
    links.iter().filter(|link| link.is_wikilink).filter_map(|link| checker.check(link)).collect()
}

struct Checker<'a> {
    state: &'a SiteState,
    pages: &'a [Arc<PageOutput>],
    paths: &'a OutputPaths,
    ids: HashMap<PageId, HashSet<&'a str>>,
    /// The content's files by their names without extension, and the routes by their last parts.
    files: OnceCell<Names<'a>>,
    routes: OnceCell<Names<'a>>,
    /// The drafts' files, by [`page_key`].
    drafts: OnceCell<HashMap<String, &'a str>>,
    effort: Effort,
}

/// What the spellings of a page's path have in common.
fn page_key(path: &str) -> String {
    let is_file = path::is_markdown(path) || path::has_extension(path, &["html"]);
    let stem = if is_file { path::split_extension(path).0 } else { path }.to_lowercase();
    if matches!(path::file_name(&stem), "index" | "_index" | "readme") {
        path::parent(&stem).into()
    } else {
        stem
    }
}

fn last_part(route: &str) -> &str {
    path::stem(route.trim_end_matches('/'))
}

impl<'a> Checker<'a> {
    fn new(state: &'a SiteState, paths: &'a OutputPaths) -> Self {
        Self {
            state,
            pages: &[],
            paths,
            ids: HashMap::default(),
            files: OnceCell::new(),
            routes: OnceCell::new(),
            drafts: OnceCell::new(),
            effort: Effort::default(),
        }
    }

    fn check(&mut self, link: &Link) -> Option<Diagnostic> {
        let typed = &link.typed;
        let warning = |message| Diagnostic::warning(Code::BrokenLink, message).at(link.at.clone());
        let Some(route) = &link.route else {
            // Another tool's pages may be published beside other sites, and link to those.
            if self.state.config().settings.lenient
                && !link.is_wikilink
                && (typed.ends_with(".html") || typed.ends_with('/'))
            {
                return None;
            }
            return Some(if link.is_wikilink {
                let is_named =
                    |draft: &&Entry| path::stem(&draft.path).eq_ignore_ascii_case(path::file_name(typed));
                if let Some(draft) = self.state.drafts().find(is_named) {
                    let hint = format!("`{}` is a draft", draft.file.name);
                    return Some(warning(format!("no page or file is named `{typed}`")).with_hint(hint));
                }
                let nearest = self.nearest_file(typed).map(path::stem);
                warning(format!("no page or file is named `{typed}`"))
                    .suggesting(nearest, "create it, or write `\\[[` for plain brackets")
            } else {
                warning(format!("`{typed}` leads outside the site's content"))
                    .with_hint("move the file into the content, or link to its address on the web")
            });
        };
        match self.state.site().at_route(route) {
            Some(Target::Page(id)) if self.state.site().pages[id].is_redirected => None,
            Some(Target::Page(id)) => self.check_anchor(link, id),
            _ if self.paths.has(route) || self.paths.has(&format!("{route}/")) => None,
            Some(Target::File(index)) if copies::is_withheld(self.state, index) => Some(
                warning(format!("`{typed}` is withheld, because it can run script"))
                    .with_hint("if you trust it, move it to `static/`, or allow its path in `overrides`"),
            ),
            _ if let Some(draft) = self.draft_at(route) => {
                Some(warning(format!("`{typed}` leads nowhere")).with_hint(format!("`{draft}` is a draft")))
            }
            _ if typed.starts_with("www.") => {
                Some(warning(format!("`{typed}` is read as a file")).with_hint("put `https://` before it"))
            }
            _ => Some(warning(format!("`{typed}` leads nowhere")).suggesting(
                self.nearest_link(link, route),
                "check the path; drafts, and names that start with `.` or `_`, are not published",
            )),
        }
    }

    /// The file of the draft that a link with this guessed route was meant for.
    fn draft_at(&self, route: &str) -> Option<&'a str> {
        let drafts = self.drafts.get_or_init(|| {
            self.state.drafts().map(|draft| (page_key(&draft.path), draft.file.name.as_str())).collect()
        });
        drafts.get(&page_key(route.trim_matches('/'))).copied()
    }

    fn check_anchor(&mut self, link: &Link, id: PageId) -> Option<Diagnostic> {
        // A browser knows these without an element, and a page that failed has no ids to look in.
        let fragment = link
            .fragment
            .split(":~:")
            .next()
            .filter(|fragment| !fragment.is_empty() && !fragment.eq_ignore_ascii_case("top"))?;
        let page = self.pages.get(id).filter(|page| !page.effects.has_errors())?;
        let ids = self.ids.entry(id).or_insert_with(|| page.ids.lines().collect());
        if ids.contains(fragment) || ids.contains(html::escaped(fragment).as_str()) {
            return None;
        }
        let nearest = self
            .effort
            .remains()
            .then(|| Names::new(page.ids.lines().map(|id| (id, id))).nearest(fragment, &mut self.effort));
        let nearest = nearest.unwrap_or_default().first().map(|id| format!("#{id}"));
        let page = if link.typed.is_empty() { "this page".into() } else { format!("`{}`", link.typed) };
        let warning = Diagnostic::warning(Code::BrokenAnchor, format!("{page} has no anchor `#{fragment}`"))
            .at(link.at.clone());
        Some(
            warning
                .suggesting(nearest, "a heading's anchor is its text in lower case, with `-` for each space"),
        )
    }

    /// The content's file that is most like `wanted`.
    fn nearest_file(&mut self, wanted: &str) -> Option<&'a str> {
        let content = &self.state.inputs.content.entries;
        let names = self
            .files
            .get_or_init(|| Names::new(content.iter().map(|entry| (path::stem(&entry.path), &*entry.path))));
        let is_page = |path: &str| path::is_markdown(path) || path::has_extension(path, &["", "html"]);
        let candidates = names
            .nearest(last_part(wanted), &mut self.effort)
            .into_iter()
            .filter(|path| is_page(path) == is_page(wanted));
        most_alike(candidates, wanted).filter(|&found| found != wanted)
    }

    /// A link to suggest, in the style of the broken one: a route for a route, and a relative path for a path.
    fn nearest_link(&mut self, link: &Link, route: &str) -> Option<String> {
        let site = self.state.site();
        if link.typed.starts_with('/') {
            let routes =
                site.pages.iter().map(|page| &page.route).chain(site.files.iter().map(|file| &file.route));
            let names = self
                .routes
                .get_or_init(|| Names::new(routes.map(|route| (last_part(route), route.as_str()))));
            return most_alike(names.nearest(last_part(route), &mut self.effort).into_iter(), route)
                .filter(|nearest| *nearest != route)
                .map(str::to_owned);
        }
        let content = &self.state.inputs.content;
        let found = &content.entries[content.index_of(self.nearest_file(route.trim_matches('/'))?)?];
        Some(path::relative(path::parent(link.at.file()), &found.file.name))
    }
}

/// The path that shares the most folders with `wanted`, and of those the shortest.
fn most_alike<'a>(paths: impl Iterator<Item = &'a str>, wanted: &str) -> Option<&'a str> {
    let shared =
        |path: &str| path.split('/').filter(|part| wanted.split('/').any(|other| other == *part)).count();
    paths.take(64).min_by_key(|path| (std::cmp::Reverse(shared(path)), path.len(), *path))
}
