//! What a job sees of the site. The state is private to this module, and every accessor notes its read.
//!
//! To give jobs something new to read: add a [`Key`](crate::track::Key), an accessor that notes it, its arm in
//! `answers.rs`, and an edit in the property test of `build`, which fails for a key that no edit needs.

mod core;

mod model;
mod support;
mod surroundings;

mod rendered;

mod answers;

pub(crate) use answers::PageAnswers;
pub(super) use core::SiteView;
pub(super) use model::{PageFacts, PageList, TermFacts};
pub(super) use support::DataNode;
pub(super) use surroundings::Found;
