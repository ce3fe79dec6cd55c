//! One component or element: what it declares, what renders it, and what it brings along.

use std::sync::Arc;

use super::declaration::Declaration;
use crate::assets::Published;
use crate::diagnostic::{Diagnostic, SourceText};
use crate::extension::ComponentFn;

/// An index into the catalog's definitions. It holds for one catalog only, and is never stored.
pub(crate) type DefinitionId = usize;

pub(crate) struct Definition {
    pub name: String,
    /// Its key among the support files, such as `components/Callout.html`. A closure has none.
    pub key: String,
    /// A fault in the header is reported wherever the template is used.
    pub declaration: Result<Declaration, Diagnostic>,
    pub implementation: Implementation,
    /// The stylesheet and script beside its template.
    pub companions: Vec<Published>,
}

impl Definition {
    /// Whether its template has any way to print the variable `name`.
    pub fn may_show(&self, name: &str) -> bool {
        let Implementation::Template(source) = &self.implementation else { return true };
        let ways =
            [name, "node.source", "node.text", "node.children", "(node", "include ", "extends ", "import "];
        ways.iter().any(|way| source.text.contains(way))
    }
}

pub(crate) enum Implementation {
    Template(Arc<SourceText>),
    Closure(ComponentFn),
}
