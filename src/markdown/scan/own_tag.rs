//! Tells the tags that the scanner takes over from those that it leaves to the HTML parser.

use std::ops::Range;

use compact_str::CompactString;

use super::container::{Body, Closer, Container};
use super::line::Line;
use super::scanner::Scanner;
use crate::config::Construct;
use crate::diagnostic::{Code, Diagnostic};
use crate::markdown::marker::Target;
use crate::markdown::syntax::Notation;
use crate::markdown::tag::{self, Malformed, Reader, Shape, Tag};
use crate::markdown::vocabulary::Meaning;
use crate::tree::{Component, Element, Kind, PropValue, hast, names};

/// A tag that the scanner takes over: a component, or an element whose body is markdown.
pub(super) struct OwnTag<'a> {
    pub tag: Tag<'a>,
    /// The same for every spelling of one component.
    pub name: CompactString,
    pub target: Target,
    pub is_inline: bool,
}

impl OwnTag<'_> {
    pub fn is_empty(&self) -> bool {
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

    pub(super) fn own_tag(&self, at: usize) -> Option<OwnTag<'a>> {
        let name = tag::name_at(&self.text[at..])?;
        let settings = self.syntax.settings;
        let (name, target, is_inline) = match self.syntax.vocabulary.classify(name) {
            Meaning::Known(known) => (known.name.clone(), Target::Known, known.is_inline),
            Meaning::Unknown => (name.into(), Target::Unknown, false),
            // `<P>` is HTML in capitals, unless it has been imported.
            Meaning::Html if name.starts_with(char::is_uppercase) && self.imported.contains(name) => {
                (name.into(), Target::Unknown, false)
            }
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
    pub(super) fn body_closed_at(&self, at: usize) -> Option<(usize, usize)> {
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

    /// Whether a component's body reads differently as markdown than as the raw HTML around it.
    pub(super) fn holds_markdown(&self, own: &OwnTag, closer: &Range<usize>) -> bool {
        own.target == Target::Known
            && self.text[own.tag.end..closer.start].contains(['*', '_', '`', '[', '~', '$'])
    }

    pub(super) fn is_closed_later(&mut self, tag: &Tag) -> bool {
        let text = &self.source.text[..self.input.range.end];
        let closers = self.last_closers.get_or_insert_with(|| {
            memchr::memmem::find_iter(text.as_bytes(), "</")
                .filter_map(|at| Some((tag::name_at(&text[at..])?, at)))
                .collect()
        });
        closers.get(tag.name).is_some_and(|&closer| closer > tag.start)
            && !self.known_unclosed.contains(&tag.start)
    }

    pub(super) fn node(&mut self, own: OwnTag, is_block: bool) -> Kind {
        if own.target != Target::Element {
            return Component::new(&own.name, own.tag.props, is_block).into();
        }
        let mut element = Element { is_raw: true, ..Element::new(&own.name) };
        for prop in own.tag.props.into_iter().filter(|prop| prop.name != "markdown") {
            let name = hast::attribute_name(&prop.name);
            match &prop.value {
                PropValue::Literal(value) => {
                    if let Some(value) = hast::attribute_value(&name, value) {
                        element.set(&name, value);
                    }
                }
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
