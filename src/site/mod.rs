//! The site as a model: pages, their URLs, sections, taxonomies and navigation. Nothing here renders.
//!
//! Each group of files uses only those above it.

pub(crate) mod date;
pub(crate) mod slug;

mod renaming;

mod keys;

mod head;
mod month_names;

mod pattern;

mod page;

mod nav;

mod edition;

mod drafts;
mod model;

mod by_name;
mod sources;

mod resolve;
mod summary_file;

mod left_out;
mod unlisted;

mod source_page;

mod address;

mod permalink;

mod routes;

mod sidebar;
mod taxonomy;

mod aliases;

mod extra_pages;
mod files;
mod idle_settings;
mod navigation;
mod portability;
mod redirects;

mod assemble;

pub(crate) use address::output_path;
pub(crate) use edition::{Edition, Term};
pub(crate) use head::Head;
pub(crate) use keys::KNOWN_KEYS;
pub(crate) use model::{Alias, FileOrigin, Site, Target};
pub(crate) use nav::{Look, NavItem};
pub(crate) use page::{Page, PageId, PageKind};
pub(crate) use pattern::{Generated, Item, Pattern, Step};
pub(crate) use resolve::Resolved;
pub(crate) use source_page::{Extras, SourcePages};
pub(crate) use sources::{Heads, Sources, part_in_model};
