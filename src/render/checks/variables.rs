//! Variables that nothing defines.

use super::survey::{Survey, Template};
use super::verdict::{Certainty, Unknown};
use crate::components::Declaration;
use crate::diagnostic::Diagnostic;
use crate::render::values::{ELEMENT_VARIABLES, PageValue, SiteValue};

const EVERYWHERE: &str = "caller kwargs loop page self site super varargs";
const IN_CALLS: &str = "attrs children class id node props slot slots";
const USUAL_ATTRIBUTES: &str = "alt height href src srcset title width";
/// A prop of a component that declares none can have any name, also a short one that is close to ours.
const SHORTEST_SURE_NAME: usize = 6;

pub(super) fn declaration<'a>(template: Template, survey: &Survey<'a>) -> Option<&'a Declaration> {
    let catalog = &survey.state.inputs.templates.catalog;
    catalog.definitions[catalog.with_key(template.key)?].declaration.as_ref().ok()
}

pub(super) fn check(template: Template, survey: &Survey) -> Vec<Diagnostic> {
    let mut known: Vec<&str> = EVERYWHERE.split(' ').chain(survey.state.inputs.templates.globals()).collect();
    let (mut certainty, mut is_in_element) = (Certainty::Never, false);
    for around in survey.surroundings(template) {
        known.extend(around.facts.bound.iter().map(String::as_str));
        if !around.key.starts_with("components/") && !around.key.starts_with("elements/") {
            known.push("paginator");
            continue;
        }
        known.extend(IN_CALLS.split(' '));
        known.extend(survey.all().flat_map(|caller| &caller.facts.passed).map(String::as_str));
        let props = declaration(around, survey).and_then(|declared| declared.props.as_ref());
        known.extend(props.into_iter().flatten().map(|(name, _)| name.as_str()));
        is_in_element |= renders_elements(around, survey);
        if is_in_element || props.is_none() {
            certainty = Certainty::Unsure;
        }
    }
    if is_in_element {
        known.extend(USUAL_ATTRIBUTES.split(' ').chain(ELEMENT_VARIABLES));
    }
    let mut found = Vec::new();
    for read in &template.facts.reads {
        let [name] = read.path.as_slice() else { continue };
        let is_any_prop = certainty == Certainty::Unsure && !is_in_element && name.len() < SHORTEST_SURE_NAME;
        if is_any_prop || known.contains(&name.as_str()) {
            continue;
        }
        let (known, is_tested) = (known.clone(), template.facts.tested.contains(&read.path));
        let unknown = Unknown { name, known, certainty, is_tested, elsewhere: as_field(name, survey) };
        found
            .extend(unknown.judge(format!("`{name}` is not defined")).map(|found| found.at(read.at.clone())));
    }
    found
}

/// Then it has a variable for each attribute.
fn renders_elements(template: Template, survey: &Survey) -> bool {
    let catalog = &survey.state.inputs.templates.catalog;
    let is_this = |name: &String| {
        catalog.names.component(name).is_some_and(|id| catalog.definitions[id].key == template.key)
    };
    template.key.starts_with("elements/") || survey.state.config().settings.elements.values().any(is_this)
}

/// Other generators have a variable for each field of the page.
fn as_field(name: &str, survey: &Survey) -> Option<String> {
    if PageValue::FIELDS.split(' ').any(|field| field == name) || survey.page_keys().contains(name) {
        return Some(format!("page.{name}"));
    }
    SiteValue::FIELDS.split(' ').any(|field| field == name).then(|| format!("site.{name}"))
}
