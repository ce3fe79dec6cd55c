//! The settings `ignore` and `include`, and the globs that they and others are made of.

use globset::GlobSet;

use super::path;

/// The patterns of one setting. Each method takes the spellings of one path, of which the last is its path in the site.
#[derive(Clone, Debug, Default)]
pub(crate) struct Globs {
    /// Two globs for each pattern: itself, and all that lies under a folder that it names.
    pub pairs: GlobSet,
    /// For each pattern, whether it counts only from the site's folder.
    pub are_anchored: Vec<bool>,
}

impl Globs {
    /// The indexes of the patterns that match, in order.
    pub fn matches(&self, paths: &[&str]) -> Vec<usize> {
        let mut indexes: Vec<usize> = self.matching_globs(paths).map(|glob| glob / 2).collect();
        indexes.sort_unstable();
        indexes.dedup();
        indexes
    }

    /// Whether a pattern names the file itself, and not only a folder around it.
    fn names(&self, paths: &[&str]) -> bool {
        self.matching_globs(paths).any(|glob| glob % 2 == 0)
    }

    fn matching_globs(&self, paths: &[&str]) -> impl Iterator<Item = usize> {
        let spellings = if self.pairs.is_empty() { &[] } else { paths };
        spellings.iter().enumerate().flat_map(move |(index, path)| {
            let is_in_site = index + 1 == paths.len();
            self.pairs
                .matches(path)
                .into_iter()
                .filter(move |glob| is_in_site || !self.are_anchored[glob / 2])
        })
    }
}

/// Each method takes the spellings of one path.
#[derive(Clone, Debug)]
pub(crate) struct Ignore {
    pub globs: Globs,
    /// For each pattern, whether it takes back what an earlier one has matched.
    pub exceptions: Vec<bool>,
    /// How many patterns are the site's own. The rest are another tool's, and neither takes back the other's.
    pub own: usize,
    /// The paths that the site's own `include` names, which no other tool holds back.
    pub overruled: Vec<String>,
}

impl Ignore {
    pub fn has(&self, paths: &[&str]) -> bool {
        let matches = self.globs.matches(paths);
        let (own, others) = matches.split_at(matches.partition_point(|&index| index < self.own));
        self.decides(own) || (self.decides(others) && !leads_to_any(paths, &self.overruled))
    }

    /// Another tool may well be told to leave out our templates.
    pub fn has_by_own(&self, paths: &[&str]) -> bool {
        let mut matches = self.globs.matches(paths);
        matches.retain(|&index| index < self.own);
        self.decides(&matches)
    }

    pub fn is_overruled(&self, paths: &[&str]) -> bool {
        self.overruled.iter().any(|named| paths.contains(&named.as_str()))
    }

    /// The last pattern that matches decides.
    fn decides(&self, matches: &[usize]) -> bool {
        matches.last().is_some_and(|&index| !self.exceptions[index])
    }
}

/// Each method takes the spellings of one path.
#[derive(Clone, Debug)]
pub(crate) struct Include {
    pub globs: Globs,
    /// The entries that have no wildcard.
    pub paths: Vec<String>,
}

impl Include {
    /// For a name that starts with `_` or `.`. A folder does not bring along such names in it.
    pub fn takes_private_name(&self, paths: &[&str]) -> bool {
        self.globs.names(paths)
    }

    /// For what git ignores. A glob like `_*` is there for the names, and is not meant to bring `_build/` along.
    pub fn takes_ignored(&self, paths: &[&str]) -> bool {
        if paths[0].split('/').any(|part| part.starts_with(['_', '.'])) {
            return self
                .paths
                .iter()
                .any(|named| paths.iter().any(|path| path::below(named, path).is_some()));
        }
        !self.globs.matches(paths).is_empty()
    }

    pub fn is_empty(&self) -> bool {
        self.globs.pairs.is_empty()
    }
}

/// Whether a path is one of the `named` ones, or a folder on the way there.
fn leads_to_any(paths: &[&str], named: &[String]) -> bool {
    named.iter().any(|named| paths.iter().any(|path| path::below(path, named).is_some()))
}
