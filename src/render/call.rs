//! Runs the template, the React component or the closure of a component or an element.

use std::sync::Arc;

use minijinja::Value;

use super::job::Job;
use super::plain::to_json;
use super::values::CallScope;
use super::{attrs, react};
use crate::assets::Need;
use crate::components::{Definition, Implementation};
use crate::diagnostic::{Code, Diagnostic};
use crate::extension::{Call, ComponentFn};
use crate::track::Part;

/// The call's HTML.
pub(super) fn run(scope: &Arc<CallScope>, is_counted: bool) -> Result<String, Diagnostic> {
    let job = scope.job.clone();
    let definition = job.view.definition(scope.template);
    if is_counted && !definition.key.starts_with("elements/") {
        *job.progress().calls.entry(definition.name.as_str().into()).or_default() += 1;
    }
    bring_companions(&job, definition);
    match &definition.implementation {
        Implementation::Template(_) => {
            let room = scope.children.as_str().map_or(0, str::len) + 256;
            let output = job.run(&definition.key, Value::from_dyn_object(scope.clone()), room)?;
            Ok(attrs::merge(output, scope.used.attrs.get().map_or("", String::as_str)))
        }
        Implementation::React(component) => react::render(scope, definition, component),
        Implementation::Closure(closure) => run_closure(scope, &definition.name, closure),
    }
}

/// The page now shows the definition, and so needs the stylesheet and script beside it.
pub(super) fn bring_companions(job: &Job, definition: &Definition) {
    if !definition.key.is_empty() {
        job.need(Need::Delivery(Part::Companions, definition.key.as_str().into()));
    }
}

fn run_closure(scope: &CallScope, name: &str, closure: &ComponentFn) -> Result<String, Diagnostic> {
    let props = scope.props().into_iter().map(|(name, value)| (name.into(), to_json(&value))).collect();
    let slots =
        scope.slots.iter().map(|(name, html)| (name.as_str(), html.as_str().unwrap_or_default())).collect();
    closure(&Call { props, children: scope.children.as_str().unwrap_or_default(), slots }).map_err(
        |failure| {
            Diagnostic::error(Code::Template, format!("`{name}` failed: {failure}"))
                .with_hint("check the props of this call")
        },
    )
}
