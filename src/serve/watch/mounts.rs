//! Recognises the file systems on which a watch succeeds and then reports nothing.

use std::path::Path;

use crate::source::mounts::{self, Mount};

/// Network drives, and the shared folders of virtual machines and of WSL.
const SILENT: &[&str] =
    &["9p", "cifs", "drvfs", "fuse.sshfs", "nfs", "nfs4", "smb3", "vboxsf", "fuse.vmhgfs-fuse"];

/// The kind of file system that holds `folder`, if it is such a one.
pub(super) fn silent_file_system(folder: &Path) -> Option<&'static str> {
    find_in(&mounts::all(), folder)
}

fn find_in(mounts: &[Mount], folder: &Path) -> Option<&'static str> {
    let around = mounts.iter().filter(|mount| folder.starts_with(&mount.place));
    let nearest = around.max_by_key(|mount| mount.place.as_os_str().len())?;
    SILENT.iter().copied().find(|silent| *silent == nearest.kind)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_innermost_mount_decides() {
        let mounts = "a / ext4 rw 0 0\nb /mnt/my\\040disk 9p rw 0 0\nc /mnt/my\\040disk/fast tmpfs rw 0 0\n";
        assert_eq!(find_in(&mounts::parse(mounts), Path::new("/mnt/my disk/site")), Some("9p"));
        assert_eq!(find_in(&mounts::parse(mounts), Path::new("/mnt/my disk/fast/site")), None);
        assert_eq!(find_in(&mounts::parse(mounts), Path::new("/home")), None);
    }
}
