//! Reads that follow a path or a name, for the passes and for templates.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::core::SiteView;
use super::model::PageList;
use super::support::DataNode;
use crate::config::{HtmlMode, Markdown};
use crate::markdown::Notation;
use crate::render::plain::to_json;
use crate::render::state::SiteState;
use crate::site::date::Date;
use crate::site::{PageId, Resolved, Target};
use crate::source::path;
use crate::track::Key;
use crate::transform::{self, Context, Destination, Findings, Included, Named, Surroundings};
use crate::tree::{Tree, TreeFile};
use crate::url;

/// What a template's path leads to.
pub(in crate::render) struct Found<'a> {
    pub route: &'a str,
    /// Absent for a file.
    pub page: Option<PageId>,
}

impl SiteView {
    /// Follows a path that stands in `file`. With no file, the path must count from the site's root.
    pub fn find(&self, path: &str, file: &str) -> Option<Found<'_>> {
        self.note(Key::Link { path, file });
        if !file.is_empty() {
            self.see_own();
        }
        let route = self.site().route(resolve(&self.state, self.id, path, file).target?);
        Some(Found { route, page: self.site().page_at(route) })
    }

    /// What the passes may read, for a text with these settings.
    pub fn context(&self, settings: &Markdown) -> Context<'_> {
        let setup = self.setup();
        let word = |key, default| setup.string(self.language().tag(), key).unwrap_or(default);
        Context {
            config: &setup.config,
            mapping: &self.names().mapping,
            extensions: &setup.extensions,
            plugins: &setup.plugins,
            site: self,
            expressions: self
                .own()
                .get("expressions")
                .and_then(Value::as_bool)
                .unwrap_or(settings.expressions),
            footnote_words: (word("footnotes", "Footnotes"), word("footnote_back", "Back to content")),
        }
    }

    /// The page's tree after every pass that needs no template. A generated page has none.
    pub fn own_tree(&self, findings: &mut Findings) -> Option<Tree> {
        let source = self.own_text()?.source.clone();
        let settings = self.config().markdown_for(&source.name);
        let (context, notation) = (self.context(&settings), Notation::of_file(&source.name, &settings));
        let source = transform::expand(&source, self.own().body_start(), &settings, &context, findings);
        let html = self.html_mode(&settings);
        let markdown =
            if html == settings.html { settings } else { Arc::new(Markdown { html, ..(*settings).clone() }) };
        let file = TreeFile { source, markdown };
        let mut tree = transform::parse(file, self.own().body_start(), notation, &context, findings);
        transform::run(&mut tree, &context, findings, true);
        Some(tree)
    }

    /// Once a job has looked at other pages, a text may be a guest's, however trusted this page is.
    pub fn html_mode(&self, settings: &Markdown) -> HtmlMode {
        let overrides = &self.config().settings.overrides;
        let may_be_foreign =
            self.has_seen_others() && overrides.iter().any(|entry| entry.markdown.contains_key("html"));
        if settings.html.is_trusted() && may_be_foreign { HtmlMode::Sanitize } else { settings.html }
    }

    fn facts(&self, id: PageId) -> Value {
        let page = self.page(id);
        let mut facts = Value::Object(page.meta().cloned().unwrap_or_default());
        facts["title"] = page.title.into();
        facts["url"] = url::encode_path(page.route).into();
        facts["date"] = page.date.map(Date::rfc3339).into();
        facts["path"] = page.file().into();
        facts
    }
}

impl Surroundings for SiteView {
    fn own_page(&self) -> Named {
        named(&self.state, Target::Page(self.own_id()))
    }

    fn own_front_matter(&self) -> Option<&Map<String, Value>> {
        self.own().meta()
    }

    fn destination(&self, path: &str, file: &str) -> Destination {
        if !path.is_empty() {
            self.note(Key::Link { path, file });
        }
        destination(&self.state, resolve(&self.state, self.own_id(), path, file))
    }

    fn named(&self, name: &str, file: &str) -> Option<Named> {
        self.note(Key::Wikilink { name, file });
        find_name(&self.state, self.own_id(), name, file)
    }

    fn included(&self, path: &str) -> Included {
        self.note(Key::Included(path));
        self.state.included(path)
    }

    fn own_facts(&self) -> Value {
        self.facts(self.own_id())
    }

    fn all_facts(&self) -> Vec<Value> {
        self.list(PageList::All).iter().map(|&id| self.facts(id)).collect()
    }

    fn data_at(&self, path: &str) -> Value {
        match self.data(path) {
            Some(DataNode::File(value)) => to_json(value),
            Some(DataNode::Folder(names)) => {
                names.iter().map(|name| (name, self.data_at(&path::join(path, name)))).collect()
            }
            None => Value::Null,
        }
    }

    fn is_reserved_id(&self, id: &str) -> bool {
        self.note(Key::ReservedId(id));
        self.state.inputs.templates.catalog.reserved_ids.contains(id)
    }

    fn today(&self) -> jiff::Timestamp {
        self.note(Key::Today);
        self.state.inputs.today
    }

    fn never_reuse(&self) {
        self.note(Key::Unknowable);
    }
}

pub(super) fn resolve(state: &SiteState, on: PageId, path: &str, file: &str) -> Resolved {
    if path.is_empty() {
        return Resolved {
            route: Some(state.site().pages[on].route.clone()),
            target: Some(Target::Page(on)),
        };
    }
    state.site().resolve(path, file, on, state.config())
}

pub(super) fn destination(state: &SiteState, Resolved { route, target }: Resolved) -> Destination {
    let config = state.config();
    let id_prefix = match (target, target.and_then(|target| page_path(state, target))) {
        (Some(Target::Page(_)), Some(source)) if !config.settings.overrides.is_empty() => {
            config.markdown_for(source).id_prefix.clone()
        }
        (Some(Target::Page(_)), _) => config.settings.markdown.id_prefix.clone(),
        _ => String::new(),
    };
    Destination { route, id_prefix }
}

pub(super) fn find_name(state: &SiteState, on: PageId, name: &str, file: &str) -> Option<Named> {
    Some(named(state, state.site().find_name(name, file, on, state.config())?))
}

fn named(state: &SiteState, target: Target) -> Named {
    Named { route: state.site().route(target).to_owned(), page_path: page_path(state, target).map(Arc::from) }
}

/// A page's file in the site.
fn page_path(state: &SiteState, target: Target) -> Option<&str> {
    let Target::Page(id) = target else { return None };
    Some(&state.text(id)?.source.name)
}
