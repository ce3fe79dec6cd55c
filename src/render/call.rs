//! Runs the template or the closure of a component or an element.

use minijinja::Value;

use super::plain::to_json;
use super::values::CallScope;
use crate::assets::Need;
use crate::components::Implementation;
use crate::diagnostic::{Code, Diagnostic};
use crate::extension::Call;

/// The call's HTML. The page now shows its definition, and so needs what that brings along.
pub(super) fn run(scope: CallScope, is_counted: bool) -> Result<String, Diagnostic> {
    let job = scope.job.clone();
    let definition = job.view.definition(scope.template);
    if is_counted && !definition.key.starts_with("elements/") {
        *job.progress().calls.entry(definition.name.as_str().into()).or_default() += 1;
    }
    let Implementation::Closure(closure) = &definition.implementation else {
        job.need(Need::Companions(definition.key.as_str().into()));
        let room = scope.children.as_str().map_or(0, str::len) + 256;
        return job.run(&definition.key, Value::from_object(scope), room);
    };
    let props = scope.props().into_iter().map(|(name, value)| (name.into(), to_json(&value))).collect();
    let slots =
        scope.slots.iter().map(|(name, html)| (name.as_str(), html.as_str().unwrap_or_default())).collect();
    closure(&Call { props, children: scope.children.as_str().unwrap_or_default(), slots }).map_err(
        |failure| {
            Diagnostic::error(Code::Template, format!("`{}` failed: {failure}", definition.name))
                .with_hint("check the props of this call")
        },
    )
}
