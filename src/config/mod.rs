//! The site's settings: what they are, and how they are read and checked.

mod check;
mod constructs;
mod either;
mod folders;
mod globs;
mod images;
mod layers;
mod load;
mod loaded;
mod markdown;
mod merge;
mod model;
mod origin;
mod placeholders;
mod settings;
mod unknown;
mod urls;

pub(crate) use constructs::{AnchorRule, Construct, Constructs, Dialect};
pub(crate) use either::Either;
#[cfg(feature = "images")]
pub(crate) use images::ImageFormat;
pub(crate) use images::Images;
pub(crate) use load::SETTINGS_FILE;
#[cfg(feature = "cli")]
pub(crate) use load::SETTINGS_FILES;
pub(crate) use loaded::Config;
pub(crate) use markdown::{HtmlMode, Markdown, SoftBreak};
pub(crate) use model::{
    Dates, Feed, FeedKind, HoldBack, LlmsTxt, Nav, NavEntry, NavFields, Taxonomy, Version,
};
pub(crate) use placeholders::{Piece, pieces};
pub(crate) use settings::{HighlightEngine, Math, MathOutput, Plugin, Settings};
pub(crate) use urls::{AliasRule, SlugRule, UrlCase, UrlStyle};
