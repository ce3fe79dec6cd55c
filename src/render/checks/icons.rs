//! Icons in the sidebar that nothing draws.

use super::survey::Survey;
use crate::diagnostic::Diagnostic;
use crate::render::name_check;

pub(super) fn check(survey: &Survey) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for (name, place) in survey.state.site().icons.iter().filter(|(name, _)| name.is_ascii()) {
        let (setup, styled) = (&survey.state.inputs.setup, survey.state.styled_values("data-icon"));
        if !styled.contains(name) && setup.icons.svg(name, false).is_none() {
            found.push(name_check::unknown_icon(name, setup, &styled).at(place.clone()));
        }
    }
    found
}
