//! `partial(name)`: a template whose output the pages of one language share, if nothing in it depends on the page.

use std::sync::Arc;

use minijinja::Value;
use minijinja::value::Object;

use super::job::Job;
use super::state::SharedPartial;
use super::values;
use crate::diagnostic::Diagnostic;

#[derive(Debug)]
struct PartialScope(Arc<Job>);

impl Object for PartialScope {
    fn get_value(self: &Arc<Self>, key: &Value) -> Option<Value> {
        values::global(&self.0, key.as_str()?)
    }
}

pub(super) fn render(job: &Arc<Job>, name: &str) -> Result<Value, Diagnostic> {
    if let Some(shared) = job.view.shared_partial(name) {
        job.progress().needs.extend(shared.needs.iter().cloned());
        return Ok(shared.html.clone());
    }
    let outer_needs = std::mem::take(&mut job.progress().needs);
    let (html, seen) = job
        .view
        .watching(|| job.nested(name, || job.run(name, Value::from_object(PartialScope(job.clone())), 1024)));
    let needs = std::mem::replace(&mut job.progress().needs, outer_needs);
    let html = Value::from_safe_string(html?);
    job.progress().needs.extend(needs.iter().cloned());
    if !seen.own {
        job.view.share_partial(
            name,
            SharedPartial { html: html.clone(), needs, reads: seen.reads, has_seen_others: seen.others },
        );
    }
    Ok(html)
}
