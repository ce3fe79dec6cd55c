//! The first stage: a page's content and summary as HTML.

use std::collections::BTreeSet;
use std::sync::{Arc, OnceLock};

use minijinja::Value;

use super::World;
use super::assets::Need;
use super::document::Document;
use super::job::{Job, Record, Stage};
use super::outline::{self, Outline, Passage};
use super::writer::TemplateWriter;
use crate::config::{HtmlMode, Markdown};
use crate::diagnostic::{Code, Diagnostic, SourceText};
use crate::hash::{self, Digest};
use crate::markdown::{Notation, fence};
use crate::site::{PageId, PageKind};
use crate::tree::html::Writer;
use crate::tree::{Element, Kind, NodeId, Tree, TreeFile, hast};

#[derive(Debug, Default)]
pub(crate) struct Body {
    /// Safe strings, which layouts take without a copy.
    pub(super) content: Value,
    pub(super) summary: Value,
    pub(super) summary_needs: BTreeSet<Need>,
    pub(super) outline: Option<Arc<Outline>>,
    /// Empty if the page is not searched.
    pub passages: Vec<Passage>,
    pub record: Record,
    digest: OnceLock<Digest>,
    teaser_digest: OnceLock<Digest>,
}

impl Body {
    /// The body of a page that could not be rendered at all.
    pub fn failed(record: Record) -> Self {
        Self { record, ..Self::default() }
    }

    pub fn html(&self) -> &str {
        self.content.as_str().unwrap_or_default()
    }

    pub fn summary_html(&self) -> &str {
        self.summary.as_str().unwrap_or_default()
    }

    /// Stands for all that a layout can see of it.
    pub fn digest(&self) -> Digest {
        *self.digest.get_or_init(|| {
            hash::of(&(
                self.html(),
                self.summary_html(),
                &self.outline,
                &self.record.needs,
                &self.summary_needs,
            ))
        })
    }

    /// Stands for its summary and its reading time.
    pub fn teaser_digest(&self) -> Digest {
        *self.teaser_digest.get_or_init(|| {
            hash::of(&(
                self.summary_html(),
                &self.summary_needs,
                self.outline.as_deref().map(Outline::minutes),
            ))
        })
    }
}

impl World {
    pub fn render_body(self: &Arc<Self>, id: PageId) -> Body {
        let job = Job::new(self, id, Stage::Body);
        job.prepare().map(|tree| job.body(tree)).unwrap_or_default()
    }

    /// The page's tree before any template or expression has run.
    pub fn parse_page(self: &Arc<Self>, id: PageId) -> (Option<Tree>, Record) {
        let job = Job::new(self, id, Stage::Body);
        (job.prepare(), job.finish())
    }

    /// The tree of a text by a spec's rules alone.
    pub fn parse_preset(
        self: &Arc<Self>,
        id: PageId,
        source: Arc<SourceText>,
        preset: Notation,
    ) -> (Option<Tree>, Record) {
        let job = Job::new(self, id, Stage::Body);
        let mut tree = Tree::new(TreeFile {
            source,
            markdown: Arc::new(Markdown { html: HtmlMode::Verbatim, ..Markdown::default() }),
        });
        job.parse(&mut tree, 0, preset);
        job.transform_preset(&mut tree, preset);
        (Some(tree), job.finish())
    }

    /// The tree that a file of hast JSON holds, after the passes, which sanitise it like any other.
    pub fn parse_hast(self: &Arc<Self>, id: PageId, source: Arc<SourceText>) -> (Option<Tree>, Record) {
        let job = Job::new(self, id, Stage::Body);
        let mut tree = Tree::new(TreeFile {
            markdown: self.config().markdown_for(&source.name),
            source: source.clone(),
        });
        let mut reader = hast::Reader { tree: &mut tree, fence: fence::parse, keeps_positions: false };
        match hast::parse_json(&source.text).and_then(|json| reader.add(Tree::ROOT, &json)) {
            Ok(()) => job.transform(&mut tree, true),
            Err(reason) => {
                let error = Diagnostic::error(Code::Data, format!("this is not a hast tree: {reason}"))
                    .at(source.at(0..0));
                job.report(error.with_hint("`marquetry render --to tree` shows the form"));
            }
        }
        (Some(tree), job.finish())
    }

    /// Renders a tree from one of the functions above as the body of a page.
    pub fn render_tree(self: &Arc<Self>, id: PageId, tree: Tree) -> Body {
        Job::new(self, id, Stage::Body).body(tree)
    }
}

