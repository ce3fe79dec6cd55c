//! `partial(name)`: a template that is rendered once for each language, unless it looks at the page.

use std::collections::BTreeSet;
use std::sync::Arc;

use minijinja::Value;
use minijinja::value::Object;

use super::job::{JOB, Job};
use super::{Need, values};
use crate::diagnostic::Diagnostic;
use crate::reads::Reads;

/// A partial's HTML, and what it took to make it.
#[derive(Debug)]
pub(super) struct Shared {
    html: Value,
    needs: BTreeSet<Need>,
    reads: Reads,
    has_read_index: bool,
}

#[derive(Debug)]
struct PartialScope(Arc<Job>);

impl Object for PartialScope {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        key.as_str()
            .filter(|name| matches!(*name, "page" | "site" | JOB))
            .and_then(|name| values::shared(&self.0, name))
    }
}

impl Job {
    pub(super) fn partial(self: &Arc<Self>, name: &str) -> Result<Value, Diagnostic> {
        let partials = &self.world.partials[self.page().edition];
        let known = partials.read().get(name).cloned();
        let shared = known.map_or_else(|| self.render_partial(name), Ok)?;
        if shared.has_read_index {
            self.read_index();
        }
        let mut progress = self.progress();
        progress.needs.extend(shared.needs.iter().cloned());
        progress.findings.reads.extend(&shared.reads);
        Ok(shared.html.clone())
    }

    /// Renders with an empty record, so that what the partial itself reads and needs can be told.
    fn render_partial(self: &Arc<Self>, name: &str) -> Result<Arc<Shared>, Diagnostic> {
        let swap = |needs, reads| {
            let progress = &mut *self.progress();
            (
                std::mem::replace(&mut progress.needs, needs),
                std::mem::replace(&mut progress.findings.reads, reads),
            )
        };
        let (outer_needs, outer_reads) = swap(BTreeSet::new(), Reads::default());
        let (html, looked) = self.watching(|| {
            self.nested(name, || self.run(name, Value::from_object(PartialScope(self.clone()))))
        });
        let (needs, reads) = swap(outer_needs, outer_reads);
        let html = html.inspect_err(|_| self.progress().findings.reads.extend(&reads))?;
        let shared = Arc::new(Shared {
            html: Value::from_safe_string(html),
            needs,
            reads,
            has_read_index: looked.at_index,
        });
        if !looked.at_page {
            self.world.partials[self.page().edition].write().insert(name.to_owned(), shared.clone());
        }
        Ok(shared)
    }
}
