//! What a node can be.

use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

use compact_str::CompactString;
use serde_json::Value;

/// A range of bytes in one of a tree's files.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Span {
    pub file: u32,
    start: u32,
    end: u32,
}

impl Span {
    /// Offsets fit, because the size of a page is limited.
    pub fn new(file: u32, range: Range<usize>) -> Self {
        Self { file, start: range.start as u32, end: range.end.max(range.start) as u32 }
    }

    pub fn range(self) -> Range<usize> {
        self.start as usize..self.end as usize
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self { end: last.end.max(self.end), ..self }
    }

    /// A range counted from this span's start, kept inside it.
    pub fn part(self, range: Range<usize>) -> Self {
        let inside = |offset: usize| (self.start as usize + offset).min(self.end as usize);
        Self::new(self.file, inside(range.start)..inside(range.end))
    }
}

#[derive(Clone, Debug)]
pub(crate) enum Kind {
    Root,
    Text(CompactString),
    /// HTML that is written as it stands.
    Raw(String),
    Comment(String),
    Element(Element),
    Component(Box<Component>),
    Code(Box<CodeBlock>),
    Math(Box<Math>),
    /// The inside of `{{ }}`, until it is evaluated.
    Expression(String),
    /// A `[[link]]`, until it is resolved.
    WikiLink(Box<WikiLink>),
    /// A `[^label]`, until footnotes are gathered.
    FootnoteUse(String),
    /// A `[^label]:` with its children, until footnotes are gathered.
    FootnoteDefinition(String),
}

