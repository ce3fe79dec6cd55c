//! Components, elements and layouts: the only user of MiniJinja.
//!
//! A [`SiteState`] is the whole site at one moment. A job renders one page's body or layout, and sees that
//! state only through a view, which notes every read. Each group of files uses only those above it.

mod attrs;
mod icons;
mod plain;
mod reserved;
mod scope;
mod syntax;
mod written;

mod form;
mod operands;
mod outline;

mod expression;
mod results;
mod text;

mod data;
mod failure;

mod entries;
mod setup;
mod templates;

mod bodies;
mod generated;

mod state;

mod deliveries;

mod view;

mod document;

mod job;

mod name_check;

mod head_tags;
mod pictures;
mod props;
mod slots;
mod summary;

mod values;

mod partial;
mod react;

mod call;
mod cards;
mod evaluation;
mod load;
mod pagination;
mod paths;
mod related;

mod checks;
mod functions;
mod writer;

mod environment;
mod markdown;

mod body;
mod layout;
mod titles;

pub(crate) use bodies::Bodies;
pub(crate) use body::{parse_hast, parse_page, parse_preset, render_body, render_tree};
pub(crate) use checks::check_names;
pub(crate) use data::SiteData;
pub(crate) use environment::load_templates;
pub(crate) use generated::pages as generated_pages;
pub(crate) use layout::render_layout;
pub(crate) use outline::Passage;
pub(crate) use results::{Body, Effects, LaidOut};
pub(crate) use setup::Setup;
pub(crate) use state::{Inputs, SiteState};
pub(crate) use templates::Templates;
pub(crate) use titles::computed_titles;
pub(crate) use view::PageAnswers;
