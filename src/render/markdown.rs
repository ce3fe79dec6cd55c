//! Takes a tree the rest of the way to HTML, for a page's body and for markdown that a template asks for.

use std::sync::Arc;

use serde_json::Value;

use super::document::Document;
use super::job::{Callbacks, Caller, Job};
use super::outline::Outline;
use super::view::SiteView;
use super::writer::TemplateWriter;
use super::{evaluation, pictures};
use crate::config::{Config, Markdown};
use crate::diagnostic::{Diagnostic, Location, SourceText};
use crate::markdown::Notation;
use crate::source::path;
use crate::transform;
use crate::tree::html::{self, Writer};
use crate::tree::{NodeId, Tree, TreeFile};

/// Does the work that is only worth doing for a tree that will be shown.
pub(super) fn complete(job: &Arc<Job>, mut tree: Tree) -> Arc<Document> {
    let props = evaluation::evaluate(job, &mut tree);
    pictures::size_all(job, &mut tree);
    let (setup, context) = (job.view.setup(), job.view.context(&tree.files[0].markdown));
    job.with_findings(|findings| {
        transform::typeset(&mut tree, &setup.highlighter, &setup.cache, &context, findings)
    });
    Document::new(tree, props)
}

/// What every job calls back into.
pub(super) struct Rendering;

impl Callbacks for Rendering {
    fn markdown(
        &self,
        job: &Arc<Job>,
        text: &str,
        caller: &Caller,
        is_inline: bool,
    ) -> Result<String, Diagnostic> {
        let is_plain = text.starts_with(char::is_alphabetic)
            && text.chars().all(|c| c.is_alphanumeric() || " ,?!()/".contains(c));
        if is_plain && is_inline {
            return Ok(html::escaped(text));
        }
        job.spend(100 + text.len() as u64 / 4)?;
        let (file, at) = origin(job.view.config(), text, caller);
        let source = SourceText::new(&file, text);
        let settings = Arc::new(Markdown {
            source_positions: false,
            html: job.view.html_mode(&caller.settings),
            ..(*caller.settings).clone()
        });
        let file = TreeFile { source: source.clone(), markdown: settings };
        let (first_diagnostic, first_link) = {
            let findings = &job.progress().findings;
            (findings.diagnostics.len(), findings.links.len())
        };
        let html = job.nested("markdown", || Ok(render(job, file, is_inline)));
        let relocate = |place: &mut Location| {
            if Arc::ptr_eq(&place.source, &source) {
                place.clone_from(&at);
            }
        };
        let findings = &mut job.progress().findings;
        findings.diagnostics[first_diagnostic..]
            .iter_mut()
            .flat_map(Diagnostic::places_mut)
            .for_each(relocate);
        findings.links[first_link..].iter_mut().for_each(|link| relocate(&mut link.at));
        html
    }

    fn html(&self, job: &Arc<Job>, document: &Arc<Document>, nodes: &[NodeId]) -> String {
        let (mut writer, mut html) = (TemplateWriter::new(job, document).remembering(), String::new());
        for &id in nodes {
            writer.node(&document.tree, id, &mut html);
        }
        html
    }

    fn evaluated_outline(&self, view: SiteView) -> Outline {
        let job = Job::new(view, &Rendering);
        job.progress().is_for_outline = true;
        let tree = job.with_findings(|findings| job.view.own_tree(findings));
        let Some(mut tree) = tree else { return Outline::default() };
        evaluation::evaluate(&job, &mut tree);
        job.finish();
        Outline::of(&tree, &job.view.config().settings.math)
    }
}

/// The file that a text's links count from, and the place of its faults.
///
/// A text of the setting `extra`, such as the footer, is the same on every page, and so counts from the root.
fn origin(config: &Config, text: &str, caller: &Caller) -> (String, Location) {
    let is_typed_in_call =
        caller.at.source.text.get(caller.at.range.clone()).is_some_and(|call| call.contains(text));
    if is_typed_in_call || !config.settings.extra.values().any(|value| holds(value, text)) {
        return (caller.at.file().to_owned(), caller.at.clone());
    }
    let at = config.place_of_text(text).or_else(|| config.place("extra"));
    (path::join(config.content_folder(), "index.md"), at.unwrap_or_else(|| caller.at.clone()))
}

fn holds(value: &Value, text: &str) -> bool {
    match value {
        Value::Array(items) => items.iter().any(|item| holds(item, text)),
        Value::Object(map) => map.values().any(|item| holds(item, text)),
        other => other == text,
    }
}

fn render(job: &Arc<Job>, file: TreeFile, is_inline: bool) -> String {
    let context = job.view.context(&file.markdown);
    let mut tree = job.with_findings(|findings| {
        let mut tree = transform::parse(file, 0, Notation::Markdown, &context, findings);
        transform::run(&mut tree, &context, findings, false);
        tree
    });
    if is_inline && let Some(paragraph) = tree.only_child(Tree::ROOT).filter(|&only| tree.is(only, "p")) {
        tree.dissolve(paragraph);
    }
    let (document, mut html) = (complete(job, tree), String::new());
    TemplateWriter::new(job, &document).node(&document.tree, Tree::ROOT, &mut html);
    html
}
