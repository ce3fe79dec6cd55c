//! Puts other files in the place of `<Include>` and of embedded notes.

use std::ops::Range;
use std::sync::Arc;

use super::expand::{has_templating, standing_alone};
use super::regions::Parts;
use super::request::{Loaded, Request};
use super::{Context, Findings, expand, imports, wikilinks};
use crate::config::{Construct, Markdown};
use crate::diagnostic::{Code, Diagnostic, Location, SourceText};
use crate::limits;
use crate::markdown::{self, Input, Notation, Syntax};
use crate::source::front_matter;
use crate::tree::{Component, Element, Form, Kind, NodeId, Tree, TreeFile};

/// One file on the way from the page to an include.
#[derive(Clone)]
struct Step {
    name: String,
    part: String,
    /// The include that led to it.
    at: Option<Location>,
}

pub(super) fn run(tree: &mut Tree, context: &Context, findings: &mut Findings) {
    let page = Step { name: tree.files[0].source.name.clone(), part: String::new(), at: None };
    let bytes = tree.files[0].source.text.len();
    Expander {
        tree,
        context,
        findings,
        chain: vec![page],
        parts: Parts::default(),
        bytes,
        has_failed: false,
    }
    .expand(Tree::ROOT);
}

struct Expander<'a> {
    tree: &'a mut Tree,
    context: &'a Context<'a>,
    findings: &'a mut Findings,
    chain: Vec<Step>,
    parts: Parts,
    /// The size of the page with all that it has included so far.
    bytes: usize,
    has_failed: bool,
}

fn is_include(kind: &Kind) -> bool {
    matches!(kind, Kind::Component(call) if call.name == "Include")
        || matches!(kind, Kind::WikiLink(link) if link.is_embed)
}

