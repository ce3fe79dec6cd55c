//! Which places in the output are taken, judged as a file system that ignores case would.

use foldhash::{HashMap, HashSet};

use crate::site::output_path;
use crate::source::path;

#[derive(Default)]
pub(super) struct OutputPaths {
    /// Each file's path as it is written, by its path in lower case.
    files: HashMap<String, String>,
    folders: HashSet<String>,
}

impl OutputPaths {
    pub fn with_capacity(files: usize) -> Self {
        Self {
            files: HashMap::with_capacity_and_hasher(files, Default::default()),
            folders: HashSet::with_capacity_and_hasher(files, Default::default()),
        }
    }

    /// Takes the place of a route. The error names the file or folder that is in the way.
    pub fn claim(&mut self, route: &str) -> Result<(), String> {
        let path = output_path(route);
        let key = path.to_lowercase();
        if self.folders.contains(&key) {
            return Err(format!("{path}/"));
        }
        let ancestors = std::iter::successors(Some(path::parent(&key)), |folder| Some(path::parent(folder)));
        let new_folders: Vec<&str> =
            ancestors.take_while(|folder| !folder.is_empty() && !self.folders.contains(*folder)).collect();
        if let Some(taken) =
            new_folders.iter().chain([&key.as_str()]).find_map(|place| self.files.get(*place))
        {
            return Err(taken.clone());
        }
        self.folders.extend(new_folders.into_iter().map(str::to_owned));
        self.files.insert(key, path);
        Ok(())
    }

    /// Takes a place for a file that may be at `own` too. Says whether it is new.
    pub fn claim_as_twin(&mut self, route: &str, own: &str) -> bool {
        let differs_in_case = route != own && route.to_lowercase() == own.to_lowercase();
        if differs_in_case && self.has(own) {
            // Elsewhere the two are one file.
            return cfg!(not(any(windows, target_os = "macos")));
        }
        self.claim(route).is_ok()
    }

    /// Whether a route is served, in exactly this letter case.
    pub fn has(&self, route: &str) -> bool {
        let path = output_path(route);
        self.files.get(&path.to_lowercase()) == Some(&path)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn case_and_folders_conflict() {
        let mut paths = OutputPaths::default();
        assert_eq!((paths.claim("/a/"), paths.claim("/b")), (Ok(()), Ok(())));
        assert_eq!(paths.claim("/A/index.html"), Err("a/index.html".into()));
        assert_eq!(paths.claim("/a"), Err("a/".into()));
        assert_eq!(paths.claim("/b/c/"), Err("b".into()));
        assert!(paths.has("/a/") && !paths.has("/A/"));
    }
}
