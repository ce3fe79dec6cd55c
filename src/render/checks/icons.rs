//! Icons in the sidebar that no stylesheet draws.

use super::survey::Survey;
use crate::diagnostic::Diagnostic;
use crate::render::name_check;

pub(super) fn check(survey: &Survey) -> Vec<Diagnostic> {
    let mut found = Vec::new();
    for (name, place) in survey.state.site().icons.iter().filter(|(name, _)| name.is_ascii()) {
        let known = survey.state.styled_values("data-icon");
        if !known.is_empty() && !known.contains(name) {
            found.push(name_check::unknown(name, "icon", &known, true).at(place.clone()));
        }
    }
    found
}
