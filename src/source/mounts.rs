//! The file systems that are mounted. Only Linux has the list.

use std::path::PathBuf;

pub(crate) struct Mount {
    pub place: PathBuf,
    #[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "only the preview asks for the kind"))]
    pub kind: String,
}

pub(crate) fn all() -> Vec<Mount> {
    parse(&std::fs::read_to_string("/proc/self/mounts").unwrap_or_default())
}

pub(crate) fn parse(list: &str) -> Vec<Mount> {
    let mount = |line: &str| {
        let mut fields = line.split(' ').skip(1);
        let place = fields.next()?.replace("\\040", " ").replace("\\011", "\t").replace("\\012", "\n");
        Some(Mount { place: place.replace("\\134", "\\").into(), kind: fields.next()?.to_owned() })
    };
    list.lines().filter_map(mount).collect()
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_place_is_decoded() {
        let mounts = super::parse("/dev/a /my\\040site/a\\134b ext4 rw 0 0");
        assert_eq!(mounts[0].place, std::path::Path::new("/my site/a\\b"));
    }
}
