//! What one component or asset brings to the output, and to the head of each page that shows it.

use std::sync::Arc;

use super::published::Published;
use crate::diagnostic::Diagnostic;
use crate::hash::{self, Digest};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Relation {
    Stylesheet,
    Script,
    /// A module that will be imported at once, and so should not wait until its importer has arrived.
    Preload,
}

#[derive(Debug, Default)]
pub(crate) struct Delivery {
    /// By route, in the order of their tags.
    pub links: Vec<(Relation, Arc<str>)>,
    pub files: Vec<Published>,
    /// The route of the file that was asked for, or of the chunk that runs a component.
    pub entry: Option<Arc<str>>,
    /// Stands for the code that runs during the build, which is in no file.
    pub program: Digest,
    pub diagnostics: Vec<Diagnostic>,
}

impl Delivery {
    pub fn link(&mut self, relation: Relation, file: Published) {
        self.links.push((relation, file.route.clone()));
        self.files.push(file);
    }

    pub fn error(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|found| found.is_error())
    }

    /// Stands for all that a job can see of it.
    pub fn digest(&self) -> Digest {
        let error = self.error().map(|error| (error.to_string(), error.location().map(|place| &place.range)));
        hash::of(&(&self.links, &self.entry, self.program, error))
    }
}
