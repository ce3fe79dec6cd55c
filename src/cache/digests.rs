//! The digests of files on disk, remembered for as long as the system's own facts about a file stay the same.
//!
//! Those facts only ever save a read. A file with other timestamps is read again, and may well prove unchanged.

use std::io::Read;
use std::path::Path;
use std::sync::OnceLock;
use std::time::{Duration, SystemTime};
use std::{fs, io};

use foldhash::HashMap;
use parking_lot::Mutex;
use xxhash_rust::xxh3::Xxh3Default;

use super::folder::Folder;
use crate::hash::{self, Digest};

const FILE: &str = "files";
/// Two changes this close together can leave a file with one timestamp.
const CLOCK_TICK: Duration = Duration::from_millis(20);
/// The same, on a file system that counts whole seconds.
const COARSE_CLOCK_TICK: Duration = Duration::from_secs(2);

/// One version of one file.
#[derive(Clone, Copy, Debug)]
struct Stamp {
    /// Stands for its path, size and times.
    key: Digest,
    /// From this time on, any change to the file gives it another stamp.
    settles: SystemTime,
}

impl Stamp {
    fn of(path: &Path, metadata: &fs::Metadata) -> Option<Self> {
        let modified = metadata.modified().ok()?;
        let (identity, changed) = identity_and_change(metadata).unwrap_or((0, modified));
        let is_coarse = changed.duration_since(SystemTime::UNIX_EPOCH).ok()?.subsec_nanos() == 0;
        Some(Self {
            key: hash::of(&(path.as_os_str(), identity, metadata.len(), modified, changed)),
            settles: changed.checked_add(if is_coarse { COARSE_CLOCK_TICK } else { CLOCK_TICK })?,
        })
    }
}

/// The inode, and a time of change that no program can set back.
#[cfg(unix)]
fn identity_and_change(metadata: &fs::Metadata) -> Option<(u64, SystemTime)> {
    use std::os::unix::fs::MetadataExt;
    let since = Duration::new(metadata.ctime().try_into().ok()?, metadata.ctime_nsec().try_into().ok()?);
    Some((metadata.ino(), SystemTime::UNIX_EPOCH.checked_add(since)?))
}

#[cfg(not(unix))]
fn identity_and_change(_: &fs::Metadata) -> Option<(u64, SystemTime)> {
    None
}

#[derive(Debug, Default)]
pub(crate) struct FileDigests {
    folder: Folder,
    stored: OnceLock<HashMap<Digest, Digest>>,
    /// What this process has asked for or found out, by stamp.
    used: Mutex<HashMap<Digest, Digest>>,
    /// The files that it has written, which are too new to be trusted yet.
    written: Mutex<Vec<(Stamp, Digest)>>,
}

impl FileDigests {
    pub(super) fn kept_in(folder: Folder) -> Self {
        Self { folder, ..Self::default() }
    }

    /// The same as [`hash::of_bytes`] of the file's content.
    pub fn of(&self, path: &Path) -> io::Result<Digest> {
        let stamp = Stamp::of(path, &fs::metadata(path)?);
        let Some(stamp) = stamp.filter(|stamp| stamp.settles < SystemTime::now()) else {
            return read_digest(fs::File::open(path)?);
        };
        let known =
            self.stored().get(&stamp.key).copied().or_else(|| self.used.lock().get(&stamp.key).copied());
        let digest = known.map_or_else(|| read_digest(fs::File::open(path)?), Ok)?;
        self.used.lock().insert(stamp.key, digest);
        Ok(digest)
    }

    /// Stands for an open file as it is now, without reading it. `None` if it is too new for a change to show.
    pub fn version(path: &Path, file: &fs::File) -> Option<Digest> {
        let stamp = Stamp::of(path, &file.metadata().ok()?)?;
        (stamp.settles < SystemTime::now()).then_some(stamp.key)
    }

    /// Notes the content of a file that has just been written, and that is going to be at `path`.
    pub fn note_written(&self, path: &Path, file: &fs::File, digest: Digest) {
        if self.folder.is_on_disk()
            && let Some(stamp) = file.metadata().ok().and_then(|metadata| Stamp::of(path, &metadata))
        {
            self.written.lock().push((stamp, digest));
        }
    }

    /// Stores what this process has used, and what it wrote long enough ago.
    pub fn save(&self) {
        let (now, used, written) = (SystemTime::now(), self.used.lock(), self.written.lock());
        let settled = written.iter().filter(|(stamp, _)| stamp.settles < now);
        let pairs = used.iter().chain(settled.map(|(stamp, digest)| (&stamp.key, digest)));
        let entries: Vec<_> =
            pairs.flat_map(|(key, digest)| [key.to_le_bytes(), digest.to_le_bytes()]).collect();
        self.folder.write(FILE, [entries.as_flattened()]);
    }

    fn stored(&self) -> &HashMap<Digest, Digest> {
        self.stored.get_or_init(|| {
            let bytes = self.folder.read(FILE).unwrap_or_default();
            let pairs = bytes.as_chunks().0.as_chunks().0.iter();
            pairs.map(|&[key, digest]| (Digest::from_le_bytes(key), Digest::from_le_bytes(digest))).collect()
        })
    }
}

/// Reads in pieces, so that a video is never in memory.
pub(crate) fn read_digest(mut file: impl Read) -> io::Result<Digest> {
    let (mut hasher, mut piece) = (Xxh3Default::new(), [0; 32 << 10]);
    loop {
        match file.read(&mut piece) {
            Ok(0) => return Ok(hasher.digest128()),
            Ok(length) => hasher.update(&piece[..length]),
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Err(error) => return Err(error),
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn a_change_is_seen_though_the_size_and_time_are_as_before() {
        let scratch = tempfile::tempdir().unwrap();
        let (path, digests) = (scratch.path().join("a"), FileDigests::default());
        for text in ["one", "two", "six"] {
            fs::write(&path, text).unwrap();
            fs::File::options()
                .write(true)
                .open(&path)
                .unwrap()
                .set_modified(SystemTime::UNIX_EPOCH)
                .unwrap();
            assert_eq!(digests.of(&path).unwrap(), hash::of_bytes(text.as_bytes()));
            std::thread::sleep(2 * CLOCK_TICK);
            assert_eq!(digests.of(&path).unwrap(), hash::of_bytes(text.as_bytes()));
        }
    }
}
