//! The site's settings: what they are, and how they are read and checked.

mod check;
mod detect;
mod either;
mod folders;
mod load;
mod markdown;
mod merge;
mod model;
mod origin;
mod settings;
mod unknown;

#[cfg(feature = "cli")]
pub(crate) use detect::possible_files;
pub(crate) use either::Either;
pub(crate) use load::{Config, SETTINGS_FILE};
pub(crate) use markdown::{Dialect, HtmlMode, Markdown, SoftBreak};
pub(crate) use model::{
    Dates, Feed, FeedKind, LlmsTxt, Nav, NavEntry, NavFields, UrlCase, UrlStyle, Version,
};
pub(crate) use settings::{HighlightEngine, Math, MathOutput, Plugin, Settings};
