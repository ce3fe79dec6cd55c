//! The one place that decides what is published. A file has to pass three gates:
//!
//! 1. `names`: its name is not private, ignored or an editor's litter. Such a file is never even read.
//!    `gate` adds what git ignores.
//! 2. `drafts`: if it is a page, neither it, a section around it, nor the original that it translates is a draft.
//!    `implied` adds the pages that only seem to say so.
//! 3. `belongings`: if it is any other file, it does not belong to drafts alone. Nor is it a [`Secret`](super::Secret).
//!
//! The walk asks the first, the site's model the second, and the build the third.

mod belongings;
mod drafts;
mod gate;
mod implied;
mod names;

pub(crate) use belongings::{Belongings, folders_of_drafts};
pub(crate) use drafts::{Candidate, HOLDING_KEYS, Verdict, judge, says_draft, switch};
pub(super) use gate::Gate;
pub(crate) use gate::{is_vault_mark, left_to_git};
pub(crate) use implied::{any_line_holds_back, implied_by_entry, implied_by_misplaced, misspelt_holding_key};
pub(crate) use names::OUTPUT_LIST;
#[cfg(feature = "cli")]
pub(crate) use names::is_content;
pub(super) use names::is_litter;
