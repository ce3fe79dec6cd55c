//! One component or element: what it declares, what renders it, and what it brings along.

use std::sync::Arc;

use super::declaration::Declaration;
use super::react::ReactComponent;
use crate::diagnostic::{Diagnostic, SourceText};
use crate::extension::ComponentFn;
use crate::hash;

/// An index into the catalog's definitions. It holds for one catalog only, and is never stored.
pub(crate) type DefinitionId = usize;

pub(crate) struct Definition {
    pub name: String,
    /// Its key among the support files, such as `components/Callout.html`. A closure has none, and the
    /// React components of one file share one.
    pub key: String,
    /// A fault in the header is reported wherever the template is used.
    pub declaration: Result<Declaration, Diagnostic>,
    pub implementation: Implementation,
    /// The keys of the files beside its own.
    pub stylesheet: Option<String>,
    pub script: Option<String>,
}

impl Definition {
    /// The attribute that marks its own elements, if its stylesheet is scoped.
    pub fn scope(&self) -> Option<String> {
        let is_scoped = self.declaration.as_ref().is_ok_and(|declared| declared.is_scoped);
        is_scoped.then(|| format!("data-mq-{}", &hash::fingerprint(self.key.as_bytes())[..6]))
    }

    pub fn source(&self) -> Option<&Arc<SourceText>> {
        match &self.implementation {
            Implementation::Template(source) | Implementation::React(ReactComponent { source, .. }) => {
                Some(source)
            }
            Implementation::Closure(_) => None,
        }
    }

    /// Whether it has any way to print the variable `name`.
    pub fn may_show(&self, name: &str) -> bool {
        let Some(source) = self.source() else { return true };
        if let (Implementation::React(_), Ok(declaration)) = (&self.implementation, &self.declaration) {
            let is_closed = declaration.props.is_some() && !declaration.is_open;
            return name != "children" || !is_closed || source.text.to_lowercase().contains(name);
        }
        let ways =
            [name, "node.source", "node.text", "node.children", "(node", "include ", "extends ", "import "];
        ways.iter().any(|way| source.text.contains(way))
    }
}

pub(crate) enum Implementation {
    Template(Arc<SourceText>),
    React(ReactComponent),
    Closure(ComponentFn),
}
