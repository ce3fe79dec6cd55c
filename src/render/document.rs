//! From text to a tree that is ready to write: parsed, transformed, evaluated and typeset.

use std::sync::{Arc, OnceLock};

use foldhash::HashMap;
use minijinja::Value;
use parking_lot::Mutex;

use super::job::{Caller, Job};
use super::props::Props;
use super::writer::TemplateWriter;
use crate::config::{HtmlMode, Markdown};
use crate::diagnostic::{Diagnostic, Location, SourceText};
use crate::markdown::{self, Input, Notation, Syntax};
use crate::transform::{self, Context, Findings};
use crate::tree::html::{self, Writer};
use crate::tree::{NodeId, Tree, TreeFile};

/// A tree with the props of its components, shared with the templates that look around in it.
#[derive(Debug)]
pub(super) struct Document {
    pub tree: Tree,
    pub props: HashMap<NodeId, Props>,
    /// Each node's index among its parent's nodes, and how many those are.
    pub places: OnceLock<HashMap<NodeId, (usize, usize)>>,
    pub uids: Mutex<HashMap<NodeId, Value>>,
    /// What `node.html` has rendered, so that nested parents do not render it again and again.
    pub rendered: Mutex<HashMap<NodeId, Value>>,
}

impl Job {
    /// Lends the findings to `work`, which may take long and must not hold the lock.
    fn with_findings<T>(&self, work: impl FnOnce(&mut Findings) -> T) -> T {
        let mut findings = std::mem::take(&mut self.progress().findings);
        let result = work(&mut findings);
        self.progress().findings = findings;
        result
    }

    /// The page's tree after every pass that needs no template. A generated page has none.
    pub(super) fn prepare(&self) -> Option<Tree> {
        let source = &self.world.text(self.id)?.source;
        let settings = self.world.config().markdown_for(&source.name);
        let start = self.page().source.as_ref()?.head.body_start;
        let mut tree = Tree::new(TreeFile { source: source.clone(), markdown: settings.clone() });
        self.parse(&mut tree, start, Notation::of_file(&source.name, &settings));
        self.transform(&mut tree, true);
        Some(tree)
    }

    fn has_expressions(&self, settings: &Markdown) -> bool {
        self.page().get("expressions").and_then(serde_json::Value::as_bool).unwrap_or(settings.expressions)
    }

    pub(super) fn parse(&self, tree: &mut Tree, start: usize, notation: Notation) {
        let TreeFile { source, markdown: settings } = tree.files[0].clone();
        let vocabulary = &self.engine().catalog.mapping.vocabulary;
        let syntax = Syntax {
            notation,
            settings: &settings,
            vocabulary,
            expressions: self.has_expressions(&settings),
        };
        let input = Input { file: 0, range: start..source.text.len() };
        self.with_findings(|findings| {
            markdown::parse(tree, Tree::ROOT, &input, syntax, &mut findings.diagnostics)
        });
    }

    pub(super) fn transform(&self, tree: &mut Tree, is_whole_page: bool) {
        let context =
            Context { expressions: self.has_expressions(&tree.files[0].markdown), ..self.context() };
        self.with_findings(|findings| transform::run(tree, &context, findings, is_whole_page));
    }

    pub(super) fn transform_preset(&self, tree: &mut Tree, preset: Notation) {
        self.with_findings(|findings| transform::run_preset(tree, &self.context(), findings, preset));
    }

    /// Does the work that is only worth doing for a tree that will be shown.
    pub(super) fn complete(self: &Arc<Self>, mut tree: Tree) -> Arc<Document> {
        let props = self.evaluate(&mut tree);
        self.size_images(&mut tree);
        let engine = self.engine();
        self.with_findings(|findings| {
            transform::typeset(
                &mut tree,
                &engine.highlighter,
                &engine.config.settings.math,
                &engine.cache,
                findings,
            )
        });
        Arc::new(Document {
            tree,
            props,
            places: OnceLock::new(),
            uids: Mutex::default(),
            rendered: Mutex::default(),
        })
    }

    /// Renders markdown that is not a page's own text, such as a prop. Its faults are reported at the caller.
    pub(super) fn markdown(
        self: &Arc<Self>,
        text: &str,
        caller: &Caller,
        is_inline: bool,
    ) -> Result<String, Diagnostic> {
        let is_plain = text.starts_with(char::is_alphabetic)
            && text.chars().all(|c| c.is_alphanumeric() || " ,?!()/".contains(c));
        if is_plain && is_inline {
            return Ok(html::escaped(text));
        }
        self.spend(100 + text.len() as u64 / 4)?;
        let source = SourceText::new(caller.at.file(), text);
        let settings = Arc::new(Markdown {
            source_positions: false,
            html: self.html_mode_for(&caller.settings),
            ..(*caller.settings).clone()
        });
        let mut tree = Tree::new(TreeFile { source: source.clone(), markdown: settings });
        let (first_diagnostic, first_link) = {
            let findings = &self.progress().findings;
            (findings.diagnostics.len(), findings.links.len())
        };
        let html = self.nested("markdown", || {
            self.parse(&mut tree, 0, Notation::Markdown);
            self.transform(&mut tree, false);
            if let Some(paragraph) =
                tree.only_child(Tree::ROOT).filter(|&only| is_inline && tree.is(only, "p"))
            {
                tree.dissolve(paragraph);
            }
            let (document, mut html) = (self.complete(tree), String::new());
            TemplateWriter::new(self, &document).node(&document.tree, Tree::ROOT, &mut html);
            Ok(html)
        });
        let relocate = |place: &mut Location| {
            if Arc::ptr_eq(&place.source, &source) {
                place.clone_from(&caller.at);
            }
        };
        let findings = &mut self.progress().findings;
        findings.diagnostics[first_diagnostic..]
            .iter_mut()
            .flat_map(Diagnostic::places_mut)
            .for_each(relocate);
        findings.links[first_link..].iter_mut().for_each(|link| relocate(&mut link.at));
        html
    }

    /// Once a job has looked at other pages, a text may be a guest's, however trusted this page is.
    fn html_mode_for(&self, settings: &Markdown) -> HtmlMode {
        let site = &self.world.config().settings;
        let may_be_foreign =
            self.has_seen_others() && site.overrides.iter().any(|entry| entry.markdown.contains_key("html"));
        if settings.html.is_trusted() && may_be_foreign { HtmlMode::Sanitize } else { settings.html }
    }
}
