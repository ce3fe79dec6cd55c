//! Recognises the file systems on which a watch succeeds and then reports nothing.

use std::path::Path;

/// Network drives, and the shared folders of virtual machines and of WSL.
const SILENT: &[&str] =
    &["9p", "cifs", "drvfs", "fuse.sshfs", "nfs", "nfs4", "smb3", "vboxsf", "fuse.vmhgfs-fuse"];

/// The kind of file system that holds `folder`, if it is such a one. Only Linux has the list.
pub(super) fn silent_file_system(folder: &Path) -> Option<&'static str> {
    find_in(&std::fs::read_to_string("/proc/self/mounts").ok()?, folder)
}

fn find_in(mounts: &str, folder: &Path) -> Option<&'static str> {
    let mounts = mounts.lines().filter_map(|line| {
        let mut fields = line.split(' ').skip(1);
        Some((fields.next()?.replace("\\040", " "), fields.next()?))
    });
    let (_, kind) =
        mounts.filter(|(place, _)| folder.starts_with(place)).max_by_key(|(place, _)| place.len())?;
    SILENT.iter().copied().find(|silent| *silent == kind)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_innermost_mount_decides() {
        let mounts = "a / ext4 rw 0 0\nb /mnt/my\\040disk 9p rw 0 0\nc /mnt/my\\040disk/fast tmpfs rw 0 0\n";
        assert_eq!(find_in(mounts, Path::new("/mnt/my disk/site")), Some("9p"));
        assert_eq!(find_in(mounts, Path::new("/mnt/my disk/fast/site")), None);
        assert_eq!(find_in(mounts, Path::new("/home")), None);
    }
}
