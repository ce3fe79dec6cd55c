//! Which text is parsed, and by which rules.

use std::ops::Range;

use pulldown_cmark::Options;

use super::vocabulary::Vocabulary;
use crate::config::{Construct, Markdown};
use crate::source::path;

/// The attribute that marks a link whose reference has no definition, until the page's ids are known.
pub(crate) const UNDEFINED_REFERENCE: &str = "data-reference";

/// What a text is written in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Notation {
    Markdown,
    /// Markdown with statements and JSX, and without indented code.
    Mdx,
    /// HTML with component tags.
    Html,
    /// Exactly the CommonMark spec.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line has presets"))]
    CommonMark,
    /// Exactly the GFM spec, with footnotes.
    Gfm,
}

impl Notation {
    pub fn of_file(name: &str, settings: &Markdown) -> Self {
        if path::has_extension(name, &["html", "htm", "svg"]) {
            Self::Html
        } else if path::has_extension(name, &["mdx"]) || settings.has(Construct::Mdx) {
            Self::Mdx
        } else {
            Self::Markdown
        }
    }

    pub fn is_preset(self) -> bool {
        matches!(self, Self::CommonMark | Self::Gfm)
    }
}

/// All that decides how a text is read.
#[derive(Clone, Copy)]
pub(crate) struct Syntax<'a> {
    pub notation: Notation,
    pub settings: &'a Markdown,
    pub vocabulary: &'a Vocabulary,
    /// Whether `{{ }}` in text is an expression.
    pub expressions: bool,
}

impl Syntax<'_> {
    pub(super) fn options(&self) -> Options {
        let gfm = Options::ENABLE_TABLES
            | Options::ENABLE_FOOTNOTES
            | Options::ENABLE_STRIKETHROUGH
            | Options::ENABLE_TASKLISTS;
        match self.notation {
            Notation::CommonMark => Options::empty(),
            Notation::Gfm => gfm,
            _ if self.settings.smart_punctuation => {
                gfm | Options::ENABLE_DEFINITION_LIST | Options::ENABLE_SMART_PUNCTUATION
            }
            _ => gfm | Options::ENABLE_DEFINITION_LIST,
        }
    }
}

/// A range of one of a tree's files.
#[derive(Clone, Debug)]
pub(crate) struct Input {
    pub file: u32,
    pub range: Range<usize>,
}
