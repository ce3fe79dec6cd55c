//! Renders one document's body: on its own, or as a page of a site.

use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Arc;

use super::inputs::check_consent;
use super::request::{CACHED_BYTES, Request};
use super::{diagnostics, link_check};
use crate::config::Config;
use crate::diagnostic::{Diagnostic, SourceText};
use crate::limits;
use crate::markdown::Notation;
use crate::render::{self, Inputs, Setup, SiteData, SiteState, Templates};
use crate::site::{Extras, Head, PageId, Site, SourcePages, Sources};
use crate::source::{Content, File, ReadError, Root, Support};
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
    support: Arc<Support>,
    setup: Arc<Setup>,
    templates: Arc<Templates>,
    data: Arc<SiteData>,
    /// The warnings about the settings.
    pub diagnostics: Vec<Diagnostic>,
}

impl Renderer {
    /// Includes are read from `root`, if there is one.
    pub fn new(request: &Request, root: Option<Root>) -> Result<Self, Vec<Diagnostic>> {
        let mut diagnostics = Vec::new();
        let Some(config) = Config::load(None, &request.sets, request.from, &mut diagnostics) else {
            return Err(diagnostics);
        };
        let theme = config.settings.theme.as_deref().unwrap_or("none");
        let support = check_consent(&config, request)
            .and_then(|()| Support::read(&request.extensions.templates, None, theme))
            .map_err(|error| vec![error])?;
        let mut setup =
            Setup::new(Arc::new(config), &support, root, request.extensions.clone(), Arc::default());
        let (mut templates, mut data) = (render::load_templates(&setup, &support), SiteData::new(&support));
        for found in [&mut setup.diagnostics, &mut templates.diagnostics, &mut data.diagnostics] {
            diagnostics.append(found);
        }
        diagnostics::settle(&mut diagnostics, request.strict);
        if diagnostics.iter().any(Diagnostic::is_error) {
            return Err(diagnostics);
        }
        let (support, setup, templates, data) = (support.into(), setup.into(), templates.into(), data.into());
        Ok(Self { support, setup, templates, data, diagnostics })
    }

    /// The document's body as HTML, or as hast JSON.
    pub fn render(&self, name: &str, text: &str, reading: Reading, as_tree: bool) -> Outcome {
        if text.len() > limits::PAGE_BYTES {
            return Outcome { result: None, diagnostics: vec![ReadError::TooLarge.at_file(name)] };
        }
        let page = File::in_memory(name, if reading == Reading::Page { text } else { "" });
        let (support, setup) = (self.support.clone(), self.setup.clone());
        let config = &setup.config;
        let heads = [page.text.as_ref().map(|text| Arc::new(Head::read(text, config)))].into_iter().collect();
        let content = Content::of_page(page);
        let sources = Sources { config, content: &content, heads: &heads, support: &support };
        let site = Arc::new(Site::assemble(
            SourcePages::read(config, &content, &heads, Extras { has_drafts: true, ..Extras::default() }),
            &sources,
        ));
        setup.plugins.revive();
        setup.cache.trim(CACHED_BYTES);
        let (templates, data) = (self.templates.clone(), self.data.clone());
        let state = SiteState::new(Inputs {
            content,
            heads,
            support,
            site,
            setup,
            templates,
            data,
            history: None,
            today: crate::clock::today(),
        });
        render_page(&state, 0, (name, text), reading, as_tree, diagnostics::of_inputs(&state))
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
        let mut pipeline = super::pipeline::Pipeline::new(request.clone());
        pipeline.set_unsaved(Some((
            name.to_owned(),
            if reading == Reading::Page { text } else { "" }.to_owned(),
        )));
        let build = pipeline.read(&Default::default());
        let Some(state) = &build.state else {
            return Outcome { result: None, diagnostics: build.diagnostics };
        };
        let mut diagnostics = [build.diagnostics, diagnostics::of_inputs(state)].concat();
        // The faults of other pages are not this one's.
        let is_another = |file: &str| {
            file != name && state.inputs.content.entries.iter().any(|other| other.file.name == file)
        };
        diagnostics.retain(|found| !found.file().is_some_and(is_another));
        let is_this = |&id: &PageId| state.text(id).is_some_and(|text| text.source.name == name);
        let id = (0..state.site().pages.len()).find(is_this).unwrap_or(0);
        render_page(state, id, (name, text), reading, as_tree, diagnostics)
    }
}

fn render_page(
    state: &Arc<SiteState>,
    id: PageId,
    (name, text): (&str, &str),
    reading: Reading,
    as_tree: bool,
    mut diagnostics: Vec<Diagnostic>,
) -> Outcome {
    let work = || {
        let source = || SourceText::new(name, text);
        let (tree, effects) = match reading {
            Reading::Page if !as_tree => {
                let body = render::render_body(state, id).0;
                return (body.html().to_owned(), body.effects);
            }
            Reading::Page => render::parse_page(state, id),
            Reading::Preset(preset) => render::parse_preset(state, id, source(), preset),
            Reading::Hast => render::parse_hast(state, id, source()),
        };
        match (tree, reading) {
            (None, _) => (String::new(), effects),
            (Some(tree), _) if as_tree => (format!("{}\n", hast::to_json(&tree, Tree::ROOT)), effects),
            (Some(tree), Reading::Preset(_)) => (html::write(&tree), effects),
            (Some(tree), _) => {
                let body = render::render_tree(state, id, tree);
                let diagnostics = [effects.diagnostics, body.effects.diagnostics.clone()].concat();
                (body.html().to_owned(), render::Effects { diagnostics, ..body.effects })
            }
        }
    };
    let (result, effects) = catch_unwind(AssertUnwindSafe(work))
        .unwrap_or_else(|_| (String::new(), diagnostics::crash(state, id)));
    diagnostics.extend(link_check::wikilinks_only(state, &effects.links));
    diagnostics.extend(effects.diagnostics);
    diagnostics::settle(&mut diagnostics, false);
    super::summary::excuse(&mut diagnostics, state.config());
    Outcome { result: (!diagnostics.iter().any(Diagnostic::is_error)).then_some(result), diagnostics }
}
