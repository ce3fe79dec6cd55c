//! A page's first job: its content and summary as HTML.

use std::collections::BTreeSet;
use std::sync::Arc;

use super::job::Job;
use super::markdown::{self, Rendering};
use super::outline::Outline;
use super::results::{Body, Effects};
use super::state::SiteState;
use super::view::SiteView;
use super::writer::TemplateWriter;
use super::{summary, text};
use crate::config::{HtmlMode, Markdown};
use crate::diagnostic::{Code, Diagnostic, SourceText};
use crate::markdown::{Notation, fence};
use crate::site::{PageId, PageKind};
use crate::track::Reads;
use crate::transform;
use crate::tree::html::Writer;
use crate::tree::{Kind, Tree, TreeFile, hast};

fn start(state: &Arc<SiteState>, id: PageId) -> Arc<Job> {
    Job::new(SiteView::for_body(state, id), &Rendering)
}

pub(crate) fn render_body(state: &Arc<SiteState>, id: PageId) -> (Body, Reads) {
    let job = start(state, id);
    match job.with_findings(|findings| job.view.own_tree(findings)) {
        Some(tree) => write(&job, tree),
        None => {
            let (effects, reads) = job.finish();
            (Body::empty(effects), reads)
        }
    }
}

/// The page's tree before any template or expression has run.
pub(crate) fn parse_page(state: &Arc<SiteState>, id: PageId) -> (Option<Tree>, Effects) {
    let job = start(state, id);
    (job.with_findings(|findings| job.view.own_tree(findings)), job.finish().0)
}

/// The tree of a text by a spec's rules alone.
pub(crate) fn parse_preset(
    state: &Arc<SiteState>,
    id: PageId,
    source: Arc<SourceText>,
    preset: Notation,
) -> (Option<Tree>, Effects) {
    let job = start(state, id);
    let markdown = Arc::new(Markdown { html: HtmlMode::Verbatim, ..Markdown::default() });
    let context = job.view.context(&markdown);
    let tree = job.with_findings(|findings| {
        let mut tree = transform::parse(TreeFile { source, markdown }, 0, preset, &context, findings);
        transform::run_preset(&mut tree, &context, findings, preset);
        tree
    });
    (Some(tree), job.finish().0)
}

/// The tree that a file of hast JSON holds, after the passes, which sanitise it like any other.
pub(crate) fn parse_hast(
    state: &Arc<SiteState>,
    id: PageId,
    source: Arc<SourceText>,
) -> (Option<Tree>, Effects) {
    let job = start(state, id);
    let markdown = job.view.config().markdown_for(&source.name);
    let context = job.view.context(&markdown);
    let mut tree = Tree::new(TreeFile { markdown, source: source.clone() });
    let mut reader = hast::Reader { tree: &mut tree, fence: fence::parse, keeps_positions: false };
    match hast::parse_json(&source.text).and_then(|json| reader.add(Tree::ROOT, &json)) {
        Ok(()) => job.with_findings(|findings| transform::run(&mut tree, &context, findings, true)),
        Err(reason) => {
            let error = Diagnostic::error(Code::Data, format!("this is not a hast tree: {reason}"))
                .at(source.at(0..0));
            job.report(error.with_hint("`marquetry render --to tree` shows the form"));
        }
    }
    (Some(tree), job.finish().0)
}

/// Renders a tree from one of the functions above as the body of a page.
pub(crate) fn render_tree(state: &Arc<SiteState>, id: PageId, tree: Tree) -> Body {
    write(&start(state, id), tree).0
}

fn write(job: &Arc<Job>, tree: Tree) -> (Body, Reads) {
    let math = &job.view.config().settings.math;
    let take_outline = |tree: &Tree| job.progress().outline.insert(Arc::new(Outline::of(tree, math))).clone();
    let mut outline = take_outline(&tree);
    let has_expressions = !tree.select(|kind| matches!(kind, Kind::Expression(_))).is_empty();
    let mut document = markdown::complete(job, tree);
    if has_expressions {
        outline = take_outline(&document.tree);
    }

    let tree = &document.tree;
    let summary_nodes = summary::nodes(tree);
    let mut content = String::with_capacity(tree.files[0].source.text.len() * 2);
    let (mut summary_range, mut summary_needs) = (0..0, BTreeSet::new());
    let mut writer = TemplateWriter::new(job, &document);
    writer.written = Some(Default::default());
    for id in tree.children(Tree::ROOT) {
        if summary_nodes.first() == Some(&id) {
            summary_range.start = content.len();
        }
        writer.node(tree, id, &mut content);
        if summary_nodes.last() == Some(&id) {
            (summary_range.end, summary_needs) = (content.len(), job.progress().needs.clone());
        }
    }
    let written = writer.written.unwrap_or_default();
    if written.iter().any(|(_, written)| written.has_heading() || written.omits_content) {
        outline = Arc::new(Outline { headings: text::headings(tree, &written, math), ..*outline });
    }
    let passages = if is_searched(&job.view) { text::passages(tree, &written, math) } else { Vec::new() };
    let summary = match summary::portable(job, &mut document, &summary_nodes) {
        Some(html) => html,
        None => content[summary_range].to_owned(),
    };
    let (effects, reads) = job.finish();
    (Body::new(content, (summary, &summary_needs), outline, passages, effects), reads)
}

fn is_searched(view: &SiteView) -> bool {
    let (page, config) = (view.own(), view.config());
    let is_opted_out = page.get("search") == Some(&false.into()) || page.kind == PageKind::NotFound;
    config.settings.search && config.plan.is_some() && !is_opted_out
}
