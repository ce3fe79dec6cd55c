//! The `markdown` settings, which `overrides` can change by path.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::constructs::{AnchorRule, Construct, Constructs, Dialect};

#[derive(Clone, Debug, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(default)]
pub(crate) struct Markdown {
    /// What becomes of raw HTML.
    pub html: HtmlMode,
    /// Additions to the sanitiser's allow-list.
    pub sanitize: Sanitize,
    /// Further URL schemes that links may use.
    pub url_schemes: Vec<String>,
    /// Keeps only these elements.
    pub allowed_elements: Option<Vec<String>>,
    /// Removes these elements.
    pub disallowed_elements: Option<Vec<String>>,
    /// Whether the content of a removed element stays.
    pub unwrap_disallowed: bool,
    /// Goes before every id that content sets.
    pub id_prefix: String,
    /// Whether `$x$` is a formula.
    pub math: bool,
    /// Whether `{{ x }}` in text is evaluated.
    pub expressions: bool,
    /// Whether quotes, dashes and dots become typographic ones.
    pub smart_punctuation: bool,
    /// The four quotation marks that it writes, the outer pair first, if not those of the page's language.
    pub quotes: Option<[String; 4]>,
    /// Whether `~x~` is struck through, as `~~x~~` is.
    pub single_tilde: bool,
    /// What a line end inside a paragraph becomes.
    pub soft_break: SoftBreak,
    /// Whether elements get a `data-sourcepos` attribute.
    pub source_positions: bool,
    /// The words around footnotes.
    pub footnotes: Footnotes,
    /// A preset of another tool's syntax and heading ids.
    pub dialect: Option<Dialect>,
    /// Constructs of other tools to understand, beside those of the dialect.
    pub syntax: Vec<Construct>,
    /// How a heading becomes an id, if not as the dialect says.
    pub anchors: Option<AnchorRule>,
    /// What stands before the number of a repeated id.
    pub anchor_repeat: String,
    /// Files whose text is added to every page, for their definitions.
    pub append: Vec<String>,
    /// By language, what starts the lines of code that `helpers` hides.
    pub hidden_lines: BTreeMap<String, String>,
}

impl Markdown {
    pub fn constructs(&self) -> Constructs {
        self.dialect.map(Dialect::constructs).unwrap_or_default().with(&self.syntax)
    }

    pub fn has(&self, construct: Construct) -> bool {
        self.constructs().has(construct)
    }

    pub fn anchor_rule(&self) -> AnchorRule {
        self.anchors.or(self.dialect.map(Dialect::anchors)).unwrap_or_default()
    }
}

impl Default for Markdown {
    fn default() -> Self {
        Self {
            html: HtmlMode::Sanitize,
            sanitize: Sanitize::default(),
            url_schemes: Vec::new(),
            allowed_elements: None,
            disallowed_elements: None,
            unwrap_disallowed: false,
            id_prefix: String::new(),
            math: true,
            expressions: false,
            smart_punctuation: false,
            quotes: None,
            single_tilde: true,
            soft_break: SoftBreak::Newline,
            source_positions: false,
            footnotes: Footnotes::default(),
            dialect: None,
            syntax: Vec::new(),
            anchors: None,
            anchor_repeat: "-".into(),
            append: Vec::new(),
            hidden_lines: BTreeMap::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(crate) enum HtmlMode {
    Sanitize,
    Allow,
    Verbatim,
    Escape,
    Skip,
}

impl HtmlMode {
    /// Whether the author may run script in a reader's browser.
    pub fn is_trusted(self) -> bool {
        matches!(self, Self::Allow | Self::Verbatim)
    }

    /// Whether raw HTML becomes elements of the tree.
    pub fn is_parsed(self) -> bool {
        matches!(self, Self::Sanitize | Self::Allow)
    }
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(default)]
pub(crate) struct Sanitize {
    /// Further elements to keep.
    pub elements: Vec<String>,
    /// Further attributes to keep, by element; `*` is every element.
    pub attributes: BTreeMap<String, Vec<String>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(crate) enum SoftBreak {
    Newline,
    Br,
    Space,
}

#[derive(Clone, Debug, Default, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(default)]
pub(crate) struct Footnotes {
    /// The heading above the notes. Defaults to "Footnotes", in the page's language if the theme has it.
    pub label: Option<String>,
    /// The label of each link back. Defaults to "Back to content".
    pub back_label: Option<String>,
    /// The id of a note, with its `{number}` or its `{label}`. Defaults to `fn-{number}`.
    pub id: Option<String>,
}
