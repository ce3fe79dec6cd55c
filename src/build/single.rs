//! Renders one document's body: on its own, or as a page of a site.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use super::inputs;
use super::{CACHED_BYTES, Request, jobs, link_check, settle};
use crate::cache::Cache;
use crate::config::Config;
use crate::diagnostic::{Diagnostic, SourceText};
use crate::limits;
use crate::markdown::Notation;
use crate::render::{Engine, Record, World};
use crate::site::{Head, PageId, Site, Sources};
use crate::source::{File, ReadError, Root, Snapshot};
use crate::tree::{Tree, hast, html};

/// How a document's text is read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "the library reads only pages"))]
pub(crate) enum Reading {
    /// As a page, by its name's extension.
    Page,
    /// By a spec alone.
    Preset(Notation),
    Hast,
}

/// What came of a document. The result is absent after an error.
pub(crate) struct Outcome {
    pub result: Option<String>,
    pub diagnostics: Vec<Diagnostic>,
}

/// Renders documents that belong to no site. It can be shared between threads.
pub(crate) struct Renderer {
    engine: Arc<Engine>,
    support: Snapshot,
    cache: Arc<Cache>,
    /// The warnings about the settings.
    pub diagnostics: Vec<Diagnostic>,
}

impl Renderer {
    /// Includes are read from `root`, if there is one.
    pub fn new(request: &Request, root: Option<Root>) -> Result<Self, Vec<Diagnostic>> {
        let mut diagnostics = Vec::new();
        let Some(config) = Config::load(None, &request.sets, &mut diagnostics) else {
            return Err(diagnostics);
        };
        let mut support = inputs::with_given_templates(request);
        inputs::check_consent(&config, request)
            .and_then(|()| support.add_theme(None, config.settings.theme.as_deref().unwrap_or("none")))
            .map_err(|error| vec![error])?;
        let cache = Arc::new(Cache::default());
        let mut engine = Engine::new(Arc::new(config), &support, request.extensions.clone(), cache.clone());
        engine.root = root;
        diagnostics.append(&mut engine.diagnostics);
        settle(&mut diagnostics, request.strict);
        if diagnostics.iter().any(Diagnostic::is_error) {
            Err(diagnostics)
        } else {
            Ok(Self { engine: Arc::new(engine), support, cache, diagnostics })
        }
    }

    /// The document's body as HTML, or as hast JSON.
    pub fn render(&self, name: &str, text: &str, reading: Reading, as_tree: bool) -> Outcome {
        if text.len() > limits::PAGE_BYTES {
            return Outcome { result: None, diagnostics: vec![ReadError::TooLarge.at_file(name)] };
        }
        let page = File::in_memory(name, if reading == Reading::Page { text } else { "" });
        let config = &self.engine.config;
        let heads = [page.text.as_ref().map(|text| Arc::new(Head::read(text, config)))];
        let snapshot = Snapshot { content: vec![("index.md".into(), page)], ..self.support.clone() };
        let site = Site::assemble(&Sources { config, snapshot: &snapshot, heads: &heads, drafts: true });
        let world = World::new(self.engine.clone(), Arc::new(site), Arc::new(snapshot));
        self.engine.plugins.revive();
        self.cache.trim(CACHED_BYTES);
        render_page(&world, 0, (name, text), reading, as_tree, inputs::input_diagnostics(&world))
    }

    /// The same for a page of a site, by its path there. The page need not exist on disk.
    #[cfg(feature = "cli")]
    pub fn render_in_site(
        request: &Request,
        name: &str,
        text: &str,
        reading: Reading,
        as_tree: bool,
    ) -> Outcome {
        let mut inputs = inputs::Inputs::default();
        inputs.unsaved = Some((name.to_owned(), if reading == Reading::Page { text } else { "" }.to_owned()));
        let mut diagnostics = Vec::new();
        let Some(world) = inputs.read(request, &Default::default(), &mut diagnostics) else {
            return Outcome { result: None, diagnostics };
        };
        let is_this = |&id: &PageId| world.text(id).is_some_and(|text| text.source.name == name);
        // The faults of other pages are not this one's.
        diagnostics.retain(|found| {
            found.file().is_none_or(|file| {
                file == name || !world.snapshot.content.iter().any(|(_, other)| other.name == file)
            })
        });
        render_page(
            &world,
            (0..world.site.pages.len()).find(is_this).unwrap_or(0),
            (name, text),
            reading,
            as_tree,
            diagnostics,
        )
    }
}

fn render_page(
    world: &Arc<World>,
    id: PageId,
    (name, text): (&str, &str),
    reading: Reading,
    as_tree: bool,
    mut diagnostics: Vec<Diagnostic>,
) -> Outcome {
    let work = || {
        let source = || SourceText::new(name, text);
        let (tree, record) = match reading {
            Reading::Page if !as_tree => {
                let body = world.render_body(id);
                return (body.html().to_owned(), body.record);
            }
            Reading::Page => world.parse_page(id),
            Reading::Preset(preset) => world.parse_preset(id, source(), preset),
            Reading::Hast => world.parse_hast(id, source()),
        };
        match (tree, reading) {
            (None, _) => (String::new(), record),
            (Some(tree), _) if as_tree => (format!("{}\n", hast::to_json(&tree, Tree::ROOT)), record),
            (Some(tree), Reading::Preset(_)) => (html::write(&tree), record),
            (Some(tree), _) => {
                let body = world.render_tree(id, tree);
                let diagnostics = [record.diagnostics, body.record.diagnostics.clone()].concat();
                (body.html().to_owned(), Record { diagnostics, ..body.record })
            }
        }
    };
    let (result, record) = catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| (String::new(), jobs::crash_record(world, id)));
    diagnostics.extend(link_check::wikilinks_only(world, &record.links));
    diagnostics.extend(record.diagnostics);
    settle(&mut diagnostics, false);
    Outcome { result: (!diagnostics.iter().any(Diagnostic::is_error)).then_some(result), diagnostics }
}