impl Kind {
    pub fn text(text: impl Into<CompactString>) -> Self {
        Self::Text(text.into())
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Attribute {
    pub name: CompactString,
    pub value: CompactString,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Element {
    pub name: CompactString,
    pub attributes: Vec<Attribute>,
    /// Whether it was typed as HTML, rather than made from markdown.
    pub is_raw: bool,
    pub role: Option<Box<Role>>,
}

/// Makes an element answer to a template that is not named after its tag.
#[derive(Clone, Debug)]
pub(crate) struct Role {
    pub template: &'static str,
    /// A map of the template's variables.
    pub variables: Value,
}

impl Element {
    pub fn new(name: &str) -> Self {
        Self { name: name.into(), ..Self::default() }
    }

    pub fn with(mut self, name: &str, value: impl Into<CompactString>) -> Self {
        self.set(name, value);
        self
    }

    pub fn with_role(self, template: &'static str, variables: Value) -> Self {
        Self { role: Some(Box::new(Role { template, variables })), ..self }
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.attributes
            .iter()
            .find(|attribute| attribute.name == name)
            .map(|attribute| attribute.value.as_str())
    }

    pub fn set(&mut self, name: &str, value: impl Into<CompactString>) {
        match self.attributes.iter_mut().find(|attribute| attribute.name == name) {
            Some(attribute) => attribute.value = value.into(),
            None => self.attributes.push(Attribute { name: name.into(), value: value.into() }),
        }
    }

    pub fn remove(&mut self, name: &str) {
        self.attributes.retain(|attribute| attribute.name != name);
    }

    /// Adds a word to an attribute that is a list of words, such as `class`.
    pub fn add_word(&mut self, name: &str, word: &str) {
        match self.get(name) {
            Some(words) if words.split_ascii_whitespace().any(|present| present == word) => {}
            Some(words) if !words.is_empty() => self.set(name, format!("{words} {word}")),
            _ => self.set(name, word),
        }
    }

    pub fn heading_level(&self) -> Option<u8> {
        match self.name.as_bytes() {
            [b'h', digit @ b'1'..=b'6'] => Some(digit - b'0'),
            _ => None,
        }
    }
}

impl From<Element> for Kind {
    fn from(element: Element) -> Self {
        Self::Element(element)
    }
}

/// A call of a component, however it was written.
#[derive(Clone, Debug)]
pub(crate) struct Component {
    /// The component's own name if it is known, else the name as typed.
    pub name: CompactString,
    pub props: Vec<Prop>,
    /// Whether it stands among blocks, rather than in a line of text.
    pub is_block: bool,
    pub body: BodySource,
    pub form: Form,
}

/// What a file declares.
#[derive(Clone, Debug)]
pub(crate) enum Statement {
    Import { name: String, export: String, from: String },
    Constant { name: String, value: serde_json::Value },
    Abbreviation { word: String, meaning: String },
}

/// How a call was written, which matters only when there is no such component.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Form {
    Tag,
    Directive,
    /// `:::note`, `> [!NOTE]` and their kin, which call `Callout`.
    Admonition,
    /// Another tool's syntax.
    Dialect,
}

impl Component {
    pub fn new(name: &str, props: Vec<Prop>, is_block: bool) -> Self {
        Self { name: name.into(), props, is_block, body: BodySource::Given(String::new()), form: Form::Tag }
    }

    pub fn written_as(self, form: Form) -> Self {
        Self { form, ..self }
    }

    /// The prop `name`, if it was given as plain text.
    pub fn text_prop(&self, name: &str) -> Option<&str> {
        match &self.props.iter().rfind(|prop| prop.name == name)?.value {
            PropValue::Literal(value) => value.as_str(),
            PropValue::Expression(_) => None,
        }
    }
}

impl From<Component> for Kind {
    fn from(component: Component) -> Self {
        Self::Component(Box::new(component))
    }
}

/// Where to find a component's body as it was typed.
#[derive(Clone, Debug)]
pub(crate) enum BodySource {
    /// In the file, behind this many quote marks on each line.
    InFile {
        span: Span,
        quotes: usize,
    },
    Given(String),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Prop {
    pub name: CompactString,
    pub value: PropValue,
    pub span: Span,
}

impl Prop {
    pub fn literal(name: &str, value: impl Into<Value>, span: Span) -> Self {
        Self { name: name.into(), value: PropValue::Literal(value.into()), span }
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum PropValue {
    Literal(Value),
    /// The inside of `{ }` that is not JSON5.
    Expression(String),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct CodeBlock {
    pub code: String,
    pub fence: Fence,
    /// Attributes of the `<pre>`.
    pub attributes: Vec<Attribute>,
    /// The inside of `<code>`, once the code is highlighted.
    pub highlighted: Option<Arc<str>>,
    /// What is shown in its place, if it is a diagram that has been drawn.
    pub drawing: Option<Arc<str>>,
}

/// What the first line of a fenced block says.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Fence {
    pub language: CompactString,
    /// All that follows the language, as typed.
    pub meta: String,
    pub title: Option<String>,
    /// The number of the first line, if lines are numbered.
    pub first_number: Option<usize>,
    /// Marked lines, counted from 1.
    pub marks: Vec<(LineMark, RangeInclusive<usize>)>,
    pub words: Vec<String>,
    /// The file to include, with its `#` part.
    pub file: Option<String>,
    /// Whether the include was written in another tool's syntax.
    pub is_dialect: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Deserialize, serde::Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum LineMark {
    Marked,
    Inserted,
    Deleted,
}

#[derive(Clone, Debug)]
pub(crate) struct Math {
    pub tex: String,
    pub display: bool,
    /// Whether it stands among blocks, rather than in a line of text.
    pub is_block: bool,
    /// The formula as HTML, once it is rendered. One that fails has none.
    pub rendered: Option<Arc<str>>,
}

impl Math {
    pub fn node(tex: impl Into<String>, display: bool, is_block: bool) -> Kind {
        Kind::Math(Box::new(Self { tex: tex.into(), display, is_block, rendered: None }))
    }
}

#[derive(Clone, Debug)]
pub(crate) struct WikiLink {
    /// The page or file, with its `#` part.
    pub target: String,
    pub label: Option<String>,
    /// Whether it starts with `!`.
    pub is_embed: bool,
    /// The URL of a link definition with the same label, which makes it a link in plain CommonMark.
    pub defined_as: Option<String>,
}
