//! What a job has read. This module knows the names of things, and nothing of what they are.
//!
//! 1. While a job runs, a [`Recorder`] notes the [`Key`] of everything that it reads.
//! 2. When it ends, its [`Reads`] are sealed into a [`Record`], with a digest of each key's answer.
//! 3. A later build asks the same keys again, and reuses the job if the digest is the same.

mod key;
mod record;
mod recorder;
pub(crate) mod stored;

pub(crate) use key::{Key, Part};
pub(crate) use record::{Answers, Reads, Record};
pub(crate) use recorder::Recorder;
