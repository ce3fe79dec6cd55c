//! The one place that decides what is published. A file has to pass three gates:
//!
//! 1. `names`: its name is not private, ignored or an editor's litter. Such a file is never even read.
//! 2. `drafts`: if it is a page, neither it nor the original that it translates is a draft.
//! 3. `belongings`: if it is any other file, it does not belong to drafts alone.
//!
//! The walk asks the first, the site's model the second, and the build the third.

mod belongings;
mod drafts;
mod names;

pub(crate) use belongings::{Belongings, folders_of_drafts};
pub(crate) use drafts::{Candidate, HOLDING_KEYS, Verdict, judge, switch};
pub(super) use names::is_litter;
pub(crate) use names::{OUTPUT_LIST, is_content};
