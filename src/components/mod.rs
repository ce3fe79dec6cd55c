//! Which components and elements a site has, what they declare, and what renders each.

mod catalog;
mod declaration;
mod definition;
mod names;
mod react;
mod texts;

pub(crate) use catalog::Catalog;
pub(crate) use declaration::{Declaration, PropSpec};
pub(crate) use definition::{Definition, DefinitionId, Implementation};
pub(crate) use names::Names;
pub(crate) use react::{Hydration, ReactComponent};
pub(crate) use texts::TemplateTexts;
