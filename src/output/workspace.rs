//! A scratch folder on the output's file system, which one build at a time may use.

use std::path::{Path, PathBuf};
use std::{fs, io};

use same_file::Handle;

use crate::diagnostic::{Code, Diagnostic};

/// Removed, with all that is in it, when it is dropped.
pub(super) struct Workspace {
    folder: PathBuf,
    /// Holds the lock while it is open.
    _lock: Handle,
}

impl Workspace {
    /// Waits for any other build of this output, and clears what a killed one left behind.
    pub fn take(output: &Path) -> io::Result<Self> {
        let name = output.file_name().unwrap_or_default().to_string_lossy();
        let beside = output.with_file_name(format!(".{name}.marquetry-staging"));
        // A rename cannot cross file systems, and the output may be a mount or its parent read-only.
        let is_usable = !is_mount_point(output) && fs::create_dir_all(&beside).is_ok();
        let folder = if is_usable { beside } else { output.join(".marquetry-staging") };
        let workspace = Self { _lock: lock(&folder)?, folder };
        for folder in [workspace.files(), workspace.scratch()] {
            match fs::remove_dir_all(&folder) {
                Err(error) if error.kind() != io::ErrorKind::NotFound => return Err(error),
                _ => fs::create_dir(folder)?,
            }
        }
        Ok(workspace)
    }

    /// The folder that mirrors the output.
    pub fn files(&self) -> PathBuf {
        self.folder.join("files")
    }

    /// A folder for files on their way into the output or out of it.
    pub fn scratch(&self) -> PathBuf {
        self.folder.join("aside")
    }
}

fn lock(folder: &Path) -> io::Result<Handle> {
    let path = folder.join("lock");
    loop {
        fs::create_dir_all(folder)?;
        let file = match fs::File::create(&path) {
            Err(error) if error.kind() == io::ErrorKind::NotFound => continue,
            other => other?,
        };
        // A file system without locks is no reason to refuse a build.
        let _ = file.lock();
        // The build before us removes the file as it ends, and a lock on a removed file keeps nobody out.
        let held = Handle::from_file(file)?;
        if Handle::from_path(&path).is_ok_and(|current| current == held) {
            return Ok(held);
        }
    }
}

#[cfg(unix)]
fn is_mount_point(folder: &Path) -> bool {
    use std::os::unix::fs::MetadataExt;
    let device = |path: &Path| fs::metadata(path).ok().map(|metadata| metadata.dev());
    // A bind mount has its parent's device, and only the system's own list shows it.
    let is_listed = || crate::source::mounts::all().iter().any(|mount| mount.place == folder);
    device(folder).is_some_and(|own| folder.parent().and_then(device) != Some(own) || is_listed())
}

#[cfg(not(unix))]
fn is_mount_point(_: &Path) -> bool {
    false
}

impl Drop for Workspace {
    fn drop(&mut self) {
        // The lock goes last, because the next build starts as soon as it has.
        let _ = fs::remove_dir_all(self.files());
        let _ = fs::remove_dir_all(self.scratch());
        let _ = fs::remove_file(self.folder.join("lock"));
        let _ = fs::remove_dir(&self.folder);
    }
}

/// The error for a failure to write `path`.
pub(super) fn write_error(path: &Path, error: &io::Error) -> Diagnostic {
    Diagnostic::error(Code::Output, format!("cannot write `{}`: {error}", path.display()))
        .with_hint("check the free space and the folder's permissions")
}
