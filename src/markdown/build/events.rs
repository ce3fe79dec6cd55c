//! The nodes that markdown's own syntax makes.

use std::ops::Range;

use pulldown_cmark::{
    Alignment, BrokenLink, CodeBlockKind, CowStr, Event, LinkType, Parser, RefDefs, Tag, TagEnd,
};

use super::builder::{Builder, Opener};
use super::typography::{Quotes, is_inside_unspaced_text};
use crate::config::Construct;
use crate::config::SoftBreak;
use crate::diagnostic::{Code, Diagnostic};
use crate::markdown::syntax::UNDEFINED_REFERENCE;
use crate::markdown::{directive, fence};
use crate::tree::{BodySource, CodeBlock, Component, Element, Fence, Kind, Math, NodeId, Prop, Span};
use crate::url;

impl Builder<'_> {
    pub(super) fn markdown(&mut self, text: &str) {
        let to_anchor =
            self.syntax.settings.has(Construct::References).then_some(|link| link_to_anchor(text, link));
        let mut events =
            Parser::new_with_broken_link_callback(text, self.syntax.options(), to_anchor).into_offset_iter();
        let marks = self.syntax.settings.quotes.as_ref();
        let mut quotes = marks.map(Quotes::new);
        let joins_lines =
            !self.syntax.notation.is_preset() && self.syntax.settings.soft_break != SoftBreak::Br;
        let mut last_letter = None;
        // Text that is still to be added. Most paragraphs' lines can be, in one piece.
        let mut waiting = 0..0;
        while let Some((event, range)) = events.next() {
            if self.is_too_deep {
                break;
            }
            match &event {
                Event::Text(found) => last_letter = found.chars().next_back(),
                Event::SoftBreak
                    if joins_lines && is_inside_unspaced_text(last_letter, &text[range.end..]) =>
                {
                    continue;
                }
                Event::End(TagEnd::Paragraph | TagEnd::Heading(_) | TagEnd::Item | TagEnd::TableCell) => {
                    quotes = marks.map(Quotes::new)
                }
                Event::End(_) => {}
                _ => last_letter = None,
            }
            let is_typed = self.is_as_typed(&event, text, range.clone());
            if !is_typed || waiting.end != range.start || self.map.has_markers() {
                let done = std::mem::replace(&mut waiting, range.start..range.start);
                self.typed_text(text, done, events.reference_definitions());
            }
            if is_typed {
                waiting.end = range.end;
                continue;
            }
            let span = self.map.span(without_line_ends(text, range.clone()));
            match event {
                Event::Start(Tag::CodeBlock(kind)) => self.code_block(&kind, &mut events, span),
                Event::Start(Tag::HtmlBlock) => self.html_block(&mut events, text),
                Event::Start(tag) => self.start(tag, &text[range], span),
                Event::End(tag) => self.end(tag),
                Event::Rule => {
                    self.leave_text();
                    self.add(Element::new("hr"), span);
                }
                Event::Text(_) if self.syntax.settings.smart_punctuation && is_in_address(text, &range) => {
                    self.enter_text(span);
                    self.add_text(&text[range], span);
                }
                Event::Text(made)
                    if let Some(mark) =
                        quotes.as_mut().and_then(|quotes| quotes.mark(&made, text, range.clone())) =>
                {
                    self.enter_text(span);
                    self.add_text(mark, span);
                }
                inline => {
                    self.enter_text(span);
                    self.inline(inline, range);
                }
            }
        }
    }

    /// Whether the event is text that stands just so in its range.
    fn is_as_typed(&self, event: &Event, text: &str, range: Range<usize>) -> bool {
        match (event, text.get(range)) {
            // The parser nearly always lends the very text, which saves comparing it.
            (Event::Text(found), Some(typed)) => std::ptr::eq(typed, &**found) || typed == &**found,
            (Event::SoftBreak, Some("\n")) => self.syntax.settings.soft_break == SoftBreak::Newline,
            _ => false,
        }
    }

    fn typed_text(&mut self, text: &str, range: Range<usize>, definitions: &RefDefs) {
        if !range.is_empty() {
            self.enter_text(self.map.span(without_line_ends(text, range.clone())));
            self.text_with_markers(&text[range.clone()], range.start, definitions);
        }
    }

    fn inline(&mut self, event: Event, range: Range<usize>) {
        let span = self.map.span(range.clone());
        match event {
            Event::Text(text) => self.add_text(&self.map.restore(&text), span),
            Event::Code(code) => {
                let element = self.add(Element::new("code"), span);
                self.tree.push_text(element, &self.map.restore(&code), span);
            }
            Event::InlineHtml(html) | Event::Html(html) => {
                self.html(&self.map.restore(&html), range.start, false)
            }
            Event::FootnoteReference(label) => {
                _ = self.add(Kind::FootnoteUse(self.map.restore(&label).into()), span)
            }
            Event::SoftBreak if self.syntax.settings.soft_break == SoftBreak::Newline => {
                self.add_text("\n", span)
            }
            Event::SoftBreak if self.syntax.settings.soft_break == SoftBreak::Space => {
                self.add_text(" ", span)
            }
            Event::SoftBreak | Event::HardBreak => _ = self.add(Element::new("br"), span),
            Event::TaskListMarker(is_checked) => {
                let input = if is_checked {
                    Element::new("input").with("checked", "")
                } else {
                    Element::new("input")
                };
                self.add(input.with("disabled", "").with("type", "checkbox"), span);
                self.add_text(" ", span);
            }
            _ => {}
        }
    }

    fn start(&mut self, tag: Tag, typed: &str, span: Span) {
        match tag {
            Tag::Emphasis | Tag::Strong | Tag::Strikethrough | Tag::Link { .. } | Tag::Image { .. } => {
                self.enter_text(span)
            }
            _ => self.leave_text(),
        }
        let element = match tag {
            Tag::Paragraph => Element::new("p"),
            Tag::Heading { level, .. } => {
                Element::new(["h1", "h2", "h3", "h4", "h5", "h6"][level as usize - 1])
            }
            Tag::BlockQuote(_) => Element::new("blockquote"),
            Tag::List(None) => Element::new("ul"),
            Tag::List(Some(1)) => Element::new("ol"),
            Tag::List(Some(start)) => Element::new("ol").with("start", start.to_string()),
            Tag::Item => Element::new("li"),
            Tag::FootnoteDefinition(label) => {
                return self.open(
                    Kind::FootnoteDefinition(self.map.restore(&label).into()),
                    Opener::Markdown,
                    span,
                );
            }
            Tag::DefinitionList => Element::new("dl"),
            Tag::DefinitionListTitle => Element::new("dt"),
            Tag::DefinitionListDefinition => Element::new("dd"),
            Tag::Table(columns) => {
                self.columns = columns;
                Element::new("table")
            }
            Tag::TableHead | Tag::TableRow => self.row(tag == Tag::TableHead, span),
            Tag::TableCell => self.cell(),
            Tag::Emphasis => Element::new("em"),
            Tag::Strong => Element::new("strong"),
            // The tilde is put back when it ends, and the element goes.
            Tag::Strikethrough if !self.syntax.settings.single_tilde && !typed.starts_with("~~") => {
                Element::new("~")
            }
            Tag::Strikethrough => Element::new("del"),
            Tag::Link { link_type: LinkType::Email, dest_url, .. } => {
                Element::new("a").with("href", format!("mailto:{}", url::encode(&dest_url)))
            }
            Tag::Link {
                link_type: LinkType::ReferenceUnknown | LinkType::CollapsedUnknown,
                dest_url,
                ..
            } => self.with_target(Element::new("a"), "href", &dest_url, "").with(UNDEFINED_REFERENCE, ""),
            Tag::Link { dest_url, title, .. } => {
                self.with_target(Element::new("a"), "href", &dest_url, &title)
            }
            Tag::Image { dest_url, title, .. } => self.with_target(
                Element::new("img").with("src", "").with("alt", ""),
                "src",
                &dest_url,
                &title,
            ),
            _ => Element::new("span"),
        };
        self.open(element, Opener::Markdown, span);
    }

    fn with_target(&self, element: Element, attribute: &str, destination: &str, title: &str) -> Element {
        let element = element.with(attribute, url::encode(&self.map.restore(destination)));
        if title.is_empty() { element } else { element.with("title", self.map.restore(title)) }
    }

    /// Opens the group that a row belongs in, if it is the group's first.
    fn row(&mut self, is_head: bool, span: Span) -> Element {
        self.column = 0;
        if self.tree.is(self.current(), "table") {
            self.open(Element::new(if is_head { "thead" } else { "tbody" }), Opener::Markdown, span);
        }
        self.tree.extend_span(self.current(), span);
        Element::new("tr")
    }

    fn cell(&mut self) -> Element {
        let is_head = self.tree.parent(self.current()).is_some_and(|group| self.tree.is(group, "thead"));
        let cell = Element::new(if is_head { "th" } else { "td" });
        self.column += 1;
        match self.columns.get(self.column - 1) {
            Some(Alignment::Left) => cell.with("align", "left"),
            Some(Alignment::Center) => cell.with("align", "center"),
            Some(Alignment::Right) => cell.with("align", "right"),
            _ => cell,
        }
    }

    fn end(&mut self, tag: TagEnd) {
        if !matches!(
            tag,
            TagEnd::Emphasis | TagEnd::Strong | TagEnd::Strikethrough | TagEnd::Link | TagEnd::Image
        ) {
            self.leave_text();
        }
        let Some(node) = self.close_markdown() else { return };
        match tag {
            TagEnd::Paragraph => self.tidy_paragraph(node),
            TagEnd::TableRow => self.report_extra_cells(node),
            TagEnd::TableHead => drop(self.close_markdown()),
            TagEnd::Table if self.tree.is(node, "tbody") => drop(self.close_markdown()),
            TagEnd::Image => {
                let alt = self.alt_text(node);
                if let Some(image) = self.tree.element(node) {
                    self.tree.replace(node, image.clone().with("alt", alt).into());
                }
            }
            TagEnd::Strikethrough if self.tree.is(node, "~") => {
                let span = self.tree.span(node);
                self.tree.create_before(node, Kind::text("~"), span);
                self.tree.dissolve(node);
                self.add_text("~", span);
            }
            _ => {}
        }
        self.close_due_frames();
    }

    /// GFM drops the cells that a row has beyond its header's.
    fn report_extra_cells(&mut self, row: NodeId) {
        if self.syntax.notation.is_preset() {
            return;
        }
        let Some(last) = self.tree.last_child(row) else { return };
        let rest = Span::new(
            self.tree.span(row).file,
            self.tree.span(last).range().end..self.tree.span(row).range().end,
        );
        if self.map.source_of(rest).contains(|c: char| c != '|' && !c.is_whitespace()) {
            let warning = Diagnostic::warning(
                Code::Table,
                "this row has more cells than the table's header, and these are not shown",
            );
            self.report(warning.with_hint("write a bar in a cell as `\\|`, also in code"), rest);
        }
    }

    fn close_markdown(&mut self) -> Option<NodeId> {
        self.close_frames(self.frames.iter().rposition(|frame| frame.opener == Opener::Markdown)? + 1);
        self.frames.pop().map(|frame| frame.node)
    }

    fn alt_text(&self, image: NodeId) -> String {
        let piece = |id| match self.tree.kind(id) {
            Kind::Text(text) => text.as_str(),
            Kind::Element(inner) => inner.get("alt").unwrap_or(if inner.name == "br" { " " } else { "" }),
            _ => self.tree.source_of(id),
        };
        let next = |&id: &NodeId| self.tree.following(id, image, self.tree.component(id).is_none());
        std::iter::successors(self.tree.first_child(image), next).map(piece).collect()
    }

    fn code_block<'t>(
        &mut self,
        kind: &CodeBlockKind,
        events: &mut impl Iterator<Item = (Event<'t>, Range<usize>)>,
        span: Span,
    ) {
        self.leave_text();
        let mut code = String::new();
        while let Some((Event::Text(text), _)) = events.next() {
            code.push_str(&self.map.restore(&text));
        }
        let info = match kind {
            CodeBlockKind::Fenced(info) => info,
            CodeBlockKind::Indented => "",
        };
        let first_word = info.split_ascii_whitespace().next().unwrap_or_default();
        let component = || {
            self.syntax
                .vocabulary
                .get(first_word)
                .filter(|known| known.name == first_word && first_word.starts_with(char::is_uppercase))
        };
        let node = if self.syntax.notation.is_preset() {
            Kind::Code(Box::new(CodeBlock {
                code,
                fence: Fence { language: first_word.into(), ..Fence::default() },
                ..CodeBlock::default()
            }))
        } else if first_word == "math" && self.syntax.settings.math {
            Math::node(code.trim_end(), true, true)
        } else if component().is_some() {
            return self.fenced_component(first_word, info[first_word.len()..].trim(), code, span);
        } else {
            Kind::Code(Box::new(CodeBlock { code, fence: fence::parse(info), ..CodeBlock::default() }))
        };
        self.add(node, span);
    }

    /// A fence that is named after a component passes its body as typed, and its line as props.
    fn fenced_component(&mut self, name: &str, line: &str, code: String, span: Span) {
        let parsed =
            directive::attributes(line, 0, 0).or_else(|| directive::attributes(&format!("{{{line}}}"), 0, 0));
        if parsed.is_none() {
            let error =
                Diagnostic::error(Code::TagSyntax, format!("the props of this `{name}` fence are malformed"));
            self.report(
                error.with_hint(format!("write them as in a tag: ```{name} name=\"text\" count={{3}}")),
                span,
            );
        }
        let props =
            parsed.into_iter().flat_map(|(props, _)| props).map(|prop| Prop { span, ..prop }).collect();
        let call = self.add(
            Component { body: BodySource::Given(code.clone()), ..Component::new(name, props, true) },
            span,
        );
        self.tree.push_text(call, &code, span);
    }
}

