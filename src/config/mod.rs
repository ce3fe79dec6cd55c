//! The site's settings: what they are, and how they are read and checked.

mod check;
mod detect;
mod load;
mod markdown;
mod merge;
mod origin;
mod settings;
mod unknown;

#[cfg(feature = "cli")]
pub(crate) use detect::possible_files;
pub(crate) use load::{Config, SETTINGS_FILE};
pub(crate) use markdown::{Dialect, HtmlMode, Markdown, SoftBreak};
pub(crate) use settings::{Feed, HighlightEngine, Math, MathOutput, NavEntry, Plugin, Settings};
