//! Finds the content of a call that its component would not show.

use minijinja::Value;

use super::job::Job;
use crate::components::Definition;
use crate::diagnostic::{Code, Diagnostic, Location, suggest};

/// Whether the content is for a slot, and so no part of the children. A slot that the component lacks is reported.
pub(super) fn accepts(job: &Job, definition: &Definition, slot: &str, at: impl FnOnce() -> Location) -> bool {
    let Some(declared) = definition.declaration.as_ref().ok().and_then(|it| it.slots.as_ref()) else {
        // The fallback cannot know what slots to show.
        return definition.name != "_fallback";
    };
    if !declared.iter().any(|known| known == slot) {
        let advice = if declared.is_empty() {
            "it has none".into()
        } else {
            format!("its slots are {}", suggest::list(declared))
        };
        let error = Diagnostic::error(Code::Slot, format!("`{}` has no slot `{slot}`", definition.name));
        let nearest = suggest::nearest(slot, declared.iter().map(String::as_str));
        job.report(error.at(at()).suggesting(nearest, advice));
    }
    true
}

/// Warns of the children and of each slot that the component never prints.
pub(super) fn warn_of_lost(
    job: &Job,
    definition: &Definition,
    children: &str,
    slots: &[(String, Value)],
    at: &Location,
) {
    let warn = |lost: &str| {
        let message =
            format!("some of this text is not shown, because `{}` never prints `{lost}`", definition.name);
        let is_react = definition.declaration.as_ref().is_ok_and(|declaration| declaration.is_react);
        let spelling = if is_react { format!("{{{lost}}}") } else { format!("{{{{ {lost} }}}}") };
        let hint = format!("check the name, or add `{spelling}` to `{}`", definition.key);
        job.report(Diagnostic::warning(Code::Slot, message).at(at.clone()).with_hint(hint));
    };
    for (slot, _) in slots {
        let name = format!("slots.{slot}");
        if ![name.as_str(), "slots[", "slots "].into_iter().any(|spelling| definition.may_show(spelling)) {
            warn(&name);
        }
    }
    if !children.trim_ascii().is_empty() && !definition.may_show("children") {
        warn("children");
    }
}