/// A block's range, without the line ends that the parser counts as part of it.
fn without_line_ends(text: &str, range: Range<usize>) -> Range<usize> {
    range.start
        ..range.start
            + text.get(range.clone()).map_or(range.len(), |typed| typed.trim_end_matches('\n').len())
}

/// Whether dashes, dots or an apostrophe are a part of a URL, of an e-mail address or of an `{#id}`.
fn is_in_address(text: &str, signs: &Range<usize>) -> bool {
    const LONGEST_ADDRESS: usize = 2000;
    let typed = text.get(signs.clone()).unwrap_or_default();
    if typed.is_empty() || !typed.bytes().all(|byte| b"-.'".contains(&byte)) {
        return false;
    }
    let ends_word = |c: char| c.is_whitespace() || "<>[]\"".contains(c);
    let before = &text[text.ceil_char_boundary(signs.start.saturating_sub(LONGEST_ADDRESS))..signs.start];
    let before = before.rsplit(ends_word).next().unwrap_or_default();
    let after = &text[signs.end..text.floor_char_boundary(signs.end + LONGEST_ADDRESS)];
    let after = after.split(ends_word).next().unwrap_or_default();
    let is_closed =
        before.matches(')').count() >= before.matches('(').count().max(1) && before.starts_with('(');
    let is_url = (before.contains("://") || before.trim_start_matches('(').starts_with("www.")) && !is_closed;
    let is_mail = !before.is_empty() && [before, after].iter().any(|side| side.contains('@'));
    let goes_on = after.contains(char::is_alphanumeric);
    (is_url && typed.starts_with('-'))
        || (goes_on && (is_url || is_mail || before.starts_with("{#") || before.starts_with("{.")))
}

/// The address and the title of a reference that nothing defines. `a[i][j]` is none.
fn link_to_anchor<'a>(text: &str, link: BrokenLink<'a>) -> Option<(CowStr<'a>, CowStr<'a>)> {
    let id = link.reference.trim_matches('`');
    let follows_word = text.get(..link.span.start)?.ends_with(|c: char| c.is_alphanumeric() || c == ']');
    let is_id =
        id.contains(char::is_alphabetic) && id.chars().all(|c| c.is_alphanumeric() || "._-".contains(c));
    let is_meant =
        matches!(link.link_type, LinkType::Reference | LinkType::Collapsed) && is_id && !follows_word;
    is_meant.then(|| (format!("#{id}").into(), "".into()))
}