impl Expander<'_> {
    fn expand(&mut self, top: NodeId) {
        let found = if top == Tree::ROOT {
            self.tree.select(is_include)
        } else {
            self.tree.descendants(top).filter(|&id| is_include(self.tree.kind(id))).collect()
        };
        for id in found {
            if self.has_failed {
                continue;
            }
            let Some((target, is_dialect)) = self.target(id) else { continue };
            // An include has no use for a body, which so stays after it.
            if self.tree.first_child(id).is_some()
                && let Some(parent) = self.tree.parent(id)
            {
                let body =
                    self.tree.push(parent, Component::new("Fragment", Vec::new(), false), self.tree.span(id));
                self.tree.move_children(id, body);
                self.tree.move_before(id, body);
                self.tree.move_before(body, id);
            }
            let request = Request { target: &target, at: self.tree.location(id), is_dialect };
            if self.include(id, &request).is_none() {
                // What could not be included stays in sight.
                let typed = Kind::text(self.tree.source_of(id));
                let is_block = self.tree.is_block(id);
                self.tree.replace(id, typed);
                if is_block {
                    self.tree.wrap(id, "p");
                }
            }
        }
    }

    fn target(&mut self, id: NodeId) -> Option<(String, bool)> {
        let Some(call) = self.tree.component(id) else {
            if !self.tree.file(id).markdown.has(Construct::Embeds) {
                return None;
            }
            return Some((wikilinks::embedded_note(self.tree, id, self.context)?, true));
        };
        let found = call.text_prop("src").map(|target| (target.to_owned(), call.form == Form::Dialect));
        if found.is_none() {
            let error = Diagnostic::error(Code::Prop, "`Include` needs `src`, as plain text");
            self.findings.report(error.with_hint("write `<Include src=\"_part.md\" />`"), self.tree, id);
            self.tree.detach(id);
        }
        found
    }

    fn include(&mut self, id: NodeId, request: &Request) -> Option<()> {
        let loaded = request.load(self.context, self.findings)?;
        let Loaded { source, part } = &loaded;
        // Trust does not pass through an include, in either direction.
        let (outer, own) =
            (self.tree.file(id).markdown.clone(), self.context.config.markdown_for(&source.name));
        let settings = if outer.html.is_trusted() { own } else { outer };
        let syntax = Syntax {
            notation: Notation::of_file(&source.name, &settings),
            settings: &settings,
            vocabulary: &self.context.mapping.vocabulary,
            expressions: self.context.expressions,
        };
        let Some((source, range)) = self.text_of(&loaded, &settings, syntax) else {
            request.report_missing_part(&loaded, self.findings);
            return None;
        };
        let step = Step { name: source.name.clone(), part: (*part).to_owned(), at: Some(request.at.clone()) };
        self.bytes += range.len();
        if let Some(error) = self.fault(&step) {
            self.fail(error.at(request.at.clone()));
            return None;
        }
        let file = self.tree.add_file(TreeFile { source, markdown: settings.clone() });
        let slot = self
            .tree
            .component(id)
            .and_then(|call| call.props.iter().find(|prop| prop.name == "slot").cloned());
        let is_block = self.tree.is_block(id);
        self.tree.replace(id, Component::new("Fragment", slot.into_iter().collect(), is_block).into());
        markdown::parse(self.tree, id, &Input { file, range }, syntax, &mut self.findings.diagnostics);
        imports::bind(self.tree, file, id, self.context, self.findings);
        self.chain.push(step);
        limits::with_stack(|| self.expand(id));
        self.chain.pop();
        if !is_block {
            self.fit_into_text(id);
        }
        Some(())
    }

    /// The text to parse, and its range that counts. `None` if the file has no such part.
    fn text_of(
        &mut self,
        Loaded { source, part }: &Loaded,
        settings: &Arc<Markdown>,
        syntax: Syntax,
    ) -> Option<(Arc<SourceText>, Range<usize>)> {
        let start = front_matter::read(source, Code::FrontMatter).body_start;
        // Lines and regions count in the file as it is typed, and the rest in what its page would show.
        let typed = if part.is_empty() { None } else { self.parts.find(source, part) };
        let mut source = source.clone();
        if typed.is_none() && has_templating(settings) {
            source = self
                .parts
                .expanded(&source, || expand(&source, start, settings, self.context, self.findings));
        }
        // A definition may stand in a template's comment.
        let may_take_definitions = typed.is_none() || !has_templating(settings);
        let range = match typed {
            Some(range) => range,
            None if part.is_empty() => 0..source.text.len(),
            None => {
                let file = TreeFile { source: source.clone(), markdown: settings.clone() };
                self.parts.sections(file, start, syntax).get(part)?
            }
        };
        let first = source.text.floor_char_boundary(range.start.max(start));
        let range = first..source.text.floor_char_boundary(range.end).max(first);
        if part.is_empty() || syntax.notation == Notation::Html {
            return Some((source, range));
        }
        let takes_definitions = may_take_definitions && source.text[range.clone()].contains('[');
        let references = takes_definitions.then(|| self.parts.references(&source, start, syntax));
        let alone = standing_alone(&source, range, references);
        let whole = 0..alone.text.len();
        Some((alone, whole))
    }

    /// Reports the error with the includes that led to it, and includes no more.
    fn fail(&mut self, error: Diagnostic) {
        let calls = self.chain.iter().rev().filter_map(|step| Some((step, step.at.clone()?))).take(8);
        let traced = calls.fold(error, |error, (step, at)| {
            error.with_trace(format!("`{}` is included here", step.name), at)
        });
        self.findings.diagnostics.push(traced);
        self.has_failed = true;
    }

    fn fault(&self, step: &Step) -> Option<Diagnostic> {
        if let Some(first) =
            self.chain.iter().position(|known| (&known.name, &known.part) == (&step.name, &step.part))
        {
            let names: Vec<&str> =
                self.chain[first..].iter().chain([step]).map(|step| step.name.as_str()).collect();
            return Some(
                Diagnostic::error(
                    Code::Include,
                    format!("this file includes itself: {}", names.join(" -> ")),
                )
                .with_hint("remove one of these includes"),
            );
        }
        let message = if self.chain.len() > limits::CALLS {
            format!("includes are nested more than {} deep", limits::CALLS)
        } else if self.bytes > limits::PAGE_BYTES || self.tree.files.len() > limits::INCLUDES {
            format!("this page grows past {} MB or {} includes", limits::PAGE_BYTES >> 20, limits::INCLUDES)
        } else {
            return None;
        };
        Some(Diagnostic::error(Code::Limit, message).with_hint("include less, or split the page"))
    }

    /// One paragraph joins the text around it. Anything more splits that text's paragraph.
    fn fit_into_text(&mut self, id: NodeId) {
        let tree = &mut *self.tree;
        let is_shown = |&child: &NodeId| !matches!(tree.kind(child), Kind::FootnoteDefinition(_));
        if let [only] = tree.children(id).filter(is_shown).collect::<Vec<_>>()[..]
            && tree.is(only, "p")
        {
            return tree.dissolve(only);
        }
        let Some(paragraph) = tree.parent(id).filter(|&parent| tree.is(parent, "p")) else { return };
        let before = tree.create_before(paragraph, Element::new("p"), tree.span(paragraph));
        while let Some(child) = tree.first_child(paragraph).filter(|&child| child != id) {
            tree.move_into(before, child);
        }
        tree.move_before(paragraph, id);
        for half in [before, paragraph] {
            if tree.children(half).all(|child| tree.is_blank(child)) {
                tree.detach(half);
            }
        }
    }
}
