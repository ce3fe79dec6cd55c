//! Decides whether a tag is a block or stands in text, and pairs block tags.

use compact_str::CompactString;

use super::blocks::Next;
use super::containers::{Body, Closer, Container};
use super::line::{Line, run_length};
use super::{Leaf, Scanner};
use crate::config::Construct;
use crate::diagnostic::{Code, Diagnostic};
use crate::markdown::marker::{Closing, Marker, Opening, Placement, Target, Unclosed};
use crate::markdown::syntax::Notation;
use crate::markdown::tag::{self, Malformed, Reader, Shape, Tag};
use crate::markdown::vocabulary::Meaning;
use crate::tree::{Component, Element, Kind, PropValue, hast, names};

/// A tag that the scanner takes over: a component, or an element whose body is markdown.
pub(super) struct OwnTag<'a> {
    tag: Tag<'a>,
    /// The same for every spelling of one component.
    name: CompactString,
    target: Target,
    is_inline: bool,
}

impl OwnTag<'_> {
    fn is_empty(&self) -> bool {
        self.tag.shape == Shape::SelfClosing || (self.target == Target::Element && names::is_void(&self.name))
    }
}

/// Elements in which nothing is interpreted.
pub(super) fn is_literal_element(name: &str) -> bool {
    matches!(name, "script" | "style" | "textarea" | "pre" | "code")
}

