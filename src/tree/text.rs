//! The text that a tree holds, and edits to it.

use std::ops::Range;

use super::{BodySource, Element, Kind, NodeId, Tree, names};

impl Tree {
    /// The words under a node, as a reader would see them.
    pub(crate) fn text_of(&self, id: NodeId) -> String {
        let mut text = String::new();
        self.gather_text(id, &mut text, |_| true, &str::to_owned);
        text
    }

    /// A heading's own words: without components, footnote marks, ruby readings and what is hidden, trimmed.
    pub(crate) fn own_text(&self, id: NodeId) -> String {
        self.own_text_with(id, &str::to_owned)
    }

    /// The same, with what `formula` makes of each formula's TeX.
    pub(crate) fn own_text_with(&self, id: NodeId, formula: &dyn Fn(&str) -> String) -> String {
        self.own_text_without(
            id,
            |element| names::is_ruby_note(&element.name) || element.is_hidden(),
            formula,
        )
    }

    /// The words that a heading's id is made of. Readings and hidden words are among them, as they are on GitHub.
    pub(crate) fn anchor_text(&self, id: NodeId) -> String {
        self.own_text_without(id, |_| false, &str::to_owned)
    }

    fn own_text_without(
        &self,
        id: NodeId,
        is_left_out: fn(&Element) -> bool,
        formula: &dyn Fn(&str) -> String,
    ) -> String {
        let mut text = String::new();
        let is_own = |kind: &Kind| match kind {
            Kind::Component(_) => false,
            Kind::Element(element) => element.role.is_none() && !is_left_out(element),
            _ => true,
        };
        self.gather_text(id, &mut text, is_own, formula);
        text.trim().replace('\n', " ")
    }

    /// Appends the words of `top` and of the nodes under it that are `wanted`.
    fn gather_text(
        &self,
        top: NodeId,
        out: &mut String,
        wanted: impl Fn(&Kind) -> bool,
        formula: &dyn Fn(&str) -> String,
    ) {
        let mut next = Some(top);
        while let Some(id) = next {
            let kind = self.kind(id);
            let enter = id == top
                || (wanted(kind)
                    && !self.element(id).is_some_and(|element| names::is_raw_text(&element.name)));
            if enter {
                let starts_line = self.is_block(id)
                    || self.previous_sibling(id).is_some_and(|before| self.is_block(before) && id != top);
                if (starts_line || self.is(id, "br")) && !out.is_empty() && !out.ends_with('\n') {
                    out.push('\n');
                }
                match kind {
                    Kind::Text(text) => out.push_str(text),
                    Kind::Code(block) => out.push_str(&block.code),
                    Kind::Math(math) => out.push_str(&formula(&math.tex)),
                    Kind::Expression(source) => out.push_str(source.trim()),
                    Kind::WikiLink(link) => out.push_str(link.label.as_ref().unwrap_or(&link.target)),
                    _ => {}
                }
            }
            next = self.following(id, top, enter);
        }
    }

    pub(crate) fn is_block(&self, id: NodeId) -> bool {
        match self.kind(id) {
            Kind::Element(element) => names::is_block(&element.name),
            Kind::Component(component) => component.is_block,
            Kind::Math(math) => math.is_block,
            Kind::Code(_) | Kind::FootnoteDefinition(_) => true,
            _ => false,
        }
    }

    pub(crate) fn is_blank(&self, id: NodeId) -> bool {
        self.as_text(id).is_some_and(|text| text.trim_ascii().is_empty())
    }

    /// Whether it is neither white space nor a comment.
    pub(crate) fn is_shown(&self, id: NodeId) -> bool {
        !self.is_blank(id) && !matches!(self.kind(id), Kind::Comment(_))
    }

    pub(crate) fn first_shown_child(&self, id: NodeId) -> Option<NodeId> {
        self.children(id).find(|&child| self.is_shown(child))
    }

    /// The one child that is not white space, if there is just one.
    pub(crate) fn only_child(&self, id: NodeId) -> Option<NodeId> {
        let mut children = self.children(id).filter(|&child| !self.is_blank(child));
        let first = children.next()?;
        children.next().is_none().then_some(first)
    }

    pub(crate) fn holds_expression(&self, id: NodeId) -> bool {
        self.descendants(id).any(|inner| matches!(self.kind(inner), Kind::Expression(_)))
    }

    /// Whether a node lies in an element whose text is not prose, such as code.
    pub(crate) fn is_in_literal(&self, id: NodeId) -> bool {
        let mut around = self.ancestors(id).filter_map(|ancestor| self.element(ancestor));
        around.any(|element| {
            matches!(
                element.name.as_str(),
                "code" | "pre" | "kbd" | "samp" | "script" | "style" | "textarea" | "svg" | "math"
            )
        })
    }

    /// The node as it was typed.
    pub(crate) fn source_of(&self, id: NodeId) -> &str {
        self.file(id).source.text.get(self.span(id).range()).unwrap_or_default()
    }

    /// A component's body as it was typed, dedented. Other nodes give their whole source.
    pub(crate) fn body_source(&self, id: NodeId) -> String {
        match self.kind(id) {
            Kind::Component(component) => match &component.body {
                BodySource::Given(text) => text.clone(),
                BodySource::InFile { span, quotes } => dedent(
                    self.files[span.file as usize].source.text.get(span.range()).unwrap_or_default(),
                    *quotes,
                ),
            },
            Kind::Code(block) => block.code.clone(),
            Kind::Math(math) => math.tex.clone(),
            _ => self.source_of(id).to_owned(),
        }
    }

    /// Replaces ranges of a text node, which must be in order, by new nodes. Returns those nodes.
    pub(crate) fn splice_text(&mut self, id: NodeId, pieces: Vec<(Range<usize>, Kind)>) -> Vec<NodeId> {
        if pieces.is_empty() {
            return Vec::new();
        }
        let Some(text) = self.as_text(id).map(str::to_owned) else {
            return Vec::new();
        };
        let span = self.span(id);
        let (mut made, mut done) = (Vec::new(), 0);
        for (range, kind) in pieces {
            if range.start > done {
                self.create_before(id, Kind::text(&text[done..range.start]), span.part(done..range.start));
            }
            done = range.end;
            made.push(self.create_before(id, kind, span.part(range)));
        }
        if done < text.len() {
            self.create_before(id, Kind::text(&text[done..]), span.part(done..usize::MAX / 2));
        }
        self.detach(id);
        made
    }
}

/// A line without its first `quotes` quote marks, or as many as it has.
pub(crate) fn without_quote_marks(mut line: &str, quotes: usize) -> &str {
    for _ in 0..quotes {
        line = line.trim_ascii_start().strip_prefix('>').unwrap_or(line);
    }
    line
}

/// Removes `quotes` quote marks from each line but the first, then blank lines at either end,
/// then the indentation that all lines share.
pub(crate) fn dedent(text: &str, quotes: usize) -> String {
    let unquoted = text
        .split('\n')
        .enumerate()
        .map(|(index, line)| if index == 0 { line } else { without_quote_marks(line, quotes) });
    let mut lines: Vec<&str> = unquoted.skip_while(|line| line.trim_ascii().is_empty()).collect();
    while lines.pop_if(|line| line.trim_ascii().is_empty()).is_some() {}
    let indent = |line: &&str| line.len() - line.trim_ascii_start().len();
    let shared = lines.iter().filter(|line| !line.trim_ascii().is_empty()).map(indent).min().unwrap_or(0);
    lines.iter().map(|line| line.get(shared..).unwrap_or_default()).collect::<Vec<_>>().join("\n")
}
