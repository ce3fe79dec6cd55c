//! What templates see. Each value computes a field only when it is read, and reads through its job's view.

mod fields;

mod data;
mod element;
mod page;

mod navigation;
mod site;

mod globals;
mod node;

mod call;

pub(super) use call::{CallScope, PropSource};
pub(super) use element::{ElementProps, VARIABLES as ELEMENT_VARIABLES};
pub(super) use globals::{global, is_page_or_site};
pub(super) use navigation::navigation;
pub(super) use node::NodeValue;
pub(super) use page::{PageValue, list_value, listing_route};
pub(super) use site::SiteValue;