impl<'a> Scanner<'a> {
    pub(super) fn read_tag(&self, at: usize) -> Result<Tag<'a>, Malformed> {
        let reader = Reader { text: self.text, at, file: self.input.file, quotes: self.quotes() };
        if self.patience.get() == 0 {
            return Err(Malformed { at, expected: "", reached: at });
        }
        reader.tag().inspect_err(|malformed| self.waste(malformed.reached - at))
    }

    fn own_tag(&self, at: usize) -> Option<OwnTag<'a>> {
        let name = tag::name_at(&self.text[at..])?;
        let settings = self.syntax.settings;
        let (name, target, is_inline) = match self.syntax.vocabulary.classify(name) {
            Meaning::Known(known) => (known.name.clone(), Target::Known, known.is_inline),
            Meaning::Unknown => (name.into(), Target::Unknown, false),
            Meaning::Html
                if !settings.html.is_parsed()
                    || (is_literal_element(name) && !self.is_styled_code(at))
                    || name.starts_with(char::is_uppercase) =>
            {
                return None;
            }
            Meaning::Html
                if self.syntax.notation == Notation::Mdx
                    || self.constructs.has(Construct::MarkdownInHtml) =>
            {
                (name.into(), Target::Element, !names::is_block(name))
            }
            Meaning::Html => return None,
        };
        let tag = self.read_tag(at).ok()?;
        let holds_markdown = || {
            tag.props
                .iter()
                .any(|prop| prop.name == "markdown" && prop.value != PropValue::Literal("0".into()))
        };
        let is_ours = target != Target::Element || self.syntax.notation == Notation::Mdx || holds_markdown();
        is_ours.then_some(OwnTag { tag, name, target, is_inline })
    }

    /// Whether this is a `<code>` with JSX in its tag, which no HTML parser reads, or the end of one.
    fn is_styled_code(&self, at: usize) -> bool {
        let rest = &self.text[at..];
        if self.syntax.notation != Notation::Mdx {
            return false;
        }
        if rest.starts_with("</code>") {
            let is_its = |closer: &Closer| matches!(closer, Closer::Tag { name, .. } if name == "code");
            return self.inline_tags.iter().any(|open| open == "code") || self.find_body(is_its).is_some();
        }
        rest.starts_with("<code ") && self.read_tag(at).is_ok_and(|tag| self.text[at..tag.end].contains("={"))
    }

    pub(super) fn starts_with_own_tag(&self, at: usize) -> bool {
        self.own_tag(at).is_some()
    }

    pub(super) fn starts_with_block_tag(&self, line: &Line) -> bool {
        self.own_tag(line.content_start())
            .is_some_and(|own| own.target == Target::Known && !own.is_inline && own.tag.shape != Shape::Close)
    }

    /// The body that the closing tag at `at` ends, and the end of that tag.
    fn body_closed_at(&self, at: usize) -> Option<(usize, usize)> {
        self.find_body(|closer| matches!(closer, Closer::Tag { .. }))?;
        let tag = self.read_tag(at).ok()?;
        let name = match self.syntax.vocabulary.classify(tag.name) {
            Meaning::Known(known) => &known.name,
            _ => tag.name,
        };
        let index =
            self.find_body(|closer| matches!(closer, Closer::Tag { name: open, .. } if open == name))?;
        let is_nested = matches!(
            &self.containers[index],
            Container::Body(Body { closer: Closer::Tag { nested: 1.., .. }, .. })
        );
        (!is_nested && !self.inline_tags.iter().any(|open| open == name)).then_some((index, tag.end))
    }

    pub(super) fn ends_a_body(&self, at: usize) -> bool {
        self.text[at..].starts_with("</") && self.body_closed_at(at).is_some()
    }

    /// Handles a closing tag at `at`, on a line that starts at `from`, if it ends a body.
    pub(super) fn closing_tag(&mut self, from: usize, at: usize) -> Option<Next> {
        let (index, end) = self.body_closed_at(at)?;
        self.close_body(index, from, at..end);
        Some(Next::Rest(end))
    }

    /// Handles a line that starts with a tag, if that tag is a block.
    pub(super) fn block_tag(&mut self, line: &Line) -> Option<Next> {
        let own = self
            .own_tag(line.content_start())
            .filter(|own| own.tag.shape != Shape::Close && own.tag.start >= self.literal_until)?;
        let (start, end) = (own.tag.start, own.tag.end);
        let (in_paragraph, in_html) = (self.leaf == Leaf::Paragraph, self.leaf == Leaf::Html(None));
        // Of a tag that we do not know, the surroundings say whether it is meant as a block.
        let stays_in_text = if own.target == Target::Unknown { in_paragraph } else { own.is_inline };
        let is_alone = self.ends_line(end);
        if own.is_empty() {
            let is_block =
                is_alone && !in_html && (!stays_in_text || (own.target == Target::Element && !in_paragraph));
            return is_block.then(|| {
                let node = self.node(own, true);
                self.block_marker(line, start..end, Marker::Leaf(node));
                Next::Rest(end)
            });
        }
        if !is_alone {
            let limit = if in_html { self.line_end(end) } else { self.paragraph_end(end) };
            if let Some(closer) = self.matching_closer(&own, limit) {
                let is_on_this_line = !self.text[end..closer.start].contains('\n');
                if in_html
                    && self.holds_markdown(&own, &closer)
                    && (!stays_in_text || self.ends_line(closer.end))
                {
                    let next = self.one_line_tag(line, own, closer);
                    self.resume_html();
                    return Some(next);
                } else if stays_in_text || in_html || !self.ends_line(closer.end) {
                    return None;
                } else if is_on_this_line {
                    return Some(self.one_line_tag(line, own, closer));
                }
            } else if stays_in_text && in_paragraph {
                return None;
            }
        } else if in_paragraph && own.is_inline && self.closes_in_paragraph(&own) {
            return None;
        }
        self.open_body(line, own)
    }

    /// Whether a component's body reads differently as markdown than as the raw HTML around it.
    fn holds_markdown(&self, own: &OwnTag, closer: &std::ops::Range<usize>) -> bool {
        own.target == Target::Known
            && self.text[own.tag.end..closer.start].contains(['*', '_', '`', '[', '~', '$'])
    }

    fn closes_in_paragraph(&mut self, own: &OwnTag) -> bool {
        let limit = self.paragraph_end(own.tag.end);
        self.matching_closer(own, limit).is_some()
    }

    fn open_body(&mut self, line: &Line, own: OwnTag) -> Option<Next> {
        let opener = own.tag.start..own.tag.end;
        if own.target != Target::Known && !self.is_closed_later(&own.tag) {
            return None;
        }
        let mut body =
            Body::new(Closer::Tag { name: own.name.clone(), target: own.target, nested: 0 }, opener.clone());
        body.resumes_html = self.leaf == Leaf::Html(None);
        let node = self.node(own, true);
        self.block_marker(line, opener.clone(), self.opening(node, Placement::Block));
        self.containers.push(Container::Body(body));
        Some(Next::Rest(opener.end))
    }

    fn one_line_tag(&mut self, line: &Line, own: OwnTag, closer: std::ops::Range<usize>) -> Next {
        let opener = own.tag.start..own.tag.end;
        let node = self.node(own, true);
        self.block_marker(line, opener.clone(), self.opening(node, Placement::OneLine));
        self.one_line_body(opener.end..closer.start, closer)
    }

    /// Writes `body` as a paragraph that nothing in it can turn into another block, then closes it.
    pub(super) fn one_line_body(
        &mut self,
        body: std::ops::Range<usize>,
        closer: std::ops::Range<usize>,
    ) -> Next {
        self.new_line();
        self.out.inline_marker(body.start..body.start, Marker::Nothing);
        // With the text cut short and no containers, nothing in the body can reach past it.
        let whole = std::mem::replace(&mut self.text, &self.source.text[..body.end]);
        let containers = std::mem::take(&mut self.containers);
        self.paragraph_end = body.end;
        self.inline(body.start);
        (self.text, self.containers) = (whole, containers);
        self.set_leaf(Leaf::None);
        self.out.replace(body.end..closer.start, "");
        self.new_line();
        self.out.block_marker(closer.clone(), Marker::CloseBlock);
        Next::Rest(closer.end)
    }

    /// The tag before `limit` that closes `own`, passing over code spans and pairs of the same name.
    fn matching_closer(&self, own: &OwnTag, limit: usize) -> Option<std::ops::Range<usize>> {
        let (mut at, mut depth) = (own.tag.end, 0usize);
        while let Some(length) =
            self.text.as_bytes().get(at..limit).and_then(|rest| memchr::memchr3(b'<', b'`', b'\\', rest))
        {
            at += length;
            at = match self.text.as_bytes()[at] {
                b'\\' => at + 2,
                b'`' => self.after_code_span(at, limit).unwrap_or(at + run_length(&self.text[at..], b'`')),
                _ => match self
                    .own_tag(at)
                    .filter(|other| other.name == own.name)
                    .map(|other| other.tag)
                    .or_else(|| self.read_tag(at).ok().filter(|tag| tag.name == own.name))
                {
                    Some(tag) if tag.shape == Shape::Close && depth == 0 => {
                        self.waste((tag.start - own.tag.end) / 8);
                        return Some(tag.start..tag.end);
                    }
                    Some(tag) => {
                        depth = depth + usize::from(tag.shape == Shape::Open)
                            - usize::from(tag.shape == Shape::Close);
                        tag.end
                    }
                    None => at + 1,
                },
            };
            if self.patience.get() == 0 {
                break;
            }
        }
        self.waste(limit.saturating_sub(own.tag.end) / 8);
        None
    }

    fn is_closed_later(&mut self, tag: &Tag) -> bool {
        let text = &self.source.text[..self.input.range.end];
        let closers = self.last_closers.get_or_insert_with(|| {
            memchr::memmem::find_iter(text.as_bytes(), "</")
                .filter_map(|at| Some((tag::name_at(&text[at..])?, at)))
                .collect()
        });
        closers.get(tag.name).is_some_and(|&closer| closer > tag.start)
            && !self.known_unclosed.contains(&tag.start)
    }

    /// Handles a tag in text, and returns its end. `Err` means that a block starts or ends here.
    pub(super) fn inline_tag(&mut self, at: usize, may_break: bool) -> Result<Option<usize>, ()> {
        if may_break && self.ends_a_body(at) {
            return Err(());
        }
        let Some(own) = self.own_tag(at) else { return Ok(self.other_tag(at)) };
        let (range, name, target) = (at..own.tag.end, own.name.clone(), own.target);
        let marker = if own.tag.shape == Shape::Close {
            if let Some(index) = self.inline_tags.iter().rposition(|open| *open == name) {
                self.inline_tags.truncate(index);
            }
            Marker::CloseInline(Closing { name, target })
        } else if own.is_empty() {
            Marker::Leaf(self.node(own, false))
        } else {
            let is_generic = own.tag.props.is_empty()
                && self.text[..at].ends_with(|c: char| c.is_alphanumeric() || c == ':');
            let may_be_block = may_break
                && target == Target::Known
                && !is_generic
                && self.leaf == Leaf::Paragraph
                && self.inline_tags.is_empty();
            if may_be_block && !own.is_inline && self.ends_line(range.end) && !self.closes_in_paragraph(&own)
            {
                return Err(());
            }
            let may_leave_html =
                may_break && !own.is_inline && self.leaf == Leaf::Html(None) && self.inline_tags.is_empty();
            if may_leave_html
                && self
                    .matching_closer(&own, self.line_end(range.end))
                    .is_some_and(|closer| self.holds_markdown(&own, &closer))
            {
                return Err(());
            }
            let has_values = own.tag.props.iter().any(|prop| prop.value != PropValue::Literal(true.into()));
            let if_unclosed = match target {
                Target::Known if !is_generic => Unclosed::Error,
                Target::Element if names::is_html(&name) || has_values => Unclosed::Ends,
                Target::Unknown if has_values => Unclosed::UnknownTag,
                _ => Unclosed::Text,
            };
            if if_unclosed == Unclosed::Text && target != Target::Known && !self.is_closed_later(&own.tag) {
                Marker::Leaf(Kind::text(&self.text[range.clone()]))
            } else {
                self.inline_tags.extend((self.inline_tags.len() <= crate::limits::NESTING).then_some(name));
                Marker::Open(Box::new(Opening {
                    node: self.node(own, false),
                    placement: Placement::Inline,
                    if_unclosed,
                    quotes: self.quotes(),
                }))
            }
        };
        self.out.inline_marker(range.clone(), marker);
        Ok(Some(range.end))
    }

    /// Passes over a tag that is left to the HTML parser, or reports one of ours that is malformed.
    fn other_tag(&mut self, at: usize) -> Option<usize> {
        let name = tag::name_at(&self.text[at..])?;
        let tag = match (self.read_tag(at), self.syntax.vocabulary.classify(name)) {
            (Ok(tag), _) => tag,
            (Err(Malformed { at: fault, expected, .. }), Meaning::Known(_))
                if self.patience.get() > 0 && !self.text[..at].ends_with(char::is_alphanumeric) =>
            {
                let error = Diagnostic::error(
                    Code::TagSyntax,
                    format!("this `<{name}>` tag is malformed: expected {expected}"),
                );
                self.report(
                    error.with_hint(format!(
                        "write `<{name} name=\"text\" count={{3}}>`, or `\\<{name}` for plain text"
                    )),
                    fault..fault + 1,
                );
                return None;
            }
            (Err(_), _) => return None,
        };
        let body = self.find_body(|closer| matches!(closer, Closer::Tag { name: open, .. } if open == name));
        if let Some(Container::Body(Body { closer: Closer::Tag { nested, .. }, .. })) =
            body.map(|index| &mut self.containers[index])
        {
            *nested = (*nested + usize::from(tag.shape == Shape::Open))
                .saturating_sub(usize::from(tag.shape == Shape::Close));
        }
        let mut end = tag.end;
        if tag.shape == Shape::Open && is_literal_element(name) {
            let limit =
                if matches!(self.leaf, Leaf::Html(_)) { self.text.len() } else { self.paragraph_end(at) };
            end = self.find(&format!("</{name}>"), end..limit).unwrap_or(end);
        }
        Some(self.pass_literal(at..end))
    }

    pub(super) fn opening(&self, node: Kind, placement: Placement) -> Marker {
        Marker::Open(Box::new(Opening {
            node,
            placement,
            if_unclosed: Unclosed::Ends,
            quotes: self.quotes(),
        }))
    }

    fn node(&mut self, own: OwnTag, is_block: bool) -> Kind {
        if own.target != Target::Element {
            return Component::new(&own.name, own.tag.props, is_block).into();
        }
        let mut element = Element { is_raw: true, ..Element::new(&own.name) };
        for prop in own.tag.props.into_iter().filter(|prop| prop.name != "markdown") {
            let name = hast::attribute_name(&prop.name);
            match &prop.value {
                PropValue::Literal(value) => hast::attribute_value(&name, value)
                    .into_iter()
                    .for_each(|value| element.set(&name, value)),
                PropValue::Expression(_) => {
                    let warning = Diagnostic::warning(
                        Code::Expression,
                        format!("`{}` is left out, because JavaScript is not run", prop.name),
                    );
                    self.report(warning.with_hint("give it a value in quotes"), prop.span.range());
                }
            }
        }
        element.into()
    }
}