impl Job {
    fn body(self: &Arc<Self>, tree: Tree) -> Body {
        let take_outline = |tree: &Tree| {
            let outline = self.engine().catalog.uses_outlines.then(|| Arc::new(Outline::of(tree)));
            self.progress().outline.clone_from(&outline);
            outline
        };
        let mut outline = take_outline(&tree);
        let has_expressions = !tree.select(|kind| matches!(kind, Kind::Expression(_))).is_empty();
        let mut document = self.complete(tree);
        if has_expressions {
            outline = take_outline(&document.tree);
        }
        let is_opted_out =
            self.page().get("search") == Some(&false.into()) || self.page().kind == PageKind::NotFound;
        let is_searched =
            self.world.config().settings.search && self.world.config().plan.is_some() && !is_opted_out;
        let passages = if is_searched { outline::passages(&document.tree) } else { Vec::new() };

        let tree = &document.tree;
        let summary_nodes = summary_nodes(tree);
        let mut content = String::with_capacity(tree.files[0].source.text.len() * 2);
        let (mut summary_range, mut summary_needs) = (0..0, BTreeSet::new());
        let mut writer = TemplateWriter::new(self, &document);
        for id in tree.children(Tree::ROOT) {
            if summary_nodes.first() == Some(&id) {
                summary_range.start = content.len();
            }
            writer.node(tree, id, &mut content);
            if summary_nodes.last() == Some(&id) {
                (summary_range.end, summary_needs) = (content.len(), self.progress().needs.clone());
            }
        }
        let summary = match self.portable_summary(&mut document, &summary_nodes) {
            Some(html) => html,
            None => content[summary_range].to_owned(),
        };
        let (content, summary) = (Value::from_safe_string(content), Value::from_safe_string(summary));
        Body {
            content,
            summary,
            summary_needs,
            outline,
            passages,
            record: self.finish(),
            digest: OnceLock::new(),
            teaser_digest: OnceLock::new(),
        }
    }

    /// Renders the summary again if it ends inside a block, or holds what would not work on another page:
    /// footnote marks, ids or `#` links.
    fn portable_summary(self: &Arc<Self>, document: &mut Arc<Document>, nodes: &[NodeId]) -> Option<String> {
        let is_bound = |element: &Element| {
            element.get("id").is_some() || element.get("href").is_some_and(|href| href.starts_with('#'))
        };
        let all = nodes.iter().flat_map(|&top| std::iter::once(top).chain(document.tree.descendants(top)));
        let bound: Vec<NodeId> = all.filter(|&id| document.tree.element(id).is_some_and(is_bound)).collect();
        let tree = &document.tree;
        let around_mark =
            summary_mark(tree).into_iter().flat_map(|mark| std::iter::once(mark).chain(tree.ancestors(mark)));
        let inner = around_mark.take_while(|&id| tree.parent(id) != Some(Tree::ROOT));
        let past_mark: Vec<NodeId> = inner
            .flat_map(|id| std::iter::successors(tree.next_sibling(id), |&id| tree.next_sibling(id)))
            .collect();
        let own = Arc::get_mut(document).filter(|_| !bound.is_empty() || !past_mark.is_empty())?;
        past_mark.into_iter().for_each(|id| own.tree.detach(id));
        let page_url = self.world.config().base_url.href(&self.page().route);
        own.rendered.get_mut().clear();
        for id in bound {
            let Some(element) = own.tree.element_mut(id) else { continue };
            element.remove("id");
            if element.role.is_some() {
                own.tree.parent(id).into_iter().for_each(|mark| own.tree.detach(mark));
            } else if let Some(fragment) = element.get("href").filter(|href| href.starts_with('#')) {
                element.set("href", format!("{page_url}{fragment}"));
            }
        }
        let mut html = String::new();
        let mut writer = TemplateWriter::new(self, document).remembering();
        nodes.iter().for_each(|&id| writer.node(&document.tree, id, &mut html));
        Some(html)
    }
}

/// The top-level nodes after the title and up to `<!-- more -->`, or else through the first paragraph with words.
fn summary_nodes(tree: &Tree) -> Vec<NodeId> {
    let title = outline::leading_title(tree);
    let has_words = |&id: &NodeId| {
        tree.is(id, "p")
            && tree.descendants(id).any(|inner| tree.as_text(inner).is_some() && !tree.is_blank(inner))
    };
    let end = summary_mark(tree).or_else(|| tree.descendants(Tree::ROOT).find(has_words));
    let top_of =
        |id| std::iter::once(id).chain(tree.ancestors(id)).find(|&id| tree.parent(id) == Some(Tree::ROOT));
    let Some(last) =
        end.and_then(top_of).filter(|&last| tree.element(last).is_none_or(|element| element.role.is_none()))
    else {
        return Vec::new();
    };
    let after = tree.next_sibling(last);
    tree.children(Tree::ROOT).take_while(|&id| Some(id) != after).filter(|&id| Some(id) != title).collect()
}

fn summary_mark(tree: &Tree) -> Option<NodeId> {
    tree.select(|kind| matches!(kind, Kind::Comment(text) if matches!(text.trim(), "more" | "truncate")))
        .first()
        .copied()
}
