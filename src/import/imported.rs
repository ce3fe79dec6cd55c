//! What has come of another tool's project.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::{Map, Value};

use super::tool::Tool;
use crate::diagnostic::{Diagnostic, SourceText};

#[derive(Debug, Default)]
pub(crate) struct Imported {
    /// Absent if the settings come only from a dialect, or if there are none.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line names it"))]
    pub tool: Option<Tool>,
    /// As a user could have typed them.
    pub settings: Map<String, Value>,
    /// The tool's configuration, at which faults in those settings point.
    pub source: Option<Arc<SourceText>>,
    /// What every build says.
    pub notes: Vec<Diagnostic>,
    /// What does not carry over, for `marquetry import`.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line lists it"))]
    pub left: Vec<String>,
    /// The same without the values of environment variables, if it has any. They are not for a file that is committed.
    #[cfg_attr(not(feature = "cli"), expect(dead_code, reason = "only the command line writes it"))]
    pub without_variables: Option<Box<Imported>>,
    /// The real places of the files that were read.
    pub reads: BTreeSet<PathBuf>,
}

impl Imported {
    pub fn depends_on(&self, place: &Path) -> bool {
        self.reads.contains(place)
    }
}
