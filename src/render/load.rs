//! `load(path)`: a data file beside the page.

use minijinja::{Error, State, Value};

use super::failure::wrap;
use super::job::Job;
use crate::source::path;

/// A path counts as an include's does: from the file that holds the call, or with `/` from the site's folder.
pub(super) fn load(state: &State, typed: &str) -> Result<Value, Error> {
    let (job, typed) = (Job::of(state)?, path::nfc(typed.trim()));
    let caller = job.caller();
    let name = path::join(if typed.starts_with('/') { "" } else { path::parent(caller.at.file()) }, &typed);
    let (value, warnings) = job.view.loaded(&name).map_err(wrap)?;
    warnings.into_iter().for_each(|warning| job.report(warning));
    Ok(value)
}
