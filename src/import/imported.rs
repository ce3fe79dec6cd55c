//! What has come of another tool's project.

use std::sync::Arc;

use serde_json::{Map, Value};

use super::reads::Reads;
use super::tool::Tool;
use crate::diagnostic::{Diagnostic, SourceText};

#[derive(Debug, Default)]
pub(crate) struct Imported {
    /// Absent unless the site is that tool's project.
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
    /// The project's folders of pages, as paths of the site. What it holds back by rule, it holds back only there.
    pub folders: Vec<String>,
    /// Those of them in which only the files that pages use are published, if that is not so in the whole site.
    pub copies_only_used: Vec<String>,
    /// The constructs that hide text, each with the file that needs it, or with an empty path for all.
    pub comments: Vec<(String, &'static str)>,
    pub reads: Reads,
}
