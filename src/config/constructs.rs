//! The syntax of other tools, construct by construct, and the dialects, which are presets of it.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum Construct {
    /// `*[HTML]: Hypertext Markup Language`.
    Abbreviations,
    /// `!!!`, `???`, `=== "Tab"`, `///` and `[TOC]`.
    Admonitions,
    /// `# (1)!` in code, with a list below.
    Annotations,
    /// `::: module.Name` with options below, which calls the component `ApiReference`.
    ApiBlocks,
    /// `{ #id .class key=value }` after an element.
    AttributeLists,
    /// `> [!KIND]` of any kind.
    Callouts,
    /// `^^inserted^^` and `^raised^`.
    Caret,
    /// A bar in a code span does not end a table's cell.
    CodeBars,
    /// `%%never published%%`.
    Comments,
    /// `{++added++}` and the rest of CriticMarkup.
    Critic,
    /// `![[Note]]`, sizes of images, `^ids` of blocks, and code in wikilinks.
    Embeds,
    /// `{{#include}}` and its kin, and hidden lines of code.
    Helpers,
    /// `{{< shortcodes >}}`.
    HugoShortcodes,
    /// `:material-check:`.
    Icons,
    /// A language in front of code in a line, as in `#!python x`.
    InlineCode,
    /// `^[a note]`.
    InlineFootnotes,
    /// `++ctrl+c++`.
    Keys,
    /// `{: .class}` on a line of its own, and `{:toc}`.
    Kramdown,
    /// `{{ }}` and `{% %}`, as Jekyll runs them.
    Liquid,
    /// `highlight-next-line` in code, and `mdx-code-block`.
    MagicComments,
    /// `==marked==`.
    Mark,
    /// The attribute `markdown` on HTML tags, and formulas inside them.
    MarkdownInHtml,
    /// `\(x\)` and `\[x\]`.
    MathBrackets,
    /// Every file is MDX, whatever its extension.
    Mdx,
    /// `Key: value` lines at the top, without dashes around them.
    Metadata,
    /// `[text][id]` without a definition leads to the anchor `id`.
    References,
    /// `--8<-- "file"`.
    Snippets,
    /// `~lowered~`.
    Subscript,
    /// `<<< file`, `<!--@include: -->` and `[[toc]]`. `<script setup>` is dropped.
    Vue,
    /// `{{ shortcodes() }}`.
    ZolaShortcodes,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Constructs(u32);

impl Constructs {
    pub fn has(self, construct: Construct) -> bool {
        self.0 & (1 << construct as u32) != 0
    }

    pub fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub fn with(self, more: &[Construct]) -> Self {
        Self(more.iter().fold(self.0, |bits, &construct| bits | (1 << construct as u32)))
    }
}

/// How a heading becomes an id.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "snake_case")]
pub(crate) enum AnchorRule {
    /// Each space becomes a hyphen, and punctuation goes.
    #[default]
    Github,
    /// Accents and punctuation go, and each run of spaces and hyphens becomes one hyphen.
    Words,
    /// The same, and all that is not ASCII goes too.
    AsciiWords,
    /// Each run of spaces and punctuation becomes one hyphen, and a leading digit gets an underscore.
    Hyphens,
    /// All is spelled in ASCII, and each run of other signs becomes one hyphen.
    Transliterated,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Deserialize, Serialize)]
#[cfg_attr(feature = "cli", derive(schemars::JsonSchema))]
#[serde(rename_all = "lowercase")]
pub(crate) enum Dialect {
    Mkdocs,
    Mdbook,
    Vitepress,
    Docusaurus,
    Obsidian,
}

impl Dialect {
    pub const ALL: [Self; 5] =
        [Self::Mkdocs, Self::Mdbook, Self::Vitepress, Self::Docusaurus, Self::Obsidian];

    /// The value of the setting.
    pub fn name(self) -> &'static str {
        match self {
            Self::Mkdocs => "mkdocs",
            Self::Mdbook => "mdbook",
            Self::Vitepress => "vitepress",
            Self::Docusaurus => "docusaurus",
            Self::Obsidian => "obsidian",
        }
    }

    pub fn constructs(self) -> Constructs {
        use Construct::*;
        Constructs::default().with(match self {
            Self::Mkdocs => {
                &[Abbreviations, Admonitions, AttributeLists, CodeBars, Icons, MarkdownInHtml, Snippets]
            }
            Self::Mdbook => &[Helpers],
            Self::Vitepress => &[Vue],
            Self::Docusaurus => &[MagicComments, Mdx],
            Self::Obsidian => &[Callouts, Comments, Embeds, InlineFootnotes, Mark],
        })
    }

    pub(super) fn anchors(self) -> AnchorRule {
        match self {
            Self::Mkdocs => AnchorRule::Words,
            Self::Vitepress => AnchorRule::Hyphens,
            _ => AnchorRule::Github,
        }
    }
}
