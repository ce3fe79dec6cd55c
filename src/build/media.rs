//! Looks into the files that are copied, for a position that cannot be removed and for a pointer of Git LFS.

use rayon::prelude::*;

use crate::diagnostic::Diagnostic;
use crate::images::lfs;
use crate::images::location::{self, Failure};
use crate::render::SiteState;
use crate::source::File;

/// Searches many files at once, since they are given their places one by one.
pub(super) fn prepare(state: &SiteState, indexes: impl IntoIterator<Item = usize>) {
    let files = indexes.into_iter().filter_map(|index| state.file(index));
    let new: Vec<_> = files.filter(|file| file.location_fault.get().is_none()).collect();
    new.into_par_iter().for_each(|file| _ = held_back(state, file));
}

/// The warning for a file that is not published because of its position.
pub(super) fn held_back(state: &SiteState, file: &File) -> Option<Diagnostic> {
    if state.config().settings.images.keep_location {
        return None;
    }
    // A file that cannot be read is reported when it is copied.
    let search = || match location::open(file.disk_path()?, &state.inputs.setup.cache) {
        Err(Failure::Unremovable(reason)) => Some(reason),
        _ => None,
    };
    Some(location::held_back(&file.name, file.location_fault.get_or_init(search).as_ref()?))
}

pub(super) fn lfs_warning(file: &File) -> Option<Diagnostic> {
    let is_pointer = *file.is_lfs_pointer.get_or_init(|| file.disk_path().is_some_and(lfs::is_pointer_at));
    is_pointer.then(|| lfs::warning(&file.name))
}
