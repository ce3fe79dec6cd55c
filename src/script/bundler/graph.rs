//! What one run of the bundler has met: which module imports which, and what went wrong where.

use std::collections::{BTreeMap, BTreeSet};

use foldhash::{HashMap, HashSet};

use crate::hash::Digest;
use crate::script::bundle::{Fault, Made};

/// Modules go by the bundler's ids. They are met in any order, so nothing here may depend on that.
#[derive(Default)]
pub(super) struct Graph {
    /// For each module, those that it imports, with the offsets of their names.
    pub imports: HashMap<String, BTreeSet<(usize, String)>>,
    /// The modules that are stylesheets, with their files.
    pub stylesheets: HashMap<String, String>,
    /// The modules that stand for a URL, with their files and routes.
    pub files: HashMap<String, (String, String)>,
    pub faults: BTreeSet<(String, Fault)>,
    pub reads: BTreeMap<String, Digest>,
    pub links: BTreeMap<String, String>,
}

impl Graph {
    /// A module and all that it leads to, in the order in which they are imported.
    fn below<'a>(&'a self, first: &'a str) -> Vec<&'a str> {
        let (mut order, mut seen, mut waiting) = (Vec::new(), HashSet::default(), vec![first]);
        while let Some(id) = waiting.pop() {
            if seen.insert(id) {
                order.push(id);
                waiting.extend(self.imports.get(id).into_iter().flatten().rev().map(|(_, id)| id.as_str()));
            }
        }
        order
    }

    pub fn made(&self, entry: &str, chunk: String) -> Made {
        let modules = self.below(entry);
        Made {
            chunk,
            stylesheets: modules.iter().filter_map(|&id| self.stylesheets.get(id).cloned()).collect(),
            files: modules.iter().filter_map(|&id| self.files.get(id).cloned()).collect(),
        }
    }

    /// The first fault that an entry meets.
    pub fn fault_below(&self, entry: &str) -> Option<Fault> {
        let fault_in = |id: &str| self.faults.iter().find(|(module, _)| module == id);
        self.below(entry).into_iter().find_map(fault_in).map(|(_, fault)| fault.clone())
    }
}
