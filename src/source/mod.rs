//! Reads the site's files: the only module that reads sources from disk.

mod canonical;
mod changes;
mod content;
pub(crate) mod csv;
pub(crate) mod data;
pub(crate) mod decode;
mod file;
pub(crate) mod front_matter;
mod gitignore;
mod globs;
mod history;
mod mentions;
pub(crate) mod mounts;
pub(crate) mod path;
mod places;
mod plan;
pub(crate) mod publication;
mod root;
mod secrets;
mod simple_yaml;
mod sniff;
mod support;
pub(crate) mod theme;
mod theme_setting;
mod typed;
mod value_type;
mod walk;
mod yaml;

pub(crate) use canonical::canonical;
pub(crate) use changes::Changes;
pub(crate) use content::{Content, Entry};
pub(crate) use file::{File, Text};
#[cfg(feature = "cli")]
pub(crate) use gitignore::GITIGNORE;
pub(crate) use globs::{Globs, Ignore, Include};
pub(crate) use history::History;
pub(crate) use mentions::FileFinder;
pub(crate) use plan::{CATEGORY_FILES, Mount, Plan};
pub(crate) use root::{ReadError, Root, is_hidden_part};
pub(crate) use secrets::Secret;
pub(crate) use support::Support;
pub(crate) use theme_setting::ThemeSetting;
pub(crate) use typed::Typed;
pub(crate) use value_type::ValueType;
